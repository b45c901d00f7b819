//! Reuse by job within one process, for text that is being edited. Nothing of it is ever stored.

use std::sync::Arc;

use elab_core::{Env, Output};
use parking_lot::Mutex;
use rustc_hash::FxHashMap;

use crate::observe::observe;
use crate::{Duty, Journal};

/// How many outputs are kept for one key. An edit that is undone finds the one before the last.
const VERSIONS: usize = 3;

/// The outputs of the jobs that have run, over the traces of a module's last build.
pub struct Recollection {
    stored: Journal,
    /// The newest first.
    outputs: Mutex<FxHashMap<[u8; 32], Vec<Arc<Recalled>>>>,
}

struct Recalled {
    output: Output,
    /// The digest of the answers to its reads.
    answers: [u8; 32],
}

impl Recollection {
    pub fn new(stored: Journal) -> Recollection {
        Recollection { stored, outputs: Mutex::default() }
    }

    /// As [`Journal::recall`].
    pub fn recall(&self, key: [u8; 32], duty: Duty, env: &Env) -> Option<Output> {
        // Observing waits for other jobs, so the lock must not be held.
        let known = self.outputs.lock().get(&key).cloned().unwrap_or_default();
        if let Some(recalled) = known.iter().find(|it| answers_to(&it.output, env) == Some(it.answers)) {
            return Some(Output { reads: Vec::new(), is_reused: true, ..recalled.output.clone() });
        }
        let mut output = self.stored.consult(key, duty, env)?;
        self.record(key, env, &mut output);
        Some(output)
    }

    /// As [`Journal::record`].
    pub fn record(&self, key: [u8; 32], env: &Env, output: &mut Output) {
        let reads = std::mem::take(&mut output.reads);
        if !output.is_silent_success() {
            return;
        }
        let output = Output { reads, ..output.clone() };
        let Some(answers) = answers_to(&output, env) else { return };
        let mut outputs = self.outputs.lock();
        let versions = outputs.entry(key).or_default();
        versions.insert(0, Arc::new(Recalled { output, answers }));
        versions.truncate(VERSIONS);
    }
}

fn answers_to(output: &Output, env: &Env) -> Option<[u8; 32]> {
    observe(env, output.reads.iter().copied()).ok()
}
