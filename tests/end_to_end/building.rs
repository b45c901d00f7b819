//! Verdicts, the cache, and results that do not depend on how they were computed.

use std::fs;

use crate::support::scratch::{HIGH, LOW, Scratch, project, repository};

#[test]
fn a_second_build_is_cached() {
    let project = project();
    assert_eq!(project.build(&[]).modules(), ["init.lean built", "low.lean built", "high.lean built"]);
    assert_eq!(project.build(&[]).modules(), ["init.lean cached", "low.lean cached", "high.lean cached"]);
}

#[test]
fn a_changed_module_builds_on_cached_imports() {
    let project = project();
    project.build(&[]);
    project.write("high.lean", format!("{HIGH}definition two := nat.succ one\n"));
    assert_eq!(project.build(&[]).modules(), ["init.lean cached", "low.lean cached", "high.lean built"]);
}

#[test]
fn a_wrong_proof_is_an_error_at_that_proof() {
    let project = project();
    project.build(&[]);
    project.write("low.lean", LOW.replace("eq.refl one", "eq.refl nat.zero"));
    let run = project.build(&[]);
    assert_eq!(run.status, 1);
    assert_eq!(run.modules(), ["init.lean cached", "low.lean failed", "high.lean skipped"]);
    assert!(
        matches!(&run.diagnostics()[..], [only] if only.starts_with("low.lean:3:2: error: type mismatch")),
        "{}",
        run.stdout
    );
}

#[test]
fn human_messages_show_the_source_line() {
    let project = project();
    project.write("high.lean", "definition wrong : nat := nowhere\n");
    let run = project.run(&["build"]);
    assert!(
        run.stderr.contains("1 | definition wrong : nat := nowhere") && run.stderr.contains("^^^^^^^"),
        "{}",
        run.stderr
    );
}

#[test]
fn a_damaged_cache_is_rebuilt() {
    let project = project();
    project.build(&[]);
    for (path, bytes) in project.files(".elab") {
        fs::write(project.path(".elab").join(path), &bytes[..bytes.len() / 2]).unwrap();
    }
    let run = project.build(&[]);
    assert_eq!(run.modules(), ["init.lean built", "low.lean built", "high.lean built"]);
    assert!(run.stderr.contains("damaged"), "{}", run.stderr);
}

#[test]
fn sorry_can_be_denied_on_a_cache_hit() {
    let project = project();
    project.write("high.lean", "theorem later : eq nat.zero nat.zero := sorry\n");
    assert_eq!(project.build(&[]).status, 0);
    assert_eq!(project.build(&["--deny-sorry"]).status, 1);
    assert_eq!(project.build(&["--deny-warnings"]).status, 1);
}

/// The exports, the stored bytes and the messages of a cold build of the shipped library.
fn results_of_library(settings: &[&str]) -> impl PartialEq + use<> {
    let scratch = Scratch::with(&[]);
    ["standard", "hott"].map(|mode| {
        let [library, out, cache] =
            [repository().join("library").join(mode), scratch.path("out"), scratch.path("cache")];
        let [library, out, cache] = [&library, &out, &cache].map(|path| path.to_str().unwrap());
        let arguments =
            ["export", "-C", library, "--out", out, "--cache-dir", cache, "--message-format", "json"];
        let run = scratch.run(&[&arguments, settings].concat());
        assert_eq!(run.status, 0, "{}", run.stdout);
        (scratch.files("out"), scratch.files("cache"), run.stdout)
    })
}

#[test]
fn results_do_not_depend_on_threads_or_term_bounds() {
    let expected = results_of_library(&["-j", "1"]);
    for settings in [["-j", "2"], ["-j", "16"], ["--term-bounds", "off"]] {
        assert!(results_of_library(&settings) == expected, "{settings:?} gives other results");
    }
}
