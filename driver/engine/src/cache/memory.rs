//! What stands between a module and its jobs, and reuses their outputs.

use elab_build_cache::{Digest, Duty, Journal, KeyBuilder, Recollection};
use elab_commands::{JobInput, Memory};
use elab_core::{Env, Output};

/// That of a module in a build, whose traces are stored with it.
pub struct JobMemory(pub Journal);

/// That of a module in an editor.
pub struct DraftMemory(pub Recollection);

impl Memory for JobMemory {
    fn output(&self, input: &JobInput<'_>, env: &Env, run: &mut dyn FnMut() -> Output) -> Output {
        let Some((key, duty)) = identify(input) else { return run() };
        self.0.output(key, duty, env, run)
    }
}

impl Memory for DraftMemory {
    fn output(&self, input: &JobInput<'_>, env: &Env, run: &mut dyn FnMut() -> Output) -> Output {
        let Some((key, duty)) = identify(input) else { return run() };
        self.0.output(key, duty, env, run)
    }
}

/// `None` if the job nests too deeply to have a key.
fn identify(input: &JobInput<'_>) -> Option<(Digest, Duty)> {
    let duty =
        input.theorem().map_or(if input.only_states() { Duty::State } else { Duty::Declare }, Duty::Prove);
    Some((KeyBuilder::new("job").try_with(input).ok()?.finish(), duty))
}
