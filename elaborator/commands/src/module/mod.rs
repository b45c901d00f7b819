//! What the driver sees of a module.

pub mod exports;
pub mod findings;
pub mod header;
pub mod interface;

use std::sync::Arc;

use elab_certifier::{Certified, Ledger, discrepancy};
use elab_core::{
    Deferred, Diagnostic, Env, OptionKind, OptionValue, Options, Output, Span, Task, Timing, option,
};
use elab_kernel::{Cancellation, Mode, Name, TermBounds};

use crate::module::interface::Loaded;
use crate::session::Session;
use crate::{Findings, Interface, Memory, Verdict};

/// All that a module's meaning depends on, and the means to reuse and stop its work.
#[derive(Clone)]
pub struct ModuleInput {
    /// Within its root, without the extension.
    pub path: String,
    pub text: Arc<str>,
    pub mode: Mode,
    pub options: Options,
    pub term_bounds: TermBounds,
    /// The direct imports, in order, with `init` first unless the module is a prelude.
    pub imports: Vec<Arc<Interface>>,
    pub memory: Option<Arc<dyn Memory>>,
    /// Once it is cancelled, the module's outcome means nothing.
    pub cancellation: Cancellation,
}

/// Work that a module hands to the pool.
pub struct Job {
    pub task: Arc<dyn Task>,
    /// The tasks of the declarations that it mentions. It may need others, which it then runs itself.
    pub needs: Vec<Arc<dyn Task>>,
}

/// A module that has been parsed. Its jobs may still be running.
pub struct Module {
    pub(crate) interface: Arc<Interface>,
    pub(crate) text: Arc<str>,
    pub(crate) findings: Findings,
    pub(crate) env: Env,
    pub(crate) counted: Vec<Vec<Deferred<Output>>>,
    pub(crate) uses_sorry: bool,
}

/// A module whose jobs have all ended.
pub struct Outcome {
    /// The verdict. It is there exactly if the imports are certified and no diagnostic is an error.
    pub certified: Option<Certified>,
    /// Where each of its receipts was earned.
    pub places: Vec<Span>,
    /// In source order.
    pub diagnostics: Vec<Diagnostic>,
    /// How many definitions, theorems and examples went through the elaborator, and how many did not need to.
    pub elaborated: usize,
    pub reused: usize,
    pub uses_sorry: bool,
}

/// Runs the module's sequential thread, which gives each job to `spawn`.
pub fn process_module(input: ModuleInput, spawn: &dyn Fn(Job)) -> Module {
    let imported = Loaded::new(input.mode, &input.imports);
    let mut session = Session::new(&input, spawn, imported.clone());
    session.run_guarded(Session::run_commands);
    session.into_module(imported)
}

/// Checks an option that was given as text, as with `-D`.
pub fn parse_option(name: &str, value: &str) -> Result<OptionValue, String> {
    let (parsed, wanted) = match option::kind(name)? {
        OptionKind::Bool => (value.parse().ok().map(OptionValue::Bool), "'true' or 'false'"),
        OptionKind::Number => (value.parse().ok().map(OptionValue::Number), "a natural number"),
        OptionKind::Text => (Some(OptionValue::Text(value.to_owned())), "text"),
    };
    parsed.ok_or_else(|| format!("the option '{name}' takes {wanted}, not '{value}'"))
}

impl Module {
    pub fn interface(&self) -> Arc<Interface> {
        self.interface.clone()
    }

    /// The environment at the end of the module.
    pub fn env(&self) -> &Env {
        &self.env
    }

    /// What each job that has run cost.
    pub fn timings(&self) -> Vec<Timing> {
        self.findings.jobs.iter().filter_map(|(_, job)| job.timing()).collect()
    }

    /// Runs or waits for every job, and takes the receipts to the ledger. `imports` is `None` if one has failed.
    pub fn finish(&self, ledger: &Ledger, imports: Option<&[&Certified]>) -> Outcome {
        let Verdict { mut certified, places, mut diagnostics } =
            self.findings.verdict(&self.text, self.interface.mode(), ledger, imports);
        if let Some(name) = certified.as_ref().and_then(|certified| self.offers_otherwise(certified)) {
            let message = format!("internal error in elab: '{name}' is not offered as it was certified");
            diagnostics.insert(0, Diagnostic::error(Span::default(), message));
            certified = None;
        }
        let reused = self.counted.iter().filter(|jobs| jobs.iter().all(|job| job.get().is_reused)).count();
        let uses_sorry = self.uses_sorry || certified.as_ref().is_some_and(Certified::uses_sorry);
        Outcome {
            certified,
            places,
            diagnostics,
            elaborated: self.counted.len() - reused,
            reused,
            uses_sorry,
        }
    }

    /// A name under which importers would find something other than what was certified.
    fn offers_otherwise(&self, certified: &Certified) -> Option<Name> {
        let offered =
            self.interface.slots().filter_map(|slot| Some((slot.declared.get().ok()?.constant, None)));
        discrepancy(certified.receipts(), &offered.collect::<Vec<_>>())
    }
}
