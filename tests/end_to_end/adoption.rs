//! `elab init`, against a small stand-in for Lean 2's repository.

use crate::support::git::Repository;
use crate::support::scratch::{PRELUDE, Run, Scratch};

const HOTT_PRELUDE: &str = "prelude\ninductive unit : Type.{0} := star\n";

fn day(number: usize) -> String {
    format!("2017-{:02}-{:02}", 1 + number / 10, 1 + number % 10 * 3)
}

fn numeral(number: usize) -> String {
    format!("{}nat.zero{}", "(nat.succ ".repeat(number), ")".repeat(number))
}

/// A repository whose revision number n defines `version` as n and has a name of its own, and its commits.
fn lean2(scratch: &Scratch, revisions: usize) -> (Repository<'_>, Vec<String>) {
    let repository = Repository::new(scratch, "lean2");
    let commit = |number: usize| {
        let text =
            format!("definition version := {}\ndefinition only_in_{number} := version\n", numeral(number));
        let files =
            [("library/init.lean", PRELUDE), ("library/base.lean", &text), ("hott/init.hlean", HOTT_PRELUDE)];
        repository.commit_on([&day(number); 2], &files)
    };
    let commits = (0..revisions).map(commit).collect();
    (repository, commits)
}

fn init(scratch: &Scratch, lean2: &Repository<'_>, flags: &[&str]) -> Run {
    scratch.run(&[&["init", "-C", "p", "--lean2", &lean2.url()], flags].concat())
}

fn needs_version(number: usize) -> String {
    format!("import base\nexample : eq version {} := eq.refl _\n", numeral(number))
}

#[test]
fn the_last_change_to_a_lean_file_picks_the_revision_and_a_second_clone_elaborates_none_of_it() {
    let scratch = Scratch::with(&[]);
    let ((lean2, commits), project) = (lean2(&scratch, 4), Repository::new(&scratch, "p"));
    let files = [("a.lean", &*needs_version(1)), ("stray.hlean", "!"), (".project", "+ *.lean\n")];
    project.commit_on(["2017-01-05"; 2], &files);
    project.commit(&[("README", "Later")]);
    init(&scratch, &lean2, &[]).expect(0, "last changed on 2017-01-05");
    let settings = scratch.read("p/elab.toml");
    assert!(settings.contains(&commits[1]) && !settings.contains("hott"), "{settings}");
    scratch.build(&["-C", "p", "--locked"]).expect(0, "3 built");
    project.commit(&[]);
    project.git(&["clone", ".", "../q"]);
    std::fs::remove_dir_all(scratch.path("lean2")).unwrap();
    scratch.build(&["-C", "q", "--offline", "--locked"]).expect(0, "1 built, 2 cached");
}

#[test]
fn work_that_was_written_by_then_and_merged_later_counts() {
    let scratch = Scratch::with(&[]);
    let (lean2, _) = lean2(&scratch, 2);
    lean2.commit_on(["2017-02-01", "2017-05-01"], &[("library/extra.lean", "")]);
    Repository::new(&scratch, "p").commit_on(["2017-03-01"; 2], &[("a.lean", "import extra")]);
    init(&scratch, &lean2, &[]).expect(0, "(2017-05-01)");
}

#[test]
fn without_history_the_names_pick_the_revision_for_both_kinds_of_file() {
    let scratch = Scratch::with(&[
        ("p/a.lean", "import base\ncheck only_in_1 -- only_in_2"),
        ("p/b.hlean", "check unit.star"),
    ]);
    let (lean2, commits) = lean2(&scratch, 4);
    init(&scratch, &lean2, &[]).expect(0, "no git history");
    assert_eq!(scratch.read("p/elab.lock").matches(&format!("commit = \"{}\"", commits[1])).count(), 2);
    scratch.build(&["-C", "p"]).expect(0, "5 built");
}

#[test]
fn a_search_bisects_past_a_misleading_history() {
    let scratch = Scratch::with(&[]);
    let ((lean2, commits), project) = (lean2(&scratch, 40), Repository::new(&scratch, "p"));
    // Each of these modules builds within some distance of revision 13.
    let within = |distance: usize| {
        let [low, high] = [13 - distance, 13 + distance].map(numeral);
        format!(
            "import base\ndefinition minus (a b : nat) : nat := nat.rec a (λ k r, nat.rec nat.zero (λ p q, p) r) b\n\
             example : eq (minus {low} version) nat.zero := eq.refl _\nexample : eq (minus version {high}) nat.zero := eq.refl _"
        )
    };
    project.commit(&[
        ("a.lean", &within(0)),
        ("b.lean", &within(2)),
        ("c.lean", &within(5)),
        ("d.lean", &within(10)),
    ]);
    init(&scratch, &lean2, &[]).expect(0, &commits[39][..10]);
    assert_eq!(scratch.build(&["-C", "p"]).status, 1);
    let run = init(&scratch, &lean2, &["--search"])
        .expect(0, &format!("The project builds on {:.10}", commits[13]));
    assert!(run.stderr.matches("Tried").count() <= 10, "{}", run.stderr);
    scratch.build(&["-C", "p", "--locked"]).expect(0, "6 cached");
}

#[test]
fn a_search_leaves_a_long_run_of_revisions_that_fit_best_and_fail_alike() {
    let scratch = Scratch::with(&[("p/a.lean", &(needs_version(0) + "check λ later : nat, later"))]);
    let (lean2, commits) = lean2(&scratch, 1);
    for number in 1..40 {
        let text = format!("definition version := {}\ndefinition later := version\n", numeral(number));
        lean2.commit_on([&day(number); 2], &[("library/base.lean", &text)]);
    }
    init(&scratch, &lean2, &["--search"]).expect(0, &format!("The project builds on {:.10}", commits[0]));
}

#[test]
fn a_search_that_finds_nothing_keeps_the_best_and_fails() {
    let scratch = Scratch::with(&[("p/a.lean", &needs_version(1)), ("p/b.lean", "check absent")]);
    let (lean2, commits) = lean2(&scratch, 4);
    init(&scratch, &lean2, &["--search"]).expect(1, &format!("It gets furthest on {:.10}", commits[1]));
    assert!(scratch.read("p/elab.lock").contains(&commits[1]));
}

#[test]
fn revisions_before_the_first_dialect_are_only_for_a_project_as_old() {
    let scratch = Scratch::with(&[("p/a.lean", "check absent")]);
    let lean2 = Repository::new(&scratch, "lean2");
    lean2.commit_on(["2014-09-01"; 2], &[("library/without_prelude.lean", "")]);
    lean2.commit_on(["2016-09-01"; 2], &[("library/init.lean", PRELUDE)]);
    init(&scratch, &lean2, &["--search"]).expect(1, "none of the 1 revisions");
    std::fs::remove_dir_all(scratch.path("p")).unwrap();
    Repository::new(&scratch, "p").commit_on(["2014-10-01"; 2], &[("a.lean", "check absent")]);
    init(&scratch, &lean2, &[]).expect(0, "2015-11-20 and later");
    // The shipped library, which stands in for the missing prelude, is no progress of the project's.
    init(&scratch, &lean2, &["--search"]).expect(1, "(2014-09-01): 0 of 1 modules build");
}

#[test]
fn the_users_settings_stay() {
    let mine = "\u{feff}# Mine\r\nexclude = ['old']\r\n\r\n[options]\r\npp.all = true\r\n";
    let scratch = Scratch::with(&[("p/elab.toml", mine), ("p/a.lean", &needs_version(0))]);
    let (lean2, commits) = lean2(&scratch, 3);
    init(&scratch, &lean2, &[]).expect(0, "are ready");
    let written = scratch.read("p/elab.toml");
    assert!(written.starts_with(mine) && written.contains(&commits[2]), "{written}");
    let edited = written.replace(&commits[2], &commits[1]);
    scratch.write("p/elab.toml", &edited);
    init(&scratch, &lean2, &[]).expect(0, "no library is added");
    init(&scratch, &lean2, &["--search"]).expect(1, &format!("set rev = \"{}\"", commits[0]));
    assert_eq!(scratch.read("p/elab.toml"), edited);
}

#[test]
fn a_project_with_its_own_prelude_or_no_source_fetches_nothing() {
    let scratch = Scratch::with(&[("p/README", "")]);
    let empty = Repository::new(&scratch, "empty");
    init(&scratch, &empty, &[]).expect(2, "there is no .lean or .hlean file");
    scratch.write("p/init.lean", PRELUDE);
    init(&scratch, &empty, &[]).expect(0, "no library is added");
    assert!(
        scratch.path("p/elab.toml").exists()
            && scratch.path("p/elab.lock").exists()
            && !scratch.path(".home").exists()
    );
}

#[test]
fn a_wrong_repository_leaves_no_file() {
    let scratch = Scratch::with(&[("p/a.hlean", "")]);
    let other = Repository::new(&scratch, "other");
    other.commit(&[("README", "")]);
    init(&scratch, &other, &[]).expect(2, "has no folder 'hott'");
    assert_eq!(scratch.files("p").len(), 1);
}
