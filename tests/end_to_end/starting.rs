//! What a new user meets: `elab new`, the shipped library, the import graph and the help.

use std::fs;

use serde_json::{Value, json};

use crate::support::scratch::{Scratch, repository};

#[test]
fn a_new_project_builds_at_once() {
    for (flags, file, theorem) in
        [(&[][..], "main.lean", "twice_triangle"), (&["--hott"][..], "main.hlean", "mirror_twice")]
    {
        let scratch = Scratch::with(&[]);
        assert_eq!(scratch.run(&[&["new", "a/p"], flags].concat()).status, 0);
        let names: Vec<_> = scratch.files("a/p").into_iter().map(|(path, _)| path).collect();
        assert_eq!(names, [".gitignore", "elab.toml", file].map(std::path::PathBuf::from));
        let run = scratch.run(&["build", "-C", "a/p", "--deny-sorry", "--deny-warnings"]);
        assert_eq!(run.status, 0, "{}", run.stderr);
        assert!(run.stdout.contains(theorem), "{}", run.stdout);
    }
}

#[test]
fn new_overwrites_nothing() {
    let scratch = Scratch::with(&[("p/main.lean", "mine")]);
    let run = scratch.run(&["new", "p"]);
    assert_eq!(run.status, 2);
    assert!(run.stderr.contains("main.lean exists already"), "{}", run.stderr);
    assert_eq!(scratch.files("p"), [("main.lean".into(), b"mine".to_vec())]);
}

#[test]
fn the_shipped_library_checks_without_sorry() {
    for folder in ["library/standard", "library/hott"] {
        let (scratch, folder) = (Scratch::with(&[]), repository().join(folder));
        let cache = scratch.path("cache");
        let places = ["-C", folder.to_str().unwrap(), "--cache-dir", cache.to_str().unwrap()];
        let run = scratch.run(&[&["check", "--deny-sorry", "--deny-warnings"], &places[..]].concat());
        assert_eq!(run.status, 0, "{}", run.stderr);
    }
}

#[test]
fn the_graph_lists_each_import_once() {
    let scratch = Scratch::with(&[("a b.lean", "prelude import c .c"), ("c.lean", "prelude")]);
    let dot = "digraph imports {\n  \"c.lean\";\n  \"a b.lean\";\n  \"a b.lean\" -> \"c.lean\";\n}\n";
    assert_eq!(scratch.run(&["graph"]).stdout, dot);
    let printed: Value = serde_json::from_str(&scratch.run(&["graph", "--format", "json"]).stdout).unwrap();
    let modules = json!([{"file": "c.lean", "imports": []}, {"file": "a b.lean", "imports": ["c.lean"]}]);
    assert_eq!(printed, json!({ "modules": modules }));
    assert!(!fs::exists(scratch.path(".elab")).unwrap());
}

#[test]
fn the_graph_reports_a_missing_import() {
    let run = Scratch::with(&[("a.lean", "prelude\nimport absent")]).run(&["graph"]);
    assert_eq!(run.status, 1);
    assert!(run.stderr.starts_with("a.lean:2:7: error: cannot find the module 'absent'"), "{}", run.stderr);
    assert!(run.stdout.contains("\"a.lean\";"));
}

#[test]
fn completions_know_the_options() {
    for shell in ["bash", "zsh", "fish"] {
        let run = Scratch::with(&[]).run(&["completions", shell]);
        assert!(run.status == 0 && run.stdout.contains("deny-sorry"), "{shell}: {}", run.stderr);
    }
}

#[test]
fn the_examples_in_the_help_are_valid_calls() {
    let scratch = Scratch::with(&[]);
    for command in ["", "build", "check", "axioms", "export", "graph", "new", "init", "update", "completions"]
    {
        let help = scratch.run(&command.split_whitespace().chain(["--help"]).collect::<Vec<_>>()).stdout;
        let examples: Vec<_> = help.lines().filter_map(|line| line.strip_prefix("  elab ")).collect();
        assert!(!examples.is_empty(), "'elab {command} --help' has no example");
        for example in examples.into_iter().filter(|example| !example.starts_with("help")) {
            let call = example.split("  ").next().unwrap().split(['|', '>', '&']).next().unwrap();
            // An unknown option is reported even before `--help`.
            let run = scratch.run(&call.split_whitespace().chain(["--help"]).collect::<Vec<_>>());
            assert_eq!(run.status, 0, "{example}: {}", run.stderr);
        }
    }
}
