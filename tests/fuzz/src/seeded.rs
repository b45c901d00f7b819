//! A short run of every target on seeded edits, which needs no libFuzzer.

use std::fs;
use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering};

use elab_build_cache::{Contents, Journal, PackedArtifact, decompress};
use elab_certifier::{ExportWriter, Item, Ledger};
use elab_core::Options;
use elab_kernel::Mode;
use fastrand::Rng;

/// The Lean files in a folder of the repository.
fn sources(folder: &str) -> Vec<(Mode, String)> {
    let entries = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(folder)).unwrap();
    let source = |file: &Path| match file.extension()?.to_str()? {
        "lean" => Some((Mode::Standard, fs::read_to_string(file).unwrap())),
        "hlean" => Some((Mode::Hott, format!("--hott\n{}", fs::read_to_string(file).unwrap()))),
        _ => None,
    };
    let sources: Vec<_> = entries.filter_map(|entry| source(&entry.unwrap().path())).collect();
    assert!(!sources.is_empty());
    sources
}

/// The artifact and the export of a module that imports nothing.
fn stored_forms(mode: Mode, text: &str) -> [Vec<u8>; 2] {
    let module = crate::module("seed", text, mode, Options::default(), Vec::new());
    let certified = &module.finish(&Ledger::default(), Some(&[])).certified.unwrap();
    let interface = module.interface();
    let (exports, declarations, examples) =
        (interface.exports(), interface.declarations(), interface.examples());
    let packed = PackedArtifact::new(
        Contents { certified, exports: &exports, declarations, examples },
        &Journal::new(Vec::new()),
    )
    .unwrap();
    let mut writer = ExportWriter::default();
    for (_, item) in Item::all_of(certified.receipts(), &interface.contents()).unwrap() {
        writer.declaration(&item.declaration);
    }
    [decompress(&packed.bytes).unwrap(), writer.finish().into_bytes()]
}

#[test]
fn no_edit_makes_a_target_panic() {
    // elab catches panics and reports them as errors, so only the hook sees them all.
    static PANICS: AtomicUsize = AtomicUsize::new(0);
    let report = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        PANICS.fetch_add(1, Ordering::Relaxed);
        report(panic);
    }));
    let run = |target: fn(&[u8]), input: &[u8]| {
        crate::on_large_stack(|| target(input));
        assert_eq!(PANICS.load(Ordering::Relaxed), 0, "{}", input.escape_ascii());
    };
    for (_, text) in [
        sources("tests/lean/terms"),
        sources("tests/lean/inductive"),
        sources("tests/lean/equations"),
        sources("tests/lean/tactics"),
    ]
    .concat()
    {
        for seed in 0..10 {
            run(crate::elaborator, crate::edit_words(text.as_bytes(), seed).unwrap().as_bytes());
            run(crate::parser, &text.as_bytes()[..Rng::with_seed(seed.into()).usize(..text.len())]);
        }
    }
    for (mode, text) in sources("tests/fuzz/seeds") {
        for (bytes, target) in stored_forms(mode, &text).iter().zip([crate::artifact, crate::export]) {
            for mut rng in (0..300).map(Rng::with_seed) {
                let mut edited = bytes.clone();
                edited[rng.usize(..bytes.len())] = bytes[rng.usize(..bytes.len())];
                run(target, &edited);
            }
        }
    }
}
