//! Builds the files in `tests/lean`. Each must print what its `.expected` file holds, or else nothing.
//!
//! With `ELAB_BLESS=1`, the `.expected` files are written instead.

use std::{env, fs};

use crate::support::scratch::{Scratch, repository};

/// An editor's list of problems shows only the first line of an error, so that must not end in one of these.
const DANGLING: &str = "a an and as but covers for in is matches not of the to unlike whose with";

#[test]
fn lean_files_print_what_is_expected() {
    let folder = repository().join("tests/lean");
    let run = Scratch::with(&[]).build(&["-C", folder.to_str().unwrap(), "--no-cache"]);
    let (diagnostics, mut mismatches, mut files) = (run.diagnostics(), Vec::new(), 0);
    let errors = run.lines("diagnostic").into_iter().filter(|it| it["severity"] == "error");
    for first_line in errors.filter_map(|it| Some(it["message"].as_str()?.lines().next()?.to_owned())) {
        let last_word = first_line.rsplit(' ').next().unwrap();
        let is_cut_off = last_word.ends_with([':', ',']) || DANGLING.split(' ').any(|word| word == last_word);
        assert!(!is_cut_off && !last_word.is_empty(), "this first line does not stand alone: {first_line}");
    }
    for module in run.lines("module") {
        let file = module["file"].as_str().unwrap();
        assert_ne!(module["status"], "skipped", "an import of {file} failed:\n{}", diagnostics.join("\n"));
        let own = diagnostics.iter().filter(|diagnostic| diagnostic.starts_with(&format!("{file}:")));
        let printed: String = own.map(|diagnostic| format!("{diagnostic}\n")).collect();
        let expectation = folder.join(format!("{file}.expected"));
        files += usize::from(folder.join(file).exists());
        if printed == fs::read_to_string(&expectation).unwrap_or_default() {
            continue;
        }
        match env::var_os("ELAB_BLESS") {
            Some(_) if printed.is_empty() => fs::remove_file(expectation).unwrap(),
            Some(_) => fs::write(expectation, printed).unwrap(),
            None => mismatches.push(format!("{file} printed instead:\n{printed}")),
        }
    }
    assert!(files > 0, "nothing was built: {}", run.stderr);
    assert!(mismatches.is_empty(), "{}", mismatches.join("\n"));
}
