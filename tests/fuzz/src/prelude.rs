//! The shipped `init`, built once for each mode.

use std::collections::HashMap;
use std::sync::{Arc, OnceLock};

use elab_certifier::Ledger;
use elab_commands::{Interface, read_header};
use elab_core::Options;
use elab_kernel::Mode;

pub fn load(mode: Mode) -> Arc<Interface> {
    static BUILT: [OnceLock<Arc<Interface>>; 2] = [const { OnceLock::new() }; 2];
    BUILT[mode as usize].get_or_init(|| build("init".to_owned(), mode, &mut HashMap::new())).clone()
}

fn build(stem: String, mode: Mode, built: &mut HashMap<String, Arc<Interface>>) -> Arc<Interface> {
    if let Some(interface) = built.get(&stem) {
        return interface.clone();
    }
    let extension = if mode == Mode::Hott { "hlean" } else { "lean" };
    let source = |stem: &str| elab_library::source(&format!("{stem}.{extension}"));
    let text = source(&format!("{stem}/default")).or(source(&stem)).expect("a shipped module");
    let imports = read_header(text).imports.into_iter().map(|import| {
        let folder = if import.up.is_some() { "init/" } else { "" };
        build(format!("{folder}{}", import.name.to_string().replace('.', "/")), mode, built)
    });
    let module = crate::module(&stem, text, mode, Options::default(), imports.collect());
    assert!(module.finish(&Ledger::default(), None).diagnostics.is_empty(), "{stem}");
    built.entry(stem).or_insert(module.interface()).clone()
}
