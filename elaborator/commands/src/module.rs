//! What the driver sees of a module.

use std::sync::Arc;

use elab_core::{Deferred, Diagnostic, Env, OptionValue, Options, Output, Task, Timing};
use elab_kernel::{Mode, TermBounds};
use elab_syntax::{OptionKind, option_kind};

use crate::job::contain_panic;
use crate::session::Session;
use crate::{Interface, Memory};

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
}

pub struct Job {
    pub task: Arc<dyn Task>,
    /// The tasks of the declarations that it mentions. It may need others, which it then runs itself.
    pub needs: Vec<Arc<dyn Task>>,
}

/// A module that has been parsed. Its jobs may still be running.
pub struct Module {
    pub(crate) interface: Arc<Interface>,
    pub(crate) diagnostics: Vec<Diagnostic>,
    pub(crate) jobs: Vec<Deferred<Output>>,
    pub(crate) env: Env,
    pub(crate) counted: Vec<Vec<Deferred<Output>>>,
    pub(crate) uses_sorry: bool,
}

pub struct Outcome {
    /// In source order.
    pub diagnostics: Vec<Diagnostic>,
    /// How many definitions, theorems and examples went through the elaborator, and how many did not need to.
    pub elaborated: usize,
    pub reused: usize,
    pub uses_sorry: bool,
}

/// Runs the module's sequential thread, which gives each job to `spawn`.
pub fn process_module(input: ModuleInput, spawn: &dyn Fn(Job)) -> Module {
    let mut session = Session::new(&input, spawn);
    if let Err(panic) = contain_panic(|| session.run_commands()) {
        session.report(&panic);
    }
    session.into_module(input.imports.clone())
}

/// Checks an option that was given as text, as with `-D`.
pub fn parse_option(name: &str, value: &str) -> Result<OptionValue, String> {
    let (parsed, wanted) = match option_kind(name).ok_or_else(|| elab_syntax::unknown_option(name))? {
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
        self.jobs.iter().filter_map(Deferred::timing).collect()
    }

    /// Runs or waits for every job.
    pub fn finish(&self) -> Outcome {
        let mut diagnostics = self.diagnostics.clone();
        diagnostics.extend(self.jobs.iter().flat_map(|job| job.get().diagnostics.iter().cloned()));
        diagnostics.sort_by_key(|diagnostic| diagnostic.span.start);
        let reused = self.counted.iter().filter(|jobs| jobs.iter().all(|job| job.get().is_reused)).count();
        Outcome { diagnostics, elaborated: self.counted.len() - reused, reused, uses_sorry: self.uses_sorry }
    }
}
