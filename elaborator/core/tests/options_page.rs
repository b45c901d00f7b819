//! `docs/options.md` says what the registry says. With `ELAB_BLESS=1`, the page is written instead.

use std::fmt::Write;
use std::path::Path;

use elab_core::option;

const INTRODUCTION: &str = "# Options

<!-- Made from elaborator/core/src/options by `ELAB_BLESS=1 cargo test -p elab-core`. -->

Set an option with `set_option`, with `-D name=value`, or under `[options]` in `elab.toml`.
[limits.md](limits.md) says what happens past a limit.
";

#[test]
fn the_page_on_options_is_current() {
    let mut page = INTRODUCTION.to_owned();
    for (title, entries) in option::GROUPS {
        writeln!(page, "\n## {title}\n\n| Option | Default | Meaning |\n| --- | --- | --- |").unwrap();
        for entry in entries {
            writeln!(page, "| `{}` | {} | {} |", entry.name, entry.default_text(), entry.meaning).unwrap();
        }
    }
    page += "\n## Ignored\n\nThese options of Lean 2 are accepted and change nothing. Setting one gives advice that says so.\n\n";
    option::ignored().for_each(|(name, _)| writeln!(page, "`{name}`,").unwrap());
    page += "and every `trace.…`.\n";
    let file = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../docs/options.md");
    if std::env::var_os("ELAB_BLESS").is_some() {
        std::fs::write(&file, &page).unwrap();
    }
    assert_eq!(std::fs::read_to_string(file).unwrap(), page);
}

#[test]
fn no_option_is_listed_twice() {
    let names: Vec<&str> = option::all().map(|(name, _)| name).collect();
    assert_eq!(names.iter().collect::<std::collections::BTreeSet<_>>().len(), names.len());
}
