//! What stands between a module and its jobs, and reuses their outputs.

use elab_build_cache::{Duty, Journal, KeyBuilder, Recollection};
use elab_commands::{JobInput, JobKey, Memory};
use elab_core::{Env, Output};

/// That of a module in a build, whose traces are stored with it.
pub struct JobMemory(pub Journal);

/// That of a module in an editor.
pub struct DraftMemory(pub Recollection);

impl Memory for JobMemory {
    fn key(&self, input: &JobInput<'_>) -> Option<JobKey> {
        key(input)
    }

    fn recall(&self, key: JobKey, input: &JobInput<'_>, env: &Env) -> Option<Output> {
        self.0.recall(key, duty(input), env)
    }

    fn record(&self, key: JobKey, env: &Env, output: &mut Output) {
        self.0.record(key, env, output);
    }
}

impl Memory for DraftMemory {
    fn key(&self, input: &JobInput<'_>) -> Option<JobKey> {
        key(input)
    }

    fn recall(&self, key: JobKey, input: &JobInput<'_>, env: &Env) -> Option<Output> {
        self.0.recall(key, duty(input), env)
    }

    fn record(&self, key: JobKey, env: &Env, output: &mut Output) {
        self.0.record(key, env, output);
    }
}

/// `None` if the job nests too deeply to have a key.
fn key(input: &JobInput<'_>) -> Option<JobKey> {
    Some(KeyBuilder::new("job").try_with(input).ok()?.finish().into())
}

fn duty(input: &JobInput<'_>) -> Duty {
    input.theorem().map_or(if input.only_states() { Duty::State } else { Duty::Declare }, Duty::Prove)
}
