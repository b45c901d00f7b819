//! `elab bench`: on scratch git repositories, and with a script in the place of Lean 2.

use std::fs;
use std::os::unix::fs::PermissionsExt;

use serde_json::{Value, json};

use crate::support::browser;
use crate::support::git::Repository;
use crate::support::scratch::{PRELUDE, Run, Scratch};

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
    let rows: Vec<_> =
        run.stdout.lines().skip(2).take(3).map(|row| row.split('|').nth(1).unwrap().trim()).collect();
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

const DOUBLING: &str = "definition twice (n : nat) : nat := nat.rec nat.zero (λ m r, nat.succ (nat.succ r)) n
definition erase (n : nat) : nat := nat.rec nat.zero (λ m r, r) n
";

/// A theorem whose proof makes the checker count to two to the power of `doublings`.
fn theorem(name: &str, doublings: usize) -> String {
    let number = format!("{}(nat.succ nat.zero){}", "(twice ".repeat(doublings), ")".repeat(doublings));
    let slow = format!("(λ h : eq (erase {number}) nat.zero, eq.refl nat.zero) (eq.refl nat.zero)");
    format!("theorem {name} : eq nat.zero nat.zero := {slow}\n")
}

/// A repository `r` with a project in `r/p`, and a commit for each text of `a.lean`.
fn history(texts: &[&str]) -> Scratch {
    let scratch = Scratch::with(&[("r/p/init.lean", &format!("{PRELUDE}{DOUBLING}"))]);
    let repository = Repository::new(&scratch, "r");
    texts.iter().for_each(|text| _ = repository.commit(&[("p/a.lean", text)]));
    scratch
}

fn bench(scratch: &Scratch, arguments: &str) -> Run {
    let line = format!("bench -C r/p -j 1 --runs 1 {arguments}");
    scratch.run(&line.split_whitespace().collect::<Vec<_>>())
}

#[test]
fn the_gate_names_a_planted_slow_proof_and_passes_equal_revisions() {
    let [quick, slow] = [1, 10].map(|doublings| theorem("steady", 3) + &theorem("planted", doublings));
    let scratch = history(&[&quick, &quick, &slow]);
    scratch.write("r/p/a.lean", "not committed");
    let before = scratch.files("r");
    let equal = bench(&scratch, "--rev HEAD~2 --rev HEAD~1 --fail-on-regression 0");
    assert_eq!(equal.status, 0, "{}{}", equal.stdout, equal.stderr);
    assert!(equal.stdout.contains("The gate passes"), "{}", equal.stdout);
    let slower = bench(&scratch, "--rev HEAD~1..HEAD --fail-on-regression 10");
    assert_eq!(slower.status, 1);
    let verdict = slower.stdout.split("The gate fails").nth(1).unwrap();
    assert!(verdict.contains("planted (a.lean) grew") && !verdict.contains("steady"), "{}", slower.stdout);
    assert_eq!(scratch.files("r"), before);
}

#[test]
fn a_range_goes_on_past_a_broken_revision_and_lists_what_came_and_went() {
    let [old, new] = ["old", "new"].map(|name| theorem("kept", 1) + &theorem(name, 1));
    let run = bench(&history(&[&old, "check missing", &new]), "--rev HEAD~2.. --format json");
    assert_eq!(run.status, 1);
    let result: Value = serde_json::from_str(&run.stdout).unwrap();
    assert!(result["failures"][0]["reason"].as_str().unwrap().starts_with("a.lean:1:6: error"), "{result}");
    let declarations = &result["comparisons"][0]["declarations"];
    assert_eq!(declarations["changed"], json!([]));
    assert_eq!([&declarations["removed"][0]["name"], &declarations["added"][0]["name"]], ["old", "new"]);
}

#[test]
fn a_saved_run_and_a_lone_revision_are_compared_with_the_work_tree() {
    let scratch = history(&[&theorem("a_b", 1)]);
    assert_eq!(bench(&scratch, "--save ../../saved.json").status, 0);
    assert_eq!(bench(&scratch, "--baseline ../../saved.json --fail-on-regression 0").status, 0);
    scratch.write("r/p/a.lean", theorem("a_b", 10));
    for reference in ["--baseline ../../saved.json", "--rev HEAD"] {
        let run = bench(&scratch, &format!("{reference} --fail-on-regression 5 --format markdown"));
        assert_eq!(run.status, 1);
        assert!(run.stdout.contains("| a\\_b "), "{}", run.stdout);
    }
}

const GATE: &str = "--fail-on-regression 10";

/// The files of a root in `folder`, with a theorem that the project `r/p` imports.
fn imported_root(scratch: &Scratch, folder: &str, doublings: usize) {
    scratch.write(&format!("{folder}/init.lean"), format!("{PRELUDE}{DOUBLING}"));
    scratch.write(&format!("{folder}/lemma_file.lean"), theorem("planted", doublings));
    scratch.write("r/p/a.lean", "import lemma_file");
}

#[track_caller]
fn assert_caught(run: Run) {
    assert!(run.status == 1 && run.stdout.contains(".lean) grew"), "{}{}", run.stdout, run.stderr);
}

#[test]
fn a_revision_finds_roots_outside_the_repository() {
    for settings in ["path = ['../../outside']", "dependencies.lib.path = '../../outside'"] {
        let scratch = Scratch::with(&[]);
        imported_root(&scratch, "outside", 1);
        Repository::new(&scratch, "r").commit(&[("p/elab.toml", settings)]);
        bench(&scratch, &format!("--rev HEAD {GATE}")).expect(0, "");
    }
}

#[test]
fn a_revision_has_its_own_submodules() {
    let scratch = Scratch::with(&[]);
    let (library, project) = (Repository::new(&scratch, "r/sub"), Repository::new(&scratch, "r"));
    for doublings in [1, 10, 10] {
        imported_root(&scratch, "r/sub/src", doublings);
        library.commit(&[]);
        project.commit(&[("p/elab.toml", "path = ['../sub/src']")]);
    }
    let run = bench(&scratch, &format!("--rev HEAD~2..HEAD {GATE}"));
    assert_eq!(run.stderr.matches("Run 1 of 1").count(), 3);
    assert_caught(run);
}

#[test]
fn a_revision_has_its_own_lock_file() {
    let scratch = Scratch::with(&[]);
    let (library, project) = (Repository::new(&scratch, "lib"), Repository::new(&scratch, "r"));
    scratch
        .write("r/p/elab.toml", format!("dependencies.lib = {{ git = '{}', rev = 'main' }}", library.url()));
    for doublings in [1, 10] {
        imported_root(&scratch, "lib", doublings);
        library.commit(&[]);
        scratch.run(&["update", "-C", "r/p"]).expect(0, "lib");
        project.commit(&[]);
    }
    assert_caught(bench(&scratch, &format!("--rev HEAD~1 --locked {GATE}")));
}

#[test]
fn the_gate_holds_in_a_hook_and_with_lean_path_into_the_work_tree() {
    let scratch = Scratch::with(&[]);
    imported_root(&scratch, "r/lib", 1);
    Repository::new(&scratch, "r").commit(&[]);
    imported_root(&scratch, "r/lib", 10);
    let gate = |root: &str, hook: &[(&str, std::path::PathBuf)]| {
        let mut command =
            scratch.command(&["bench", "-C", "r/p", "--runs=1", "--rev=HEAD", "--fail-on-regression=10"]);
        Run::of(command.env("LEAN_PATH", scratch.path(root)).envs(hook.iter().cloned()))
    };
    assert_caught(gate("r/lib", &[]));
    assert_caught(gate(
        "r/lib",
        &[("GIT_DIR", scratch.path("r/.git")), ("GIT_INDEX_FILE", ".git/index".into())],
    ));
    fs::create_dir(scratch.path("links")).unwrap();
    for file in ["init.lean", "lemma_file.lean"] {
        std::os::unix::fs::symlink(scratch.path("r/lib").join(file), scratch.path("links").join(file))
            .unwrap();
    }
    gate("links", &[]).expect(2, "it would take lib/init.lean from the work tree");
}

#[test]
fn a_range_has_the_commits_that_change_an_imported_root_and_no_others() {
    let scratch = Scratch::with(&[("r/p/elab.toml", "path = ['../lib']")]);
    let repository = Repository::new(&scratch, "r");
    for (doublings, unrelated) in [(1, ""), (10, ""), (10, "-- edited"), (1, "-- edited")] {
        imported_root(&scratch, "r/lib", doublings);
        repository.commit(&[("other/x.lean", unrelated)]);
    }
    let run = bench(&scratch, &format!("--rev HEAD~3.. {GATE}"));
    assert_eq!(run.stderr.matches("Run 1 of 1").count(), 3);
    assert_caught(run);
}

#[test]
fn a_shallow_clone_gets_a_hint() {
    let scratch = history(&["", "-- edited"]);
    let repository = Repository::new(&scratch, "r");
    repository.git(&["clone", "--depth=1", &repository.url(), "../shallow"]);
    scratch.run(&["bench", "-C", "shallow/p", "--rev", "HEAD~1"]).expect(2, "fetch-depth: 0");
}

#[test]
fn a_call_that_makes_no_sense_is_refused() {
    let scratch = history(&[""]);
    for (arguments, complaint) in [
        ("--rev nothing", "there is no revision 'nothing'"),
        ("--folder nothing", "there is no folder nothing"),
        ("--baseline init.lean", "cannot use init.lean as a baseline"),
        ("--fail-on-regression 5", "needs something to compare with"),
        ("--rev HEAD --fail-on-regression 5 --gate-on cpu", "needs 3 runs"),
    ] {
        let run = bench(&scratch, arguments);
        assert!(run.status == 2 && run.stderr.contains(complaint), "{arguments}: {}", run.stderr);
    }
}

#[test]
fn the_page_charts_folders_and_shows_names_as_text() {
    let scratch = Scratch::with(&[]);
    for (folder, doublings) in [("old", 1), ("new", 5)] {
        scratch.write(&format!("r/p/{folder}/init.lean"), format!("{PRELUDE}{DOUBLING}"));
        scratch.write(&format!("r/p/{folder}/a.lean"), theorem(browser::HOSTILE, doublings));
    }
    let chart = serde_json::to_string(&bench(&scratch, "old new --format svg").stdout).unwrap();
    let parse = format!(
        "const chart = new DOMParser().parseFromString({}, 'image/svg+xml');
        return ['parsererror', 'circle'].map((it) => chart.querySelectorAll(it).length);",
        chart.replace('<', "\\u003c")
    );
    let run = bench(&scratch, "old new --format html");
    assert!(browser::ask(&run.stdout, &parse).is_none_or(|answer| answer == json!([0, 8])), "{chart}");
    let probe = "
        const [before, after] = all('circle').slice(-2).map((it) => it.getBoundingClientRect().y);
        const names = all('td.text').map((it) => it.textContent);
        return [all('circle').length, after < before, names.slice(0, 2), names.some((it) => it.includes('<script>')), all('script').length];";
    let Some(answer) = browser::ask(&run.stdout, probe) else { return };
    assert_eq!(answer, json!([8, true, ["old -j 1", "new -j 1"], true, 1]));
}
