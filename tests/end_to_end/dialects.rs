//! Dialects: each change on both sides of its day, and how the day is found.
//!
//! `tests/dialects` has a file for each change. A line that ends in `--! before: text` must get a message with
//! that text on the eve of the change, and one with `--! after: text` on its day. No other line may get any.

use std::fs;
use std::process::Command;

use elab_core::{Change, Day};

use serde_json::{Value, json};

use crate::support::scratch::{PRELUDE, Run, Scratch, repository};

/// How the messages of `file`, built in the Lean of `day`, differ from its marks for `side`.
fn mismatches(scratch: &Scratch, file: &str, side: &str, day: Day) -> Vec<String> {
    let (text, mark) = (fs::read_to_string(scratch.path(file)).unwrap(), format!("{side}: "));
    let mut wanted: Vec<(String, &str)> = Vec::new();
    for (line, text) in (1..).zip(text.lines()) {
        let marks = text.split("--! ").filter_map(|it| it.strip_prefix(&mark));
        wanted.extend(marks.map(|it| (format!("{file}:{line}:"), it.trim())));
    }
    let mut faults = Vec::new();
    for message in scratch.build(&[file, "--lean", &day.to_string()]).diagnostics() {
        match wanted.iter().position(|(place, text)| message.starts_with(place) && message.contains(text)) {
            Some(found) => drop(wanted.remove(found)),
            None => faults.push(format!("{side}: {message}")),
        }
    }
    faults.extend(wanted.iter().map(|(place, text)| format!("{side}: {place} lacks '{text}'")));
    faults
}

#[test]
fn each_change_holds_from_its_day_on() {
    let (scratch, mut faults) = (Scratch::copy_of("tests/dialects"), Vec::new());
    for &change in Change::ALL {
        let files = ["lean", "hlean"].map(|extension| format!("{change:?}.{extension}"));
        let file = files.iter().find(|file| scratch.path(file).exists());
        let (file, day) = (file.unwrap_or_else(|| panic!("{change:?} has no test")), change.day());
        faults.extend(mismatches(&scratch, file, "before", Day { day: day.day - 1, ..day }));
        faults.extend(mismatches(&scratch, file, "after", day));
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn the_manual_lists_every_change() {
    let manual = fs::read_to_string(repository().join("docs/compatibility.md")).unwrap();
    let listed: Vec<_> =
        manual.lines().filter(|line| line.starts_with("| 201")).map(|it| &it[2..12]).collect();
    assert_eq!(listed, Change::ALL.iter().map(|change| change.day().to_string()).collect::<Vec<_>>());
}

#[test]
fn the_listings_of_the_paper_hold_in_its_own_dialect() {
    let scratch = Scratch::copy_of("tests/lean/paper");
    let last = scratch.build(&[]);
    let tactics = fs::read_to_string(scratch.path("7_tactics.lean")).unwrap();
    scratch.write("7_tactics.lean", tactics.replace("[notation]", "[notations]"));
    let old = scratch.build(&["--lean", "2015-12-15"]);
    assert_eq!(old.diagnostics(), last.diagnostics());
    assert_eq!(old.status, last.status);
    assert!(old.stderr.contains("Dialect: Lean of 2015-12-15."), "{}", old.stderr);
    assert!(old.modules().contains(&"3_computation.lean built".to_owned()), "the dialect is in the key");
}

/// The day that the summary names. `None` stands for the last dialect.
fn named_day(run: &Run) -> Option<&str> {
    run.stderr.split_once("Dialect: Lean of ").map(|(_, rest)| &rest[..10])
}

/// A prelude with these definitions of tactics.
fn prelude(tactics: &[&str]) -> String {
    let definitions: String = tactics.iter().map(|it| format!("definition {it} := builtin\n")).collect();
    format!(
        "{PRELUDE}inductive num := zero\ninductive tactic := builtin\nnamespace tactic\n{definitions}end tactic\n"
    )
}

const OF_JANUARY: [&str; 6] =
    ["append (t1 t2 : tactic)", "note_tac", "replace", "grind", "eq_of_heq", "do (n : num)"];

fn commit(scratch: &Scratch, day: &str) {
    for arguments in [&["init"][..], &["add", "."], &["commit", "-m", "Change"]] {
        let mut git = Command::new("git");
        git.current_dir(scratch.path("")).env("GIT_CONFIG_GLOBAL", "/dev/null");
        git.env("GIT_COMMITTER_DATE", format!("{day}T12:00:00Z"));
        git.args(["-c", "user.name=test", "-c", "user.email=test@example.invalid"]).args(arguments);
        assert!(git.output().unwrap().status.success());
    }
}

#[test]
fn the_prelude_and_then_the_text_show_the_day() {
    let composed = "definition a.to.b := nat.zero";
    for (tactics, text, day) in [
        (&[][..], composed, None),
        (&["lettac"], "", Some("2015-11-20")),
        (&["notetac"], "", Some("2015-12-14")),
        (&["note_tac"], composed, None),
        (&["do (n : nat)", "lettac"], "", None),
        (&OF_JANUARY, "", Some("2016-02-22")),
        (&OF_JANUARY, composed, Some("2016-01-26")),
        (&OF_JANUARY, "-- a.to.b", Some("2016-02-22")),
    ] {
        let run = Scratch::with(&[("init.lean", &prelude(tactics)), ("a.lean", text)]).build(&[]);
        assert_eq!((run.status, named_day(&run)), (0, day), "{tactics:?} {text}: {}", run.stdout);
    }
}

#[test]
fn a_revision_between_two_changes_of_one_day_has_only_the_first() {
    let instances = "structure has_add [class] (A : Type) := (unit : A)\n\
                     definition nat_has_add [instance] : has_add nat := has_add.mk nat.zero\n";
    let init = prelude(&["do (n : num)", "note_tac", "replace", "grind", "eq_of_heq"]) + instances;
    for (day, text) in [
        ("2016-02-25", "definition a [quasireducible] := nat.zero"),
        ("2016-02-29", "definition a := have n [visible] : nat, from nat.zero, n"),
    ] {
        let scratch = Scratch::with(&[("init.lean", &init), ("a.lean", text)]);
        let summary = format!("Dialect: Lean of {day}, between two changes.");
        scratch.build(&[]).expect(0, &summary);
        commit(&scratch, day);
        scratch.build(&[]).expect(0, &summary);
        assert_eq!(scratch.build(&["--lean", day]).status, 1);
    }
}

#[test]
fn a_commit_decides_within_the_range_of_the_prelude() {
    for (committed, day) in [("2016-01-12", "2016-01-12"), ("2020-01-01", "2016-02-22")] {
        let scratch = Scratch::with(&[("lib/init.lean", &prelude(&OF_JANUARY))]);
        commit(&scratch, committed);
        scratch.write("mine/a.lean", "definition b := nat.zero");
        commit(&scratch, "2016-02-10");
        assert_eq!(named_day(&scratch.build(&["-C", "mine", "--path", "../lib"])), Some(day));
    }
}

#[test]
fn a_stated_day_wins_and_a_failed_guess_is_named() {
    let scratch =
        Scratch::with(&[("lib/init.lean", &prelude(&["notetac"])), ("mine/a.lean", "check nothing")]);
    let build = |more: &[&str]| scratch.build(&[&["-C", "mine", "--path", "../lib"], more].concat());
    let guessed = build(&[]);
    assert!(
        guessed.stderr.contains("guessed") && guessed.stderr.contains("--lean DATE"),
        "{}",
        guessed.stderr
    );
    scratch.write("lib/elab.toml", "lean = 2016-01-01");
    assert_eq!(named_day(&build(&[])), Some("2016-01-01"));
    scratch.write("mine/elab.toml", "lean = \"2016-01-02\"");
    assert_eq!(named_day(&build(&[])), Some("2016-01-02"));
    let stated = build(&["--lean", "2016-01-05"]);
    assert_eq!((named_day(&stated), stated.stderr.contains("guessed")), (Some("2016-01-05"), false));
    assert_eq!(named_day(&build(&["--lean", "2018-01-01"])), None);

    for (day, complaint) in [("2016-02-30", "is not a day"), ("2015-01-01", "2015-11-20 and later")] {
        let run = build(&["--lean", day]);
        assert!(run.status == 2 && run.stderr.contains(complaint), "{}", run.stderr);
    }
    scratch.write("mine/elab.toml", "\nlean = 2016");
    let run = build(&[]);
    assert!(run.status == 2 && run.stderr.contains("elab.toml:2:7"), "{}", run.stderr);
}

#[cfg(unix)]
#[test]
fn a_benchmark_gives_each_revision_its_own_dialect() {
    let scratch = Scratch::with(&[("init.lean", PRELUDE)]);
    for (lines, day) in ["2015-12-01", "2015-12-02", "2015-12-15", "2015-12-16", "2017-01-01", "2017-01-02"]
        .into_iter()
        .enumerate()
    {
        let name = if day < "2015-12-10" { "_old" } else { "new" };
        scratch.write("a.lean", format!("definition {name} := nat.zero\n{}", "\n".repeat(lines)));
        commit(&scratch, day);
    }
    let bench =
        |format| scratch.run(&["bench", "--rev", "HEAD~5..", "--every=2", "--runs=1", "--format", format]);
    let result: Value = serde_json::from_str(&bench("json").stdout).unwrap();
    let builds = result["builds"].as_array().unwrap().iter();
    let sources: Value = builds.map(|build| json!([build["dialects"][0], build["lines"]])).collect();
    assert_eq!(sources, json!([["2015-11-20", 4], ["2015-12-14", 6], ["2016-07-09", 8], ["2016-07-09", 9]]));
    let page = bench("html").stdout;
    assert_eq!(page.matches("class='dialect'").count(), 2);
    assert!(page.contains("CPU s per 1,000 lines"));
}
