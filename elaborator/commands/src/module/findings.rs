//! What some commands have said and checked, and the verdict that this comes to.

use std::sync::Arc;

use elab_certifier::{Certified, Ledger};
use elab_core::{Deferred, Diagnostic, Messages, Output, Severity, Span, Task};
use elab_kernel::Mode;

/// Of one command or of a whole module. The jobs may still be running.
#[derive(Clone, Default)]
pub struct Findings {
    /// Where the module starts, for an error about its imports as a whole.
    pub(crate) header: Option<Span>,
    /// Those of the module's own thread.
    pub(crate) messages: Messages,
    /// All that may have declared something, in order, each with its place.
    pub(crate) jobs: Vec<(Span, Deferred<Output>)>,
}

/// What the findings of a whole module come to.
pub struct Verdict {
    /// It is there exactly if the imports are certified and no diagnostic is an error.
    pub certified: Option<Certified>,
    /// Where each of its receipts was earned.
    pub places: Vec<Span>,
    /// In source order.
    pub diagnostics: Vec<Diagnostic>,
}

impl Findings {
    pub fn extend(&mut self, later: &Findings) {
        self.header = self.header.or(later.header);
        self.messages.extend(&later.messages);
        self.jobs.extend_from_slice(&later.jobs);
    }

    pub fn tasks(&self) -> impl Iterator<Item = Arc<dyn Task>> {
        self.jobs.iter().map(|(_, job)| job.task())
    }

    pub fn have_ended(&self) -> bool {
        self.jobs.iter().all(|(_, job)| job.peek().is_some())
    }

    /// Those of the jobs that have ended, in source order. This never waits.
    pub fn diagnostics_so_far(&self, text: &str) -> Vec<Diagnostic> {
        let ended = self.jobs.iter().filter_map(|(_, job)| job.peek());
        in_order(self.messages_with(ended).diagnostics, text)
    }

    /// Runs or waits for every job, and takes the receipts to the ledger. `imports` is `None` if one has failed.
    pub fn verdict(
        &self,
        text: &str,
        mode: Mode,
        ledger: &Ledger,
        imports: Option<&[&Certified]>,
    ) -> Verdict {
        let outputs = || self.jobs.iter().map(|(_, job)| job.get());
        let Messages { mut diagnostics, first_consequence } = self.messages_with(outputs());
        let places: Vec<Span> =
            self.jobs.iter().flat_map(|(span, job)| job.get().receipts.iter().map(|_| *span)).collect();
        let certify = |imports| {
            if let Some(span) = first_consequence {
                return Err(Diagnostic::error(
                    span,
                    "internal error in elab: this failed unreported".to_owned(),
                ));
            }
            let receipts = outputs().flat_map(|output| output.receipts.iter().cloned()).collect();
            ledger.certify(mode, imports, receipts).map_err(|rejection| {
                Diagnostic::error(
                    rejection.position.map(|it| places[it]).unwrap_or_default(),
                    rejection.to_string(),
                )
            })
        };
        if let Some(name) = imports.and_then(|imports| ledger.clash(mode, imports)) {
            let message = format!("two of the imported modules declare '{name}'");
            diagnostics = vec![Diagnostic::error(self.header.unwrap_or_default(), message)];
        }
        let has_errors = diagnostics.iter().any(|diagnostic| diagnostic.severity == Severity::Error);
        let verdict = imports.filter(|_| !has_errors).map(certify);
        let certified = verdict.and_then(|verdict| verdict.map_err(|error| diagnostics.push(error)).ok());
        Verdict { certified, places, diagnostics: in_order(diagnostics, text) }
    }

    fn messages_with<'o>(&self, outputs: impl Iterator<Item = &'o Output>) -> Messages {
        let mut messages = self.messages.clone();
        outputs.for_each(|output| messages.extend(&output.messages));
        messages
    }
}

fn in_order(mut diagnostics: Vec<Diagnostic>, text: &str) -> Vec<Diagnostic> {
    diagnostics.sort_by_key(|diagnostic| diagnostic.span.range_in(text).start);
    diagnostics
}
