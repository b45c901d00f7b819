//! What a build tells its caller as it goes.

use std::collections::BTreeMap;
use std::sync::Arc;

use elab_core::{Diagnostic, Severity};
use serde::Serialize;

use crate::project::graph::{ImportGraph, ModuleId};
use crate::project::settings::Advice;

/// Hears of each event, on whichever thread it happens.
pub type Sink<'s> = &'s (dyn Fn(Event) + Sync);

pub enum Event {
    /// It comes first, and gives the module ids their meaning.
    Planned(Arc<ImportGraph>),
    Advice(Advice),
    Started(ModuleId),
    /// It comes once for each module, after those of its imports.
    Finished(ModuleId, ModuleReport),
    /// An error that is found once all modules have ended. It fails the build, and not the module.
    Objection(ModuleId, Diagnostic),
    /// Trouble with the cache or the machine that the build gets around. A text may come several times.
    Notice(String),
}

/// How a module ended. A cancelled one is skipped.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Debug, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Status {
    Built,
    Cached,
    Failed,
    Skipped,
}

pub struct ModuleReport {
    pub status: Status,
    pub diagnostics: Vec<Diagnostic>,
    pub uses_sorry: bool,
    pub elaborated: usize,
    pub reused: usize,
    /// Why it was not taken from the cache, if that was asked.
    pub cause: Option<String>,
}

impl ModuleReport {
    pub fn new(status: Status) -> ModuleReport {
        ModuleReport {
            status,
            diagnostics: Vec::new(),
            uses_sorry: false,
            elaborated: 0,
            reused: 0,
            cause: None,
        }
    }
}

/// The sums over a build's events.
#[derive(Default)]
pub struct Tally {
    modules: BTreeMap<Status, usize>,
    pub elaborated: usize,
    pub reused: usize,
    pub errors: usize,
    /// Advice does not count.
    pub warnings: usize,
    pub uses_sorry: bool,
}

impl Tally {
    pub fn modules(&self, status: Status) -> usize {
        self.modules.get(&status).copied().unwrap_or_default()
    }

    pub(crate) fn count(&mut self, event: &Event) {
        match event {
            Event::Finished(_, report) => {
                let with = |severity| report.diagnostics.iter().filter(|it| it.severity == severity).count();
                *self.modules.entry(report.status).or_default() += 1;
                self.elaborated += report.elaborated;
                self.reused += report.reused;
                self.errors += with(Severity::Error);
                self.warnings += with(Severity::Warning);
                self.uses_sorry |= report.uses_sorry;
            }
            Event::Objection(..) => self.errors += 1,
            Event::Planned(_) | Event::Advice(_) | Event::Started(_) | Event::Notice(_) => {}
        }
    }
}
