//! How a module's thread hands work to the pool.

use std::sync::Arc;

use elab_core::profile::{self, Activity};
use elab_core::{Deferred, Output, ProofCell, Role, Slot, Span, Task};
use elab_kernel::Name;
use parking_lot::Mutex;

use crate::Job;
use crate::job::Snapshot;
use crate::job::draft::{Check, Draft};
use crate::session::Session;

impl Session<'_> {
    /// A job whose messages and receipts belong to this module. Nothing runs it until it is spawned or needed.
    pub fn defer(&mut self, span: Span, run: impl FnOnce() -> Output + Send + 'static) -> Deferred<Output> {
        self.enlist(span, Deferred::new(run))
    }

    /// Counts the messages and receipts of `job` as this module's.
    pub fn enlist(&mut self, span: Span, job: Deferred<Output>) -> Deferred<Output> {
        self.findings.jobs.push((span, job.clone()));
        job
    }

    /// As [`Session::defer`], for a job that may leave a check. Gives the job and then the check.
    pub fn defer_with_check(
        &mut self,
        span: Span,
        run: impl FnOnce() -> (Output, Option<Check>) + Send + 'static,
    ) -> [Deferred<Output>; 2] {
        let left = Arc::new(Mutex::new(None));
        let taken = left.clone();
        let job = self.defer(span, move || {
            let (output, check) = run();
            *left.lock() = check.map(Box::new);
            output
        });
        let check = job.then(move |_| taken.lock().take().map(|check| check.run()).unwrap_or_default());
        [job, self.enlist(span, check)]
    }

    /// Hands `draft` to the pool, to start once `needs` are ready, and then its check. If it fails, it adds nothing.
    pub fn spawn_draft(
        &mut self,
        span: Span,
        needs: &[Name],
        draft: impl FnOnce(&Snapshot) -> Draft + Send + 'static,
    ) -> Deferred<Output> {
        let snapshot = self.snapshot();
        let [job, check] = self.defer_with_check(span, move || {
            let (output, check) = profile::record(Activity::Module, || draft(&snapshot)).reported(span);
            let failed = |why| Output { messages: output.messages.clone(), ..Output::failed(why) };
            (output.failure.map(failed).unwrap_or(output), check)
        });
        self.spawn(job.task(), needs);
        self.spawn_after(check.task(), &job);
        job
    }

    pub fn spawn_after(&self, task: Arc<dyn Task>, job: &Deferred<Output>) {
        (self.spawn)(Job { task, needs: vec![job.task()] });
    }

    /// Hands `task` to the pool, to start once the constants `needs` are ready.
    pub fn spawn(&self, task: Arc<dyn Task>, needs: &[Name]) {
        let cells = needs.iter().filter_map(|&name| Some(&self.parser.env.slot(name)?.declared));
        let needs = cells.filter(|cell| cell.peek().is_none()).map(Deferred::task).collect();
        (self.spawn)(Job { task, needs });
    }
}

/// The slot of a declaration that `job` makes.
pub(crate) fn reserved_slot(name: Name, job: &Deferred<Output>) -> Slot {
    let declared = job.then(move |output| output.declared(name));
    Slot { declared, proof: None, is_revealed: true, role: Role::Plain, written_head: None }
}

/// The cell for the proof that `job` makes.
pub(crate) fn reserved_proof(name: Name, job: &Deferred<Output>) -> ProofCell {
    job.then(move |output| output.proof(name))
}
