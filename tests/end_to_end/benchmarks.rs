//! `elab bench`, with a script in the place of Lean 2.

use std::fs;
use std::os::unix::fs::PermissionsExt;

use crate::scratch::{PRELUDE, Run, Scratch};

fn project() -> Scratch {
    Scratch::with(&[("p/init.lean", PRELUDE), ("p/a.lean", "import b"), ("p/b.lean", "check nat")])
}

fn bench_against(scratch: &Scratch, script: &str) -> Run {
    scratch.write("lean", format!("#!/bin/sh\n{script}\n"));
    fs::set_permissions(scratch.path("lean"), fs::Permissions::from_mode(0o755)).unwrap();
    let arguments = ["bench", "-C", "p", "--lean2", "../lean", "--runs", "2", "-j", "2,1"];
    Run::of(scratch.command(&arguments).env("LOG", scratch.path("log")))
}

#[test]
fn lean2_compiles_a_copy_in_import_order() {
    let scratch = project();
    let before = scratch.files("p");
    let run =
        bench_against(&scratch, r#"test -f "$LEAN_PATH/init.lean" && touch "$2" && basename "$3" >> "$LOG""#);
    assert_eq!(run.status, 0, "{}{}", run.stdout, run.stderr);
    assert_eq!(fs::read_to_string(scratch.path("log")).unwrap(), "init.lean\nb.lean\na.lean\n".repeat(2));
    let rows: Vec<_> = run.stdout.lines().skip(2).map(|row| row.split('|').nth(1).unwrap().trim()).collect();
    assert_eq!(rows, ["elab -j 2", "elab -j 1", "Lean 2 -j 2"]);
    assert_eq!(scratch.files("p"), before);
}

#[test]
fn a_contender_that_fails_is_named_and_the_rest_go_on() {
    let run = bench_against(&project(), "echo 'init.lean:1:0: error: no'; exit 1");
    assert_eq!(run.status, 1);
    assert!(run.stdout.contains("| elab -j 1 "), "{}", run.stdout);
    assert!(run.stdout.ends_with("Lean 2 -j 2 does not build: init.lean:1:0: error: no\n"), "{}", run.stdout);
}
