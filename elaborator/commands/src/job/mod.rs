//! Running the elaborator on a snapshot, and turning what it leaves into plain data.

pub mod computability;
pub mod draft;
pub mod elaborate;
pub mod level_order;
pub mod migration;
pub mod nested;
pub mod number;
pub mod probe;
pub mod request;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use elab_core::profile::{self, Phase};
use elab_core::{Absence, Env, Error, ErrorKind, Options, Output, Result, Span};
use elab_kernel::{Arena, Cancellation, TermBounds};
use elab_solver::{Cx, Hooks};
use elab_syntax::{Parse, Parser, Printer, Scope};

use crate::job::computability::{may_be_noncomputable, with_computability};
use crate::job::probe::Probe;
use crate::job::request::Memory;

const HOOKS: Hooks =
    Hooks { run_tactic: elab_tactics::run_tactic, compile_equations: elab_equations::compile_equations };

/// Everything around a command that its elaboration may depend on.
#[derive(Clone)]
pub(crate) struct Snapshot {
    pub env: Env,
    /// Only messages depend on it.
    pub scope: Scope,
    pub options: Options,
    pub term_bounds: TermBounds,
    pub memory: Option<Arc<dyn Memory>>,
    pub cancellation: Cancellation,
    pub probe: Option<Arc<Probe>>,
}

impl Snapshot {
    pub fn of(parser: &Parser<'_>, term_bounds: TermBounds) -> Snapshot {
        let (env, scope, options) = (parser.env.clone(), parser.scope.clone(), parser.options.clone());
        Snapshot {
            env,
            scope,
            options,
            term_bounds,
            memory: None,
            cancellation: Cancellation::default(),
            probe: None,
        }
    }

    /// Runs `task` in an arena of its own. What it added is in `output`, whether it failed or not.
    /// An error comes back with its terms printed, and at `span` unless it has a better place.
    pub fn run<T>(
        &self,
        span: Span,
        output: &mut Output,
        task: impl for<'a> FnOnce(&Cx<'a>, &mut Output) -> Result<'a, T>,
    ) -> Parse<T> {
        let _phase = Phase::Other.enter();
        self.refuse_if_moot(span)?;
        let outcome = contain_panic(|| {
            Arena::with(self.term_bounds, |arena| {
                arena.stop_on(self.cancellation.clone());
                let mut cx = Cx::new(arena, self.env.clone(), self.options.clone(), HOOKS);
                self.probe.iter().for_each(|probe| cx.observe(probe.cursor.clone()));
                let result = task(&cx, output).map_err(|error| self.printed(&cx, error, span));
                for (severity, information) in cx.take_information() {
                    let printed = self.printed(&cx, information, span);
                    if !matches!(printed.kind(), ErrorKind::Consequence(_)) {
                        output.messages.say(severity, printed.span().unwrap_or(span), printed.plain_text());
                    }
                }
                if let Some(probe) = &self.probe {
                    let (env, hole_names) = (cx.env.snapshot(), |hole| cx.hole_name(hole));
                    let printer = Printer::new(arena, &env, &self.scope, &self.options);
                    probe.conclude(&cx, &mut printer.naming_holes(&hole_names));
                }
                take_additions(&cx, output);
                if self.memory.is_some() {
                    output.reads = Phase::Caching.run(|| cx.env.reads());
                }
                profile::add_counts(cx.counts());
                result
            })
        });
        // A job that was cut short may have ended in any way, and must not pass for one that succeeded.
        self.refuse_if_moot(span)?;
        outcome.map_err(|panic| panic.at(span))?
    }

    /// Whether nobody waits for the result any more.
    fn is_moot(&self) -> bool {
        self.cancellation.is_cancelled()
            || self.probe.as_ref().is_some_and(|probe| probe.answer.get().is_some())
    }

    fn refuse_if_moot(&self, span: Span) -> Parse<()> {
        if self.is_moot() {
            Err(Error::new("the work was cancelled").of_kind(ErrorKind::Limit).at(span))
        } else {
            Ok(())
        }
    }

    /// As [`Snapshot::run`], with the error among the output's diagnostics.
    pub fn run_job(
        &self,
        span: Span,
        task: impl for<'a> FnOnce(&Cx<'a>, &mut Output) -> Result<'a, ()>,
    ) -> Output {
        let mut output = Output::default();
        if let Err(error) = self.run(span, &mut output, task) {
            output.failure = Some(Absence::Failed(output.messages.report(&error, span)));
        }
        output
    }

    fn printed<'a>(&self, cx: &Cx<'a>, error: Error<'a>, span: Span) -> Error<'static> {
        let span = error.span().unwrap_or(span);
        if let Some(absence) = cx.env.met_failure() {
            return absence.error().at(span);
        }
        // Past a limit reduction stops, and what then fails says nothing about the text.
        let error = if error.is_recoverable() { cx.check_limits().err().unwrap_or(error) } else { error };
        let message = Printer::new(cx.arena, &cx.env.snapshot(), &self.scope, &self.options).error(&error);
        Error::new(message).of_kind(error.kind()).at(span)
    }
}

/// Turns a panic into an error, so that it fails one declaration and leaves no other job waiting.
pub(crate) fn contain_panic<T>(work: impl FnOnce() -> T) -> Parse<T> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|payload| {
        let text = payload.downcast_ref::<String>().map(String::as_str).or(payload.downcast_ref().copied());
        Error::new(format!("internal error in elab: {}", text.unwrap_or("it panicked")))
    })
}

/// Moves what the elaborator has added so far to the end of `output`.
pub(crate) fn take_additions(cx: &Cx<'_>, output: &mut Output) {
    let additions = cx.take_additions();
    let may_be_noncomputable = !additions.declarations.is_empty() && may_be_noncomputable(cx);
    for (declared, proof) in additions.declarations {
        output.add(if may_be_noncomputable { with_computability(cx, declared) } else { declared }, proof);
    }
    output.receipts.extend(additions.receipts.into_iter().map(Arc::new));
    output.facts.extend(additions.facts);
}
