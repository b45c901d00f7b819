//! Reuse by job within one process, for text that is being edited. Nothing of it is ever stored.

use std::sync::Arc;

use elab_core::{Env, Output};
use parking_lot::Mutex;
use rustc_hash::FxHashMap;

use crate::observe::observe;
use crate::{Digest, Duty, Journal};

/// How many outputs are kept for one key. An edit that is undone finds the one before the last.
const VERSIONS: usize = 3;

/// The outputs of the jobs that have run, over the traces of a module's last build.
pub struct Recollection {
    stored: Journal,
    /// The newest first.
    outputs: Mutex<FxHashMap<Digest, Vec<Arc<Recalled>>>>,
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

    /// As [`Journal::output`].
    pub fn output(&self, key: Digest, duty: Duty, env: &Env, run: &mut dyn FnMut() -> Output) -> Output {
        let answers_to = |output: &Output| observe(env, output.reads.iter().copied());
        // Observing waits for other jobs, so the lock must not be held.
        let known = self.outputs.lock().get(&key).cloned().unwrap_or_default();
        if let Some(recalled) = known.iter().find(|it| answers_to(&it.output) == Ok(it.answers)) {
            return Output { reads: Vec::new(), is_reused: true, ..recalled.output.clone() };
        }
        let output = self.stored.consult(key, duty, env).unwrap_or_else(run);
        if let Some(Ok(answers)) = output.is_silent_success().then(|| answers_to(&output)) {
            let newest = Arc::new(Recalled { output: output.clone(), answers });
            self.outputs.lock().insert(key, [newest].into_iter().chain(known).take(VERSIONS).collect());
        }
        Output { reads: Vec::new(), ..output }
    }
}
