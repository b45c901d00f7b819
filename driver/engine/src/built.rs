//! What a build leaves for the commands that go on from it.

use std::sync::Arc;
use std::time::Duration;

use elab_certifier::{Certified, Ledger};
use elab_commands::Interface;
use elab_core::{Span, Timing};

use crate::event::Tally;
use crate::project::graph::{ImportGraph, PerModule};

pub struct Built {
    /// Whether every module is certified, in this run or an earlier one, and nothing that is denied was found.
    pub succeeded: bool,
    pub tally: Tally,
    pub graph: Arc<ImportGraph>,
    pub ledger: Ledger,
    pub modules: PerModule<BuiltModule>,
    /// From the first task's start to the end.
    pub wall: Duration,
}

/// A cached module has an interface and a certificate only if they were asked for, or it was imported.
#[derive(Default)]
pub struct BuiltModule {
    pub interface: Option<Arc<Interface>>,
    pub certified: Option<Certified>,
    /// Where each of its receipts was earned.
    pub(crate) places: Vec<Span>,
    pub timings: ModuleTimings,
}

impl BuiltModule {
    /// Where the receipt at `position` was earned, or else the start of the file.
    pub fn place(&self, position: Option<usize>) -> Span {
        position.and_then(|position| self.places.get(position)).copied().unwrap_or_default()
    }
}

/// The tasks of one module.
#[derive(Default)]
pub struct ModuleTimings {
    /// Its sequential thread: loading its imports, parsing, and what the parser has to wait for.
    pub thread: Option<Timing>,
    /// Collecting its results and storing them.
    pub conclusion: Option<Timing>,
    pub jobs: Vec<Timing>,
}
