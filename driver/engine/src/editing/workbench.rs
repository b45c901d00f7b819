//! What all the documents of one editor share.

use std::path::PathBuf;
use std::sync::Arc;

use anyhow::Result;
use elab_core::Task;

use crate::build::editing::Residents;
use crate::project::spec::ProjectSpec;
use crate::threads::{Pool, thread_pool};

/// Proofs that run into their limits hold this many threads before any other job has to wait for them.
const SPARE_THREADS: usize = 2;

/// What the editor's environment says.
#[derive(Clone)]
pub struct Setup {
    /// For every project. The targets and the working folder are filled in for each.
    pub spec: ProjectSpec,
    pub workers: usize,
    /// In place of each project's own.
    pub cache_folder: Option<PathBuf>,
}

pub struct Workbench {
    pub(super) setup: Setup,
    pub(super) residents: Residents,
    pool: Pool,
    on_progress: Arc<dyn Fn() + Send + Sync>,
}

impl Workbench {
    /// `on_progress` is called on any thread, whenever a document's `Standing` may have changed.
    pub fn new(setup: Setup, on_progress: Arc<dyn Fn() + Send + Sync>) -> Result<Workbench> {
        let pool = thread_pool(setup.workers + SPARE_THREADS)?;
        Ok(Workbench { setup, residents: Residents::default(), pool, on_progress })
    }

    /// Jobs start in the order of the text. One that needs an earlier one runs it or waits for it.
    pub(super) fn spawn(&self, task: Arc<dyn Task>) {
        let on_progress = self.on_progress.clone();
        self.pool.spawn_fifo(move || {
            task.run();
            on_progress();
        });
    }

    pub(super) fn announce_progress(&self) {
        (self.on_progress)();
    }
}
