//! What the fuzz targets run. Each function must end, without a panic, whatever its input.

mod prelude;
#[cfg(test)]
mod seeded;
mod words;

use std::sync::{Arc, LazyLock};

use elab_build_cache::{Artifact, Earlier, compress};
use elab_certifier::{Item, Ledger, read_export, replay};
use elab_commands::{Interface, Module, ModuleInput, process_module};
use elab_core::{OptionValue, Options};
use elab_kernel::{Mode, TermBounds};

pub use words::edit_words;

/// As large as that of elab's workers.
const STACK_BYTES: usize = 1 << 30;

pub fn on_large_stack(work: impl FnOnce() + Send) {
    static POOL: LazyLock<rayon::ThreadPool> = LazyLock::new(|| {
        rayon::ThreadPoolBuilder::new().num_threads(1).stack_size(STACK_BYTES).build().expect("a thread")
    });
    POOL.install(work);
}

/// Scans and parses a module. Only the jobs that the parser waits for run.
pub fn parser(input: &[u8]) {
    parse(input);
}

/// Also elaborates the module, and prints its messages.
pub fn elaborator(input: &[u8]) {
    parse(input).finish(&Ledger::default(), None);
}

/// Treats the bytes as an artifact from a remote cache, once decompressed: decodes every part, and has the kernel check it.
pub fn artifact(input: &[u8]) {
    let Ok(Ok(artifact)) = compress(input).map(Artifact::open) else { return };
    Earlier::new(artifact, true).ok();
    let (Ok(exports), Ok(receipts), Ok(_)) = (artifact.exports(), artifact.receipts(), artifact.audit())
    else {
        return;
    };
    let interface = Interface::load(exports, artifact.slots(), artifact.examples(), Vec::new());
    if let Ok(items) = Item::all_of(&receipts, &interface.contents()) {
        certify(interface.mode(), &items.into_iter().map(|(_, item)| item).collect::<Vec<_>>());
    }
}

/// Reads a text export, and checks it with each kernel.
pub fn export(input: &[u8]) {
    let Ok(items) = read_export(&String::from_utf8_lossy(input)) else { return };
    [Mode::Standard, Mode::Hott].into_iter().for_each(|mode| certify(mode, &items));
}

fn certify(mode: Mode, items: &[Item]) {
    let (ledger, receipts) = (Ledger::default(), replay(mode, None, items, low_limits().kernel_limits()));
    ledger.certify(mode, &[], receipts.unwrap_or_default()).ok();
    ledger.dependencies();
}

/// The module sees the shipped prelude: that of HoTT if it starts with `--hott`.
fn parse(input: &[u8]) -> Module {
    let mode = if input.starts_with(b"--hott") { Mode::Hott } else { Mode::Standard };
    module("fuzz", &String::from_utf8_lossy(input), mode, low_limits(), vec![prelude::load(mode)])
}

fn module(path: &str, text: &str, mode: Mode, options: Options, imports: Vec<Arc<Interface>>) -> Module {
    let (path, text, term_bounds) = (path.to_owned(), text.into(), TermBounds::On);
    process_module(
        ModuleInput {
            path,
            text,
            mode,
            options,
            term_bounds,
            imports,
            memory: None,
            cancellation: Default::default(),
        },
        &|_| {},
    )
}

/// An input that loops should meet a limit in milliseconds, so that only a real hang is slow.
fn low_limits() -> Options {
    let mut options = Options::default();
    for (name, limit) in [
        ("elaborator.max_reduction_steps", 200_000),
        ("tactic.max_steps", 2000),
        ("unifier.max_steps", 2000),
        ("parser.max_errors", 20),
    ] {
        options.set(name, OptionValue::Number(limit));
    }
    options
}
