//! A request in two steps: elaborating it, and then the kernel's check of the definitions that it proposed.
//!
//! Others need only the first step, so the second is a job of its own that nothing but the verdict waits for.

use std::sync::Arc;

use elab_core::profile::{self, Activity, Phase};
use elab_core::{Absence, Error, Output, Read, Result, Span};
use elab_kernel::{Name, Receipt, check_proposal};
use elab_solver::Cx;

use crate::job::request::{JobInput, JobKey, Request};
use crate::job::{Snapshot, contain_panic};

/// The result of the first step.
pub(crate) struct Draft {
    pub output: Output,
    pub error: Option<Error<'static>>,
    /// If there is a second step, it has taken the output's receipts.
    pub check: Option<Check>,
}

/// The second step.
pub(crate) struct Check {
    snapshot: Snapshot,
    span: Span,
    subject: Option<Name>,
    key: Option<JobKey>,
    proposed: Output,
}

impl Snapshot {
    /// From the memory if it is there. An error is at `span` unless it has a better place.
    pub fn draft(&self, span: Span, request: &Request<'_>) -> Draft {
        let draft = charged_to(request.subject(), span, || self.recall_or_run(span, request));
        draft.unwrap_or_else(|panic| Draft {
            output: Output::failed(Absence::Unexplained),
            error: Some(panic),
            check: None,
        })
    }

    /// Both steps of a request that proposes nothing, with the error among the output's diagnostics.
    pub fn request(&self, span: Span, request: &Request<'_>) -> Output {
        self.draft(span, request).reported(span).0
    }

    fn recall_or_run(&self, span: Span, request: &Request<'_>) -> Draft {
        let _phase = Phase::Caching.enter();
        let input = JobInput { request, options: &self.options };
        let key = self.memory.as_ref().filter(|_| !self.is_moot()).and_then(|memory| memory.key(&input));
        if let Some(output) = key.and_then(|key| self.memory.as_ref()?.recall(key, &input, &self.env)) {
            return Draft { output, error: None, check: None };
        }
        let mut output = Output::default();
        let error = self.run(span, &mut output, |cx, output| request.run(cx, output)).err();
        output.failure = error.as_ref().map(|_| Absence::Unexplained);
        if error.is_some() || !output.has_proposals() {
            self.record(key, &mut output);
            return Draft { output, error, check: None };
        }
        let (receipts, reads) = (std::mem::take(&mut output.receipts), std::mem::take(&mut output.reads));
        let proposed = Output { receipts, reads, ..output.clone() };
        let check = Check { snapshot: self.clone(), span, subject: request.subject(), key, proposed };
        Draft { output, error, check: Some(check) }
    }

    fn record(&self, key: Option<JobKey>, output: &mut Output) {
        if let Some((memory, key)) = self.memory.as_ref().zip(key) {
            Phase::Caching.run(|| memory.record(key, &self.env, output));
        }
    }
}

impl Draft {
    /// Puts the error among the output's diagnostics.
    pub fn reported(self, span: Span) -> (Output, Option<Check>) {
        let Draft { mut output, error, check } = self;
        output.failure = error.map(|error| Absence::Failed(output.messages.report(&error, span)));
        (output, check)
    }
}

impl Check {
    /// Gives all the receipts of the request, or the kernel's objection. The memory learns of both steps as one job.
    pub fn run(self) -> Output {
        let Check { snapshot, span, subject, key, proposed } = self;
        let checked = charged_to(subject, span, || {
            let mut checked = snapshot.run_job(span, |cx, output| {
                output.receipts = Phase::Kernel.run(|| all_receipts(cx, &proposed))?;
                Ok(())
            });
            let reads = Read::union(&proposed.reads, &std::mem::take(&mut checked.reads));
            let (receipts, failure) = (checked.receipts.clone(), checked.failure);
            snapshot.record(key, &mut Output { receipts, reads, failure, ..proposed });
            checked
        });
        checked.unwrap_or_else(|panic| {
            Draft { output: Output::default(), error: Some(panic), check: None }.reported(span).0
        })
    }
}

/// Checks each declaration that has no receipt, with those before it in scope.
fn all_receipts<'a>(cx: &Cx<'a>, proposed: &Output) -> Result<'a, Vec<Arc<Receipt>>> {
    let (mut earned, mut receipts) = (proposed.receipts.iter().cloned().peekable(), Vec::new());
    for (declared, proof) in &proposed.declarations {
        let (constant, count) = (declared.constant, receipts.len());
        receipts.extend(std::iter::from_fn(|| earned.next_if(|it| it.claim().name() == constant.name())));
        if constant.is_definition() && receipts.len() == count {
            receipts.push(Arc::new(check_proposal(cx.arena, &cx.env, constant)?));
        }
        cx.env.declare(declared, proof.as_ref().and_then(|proof| proof.get().ok()));
    }
    Ok(receipts)
}

/// Runs `work` on the account of the declaration `subject`, or else of whatever is running. The error is a panic.
fn charged_to<T>(subject: Option<Name>, span: Span, work: impl FnOnce() -> T) -> Result<'static, T> {
    let outcome = contain_panic(|| match subject {
        Some(name) => profile::record(Activity::Declaration(name, span), work),
        None => work(),
    });
    outcome.map_err(|panic| panic.at(span))
}
