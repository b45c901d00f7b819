//! How little an edit rebuilds, and what `--dry-run` and `--explain` say of it.

use std::fs;

use crate::support::scratch::{HIGH, LOW, PRELUDE, Run, Scratch, project};

const OTHER_PROOF: &str = "(λ h, h) (eq.refl one)";

fn built_project() -> Scratch {
    let project = project();
    assert_eq!(project.build(&[]).elaborated(), 3);
    project
}

fn after_editing_low(project: &Scratch, text: &str) -> Run {
    project.write("low.lean", text);
    project.build(&["--explain"])
}

fn causes(run: &Run, reason: &str) -> Vec<String> {
    let show =
        |line: &serde_json::Value| Some(format!("{}: {}", line["file"].as_str()?, line["cause"].as_str()?));
    run.lines(reason).iter().filter_map(show).collect()
}

#[test]
fn a_copy_with_other_line_ends_hits_the_cache() {
    let (original, copy) = (built_project(), Scratch::with(&[]));
    for (path, text) in [("init.lean", PRELUDE), ("low.lean", LOW), ("high.lean", HIGH)] {
        copy.write(path, format!("\u{feff}{}", text.replace('\n', "\r\n")));
    }
    let run = copy.build(&["--cache-dir", original.path(".elab").to_str().unwrap()]);
    assert_eq!(run.modules(), ["init.lean cached", "low.lean cached", "high.lean cached"]);
}

#[test]
fn a_comment_costs_one_parse() {
    let run = after_editing_low(&built_project(), &format!("-- a comment\n{LOW}"));
    assert_eq!(run.modules(), ["init.lean cached", "low.lean built", "high.lean cached"]);
    assert_eq!(run.elaborated(), 0);
}

#[test]
fn a_changed_proof_is_all_that_is_elaborated() {
    let run = after_editing_low(&built_project(), &LOW.replace("eq.refl one", OTHER_PROOF));
    assert_eq!(run.modules(), ["init.lean cached", "low.lean built", "high.lean cached"]);
    assert_eq!(run.elaborated(), 1);
}

#[test]
fn a_new_lemma_costs_a_parse_of_the_importers() {
    let run = after_editing_low(&built_project(), &format!("theorem new : eq nat nat := eq.refl nat\n{LOW}"));
    assert_eq!(run.elaborated(), 1);
    assert_eq!(
        causes(&run, "module"),
        ["low.lean: its text changed", "high.lean: the interface of low.lean changed"]
    );
}

#[test]
fn what_is_reused_is_stored_as_a_clean_build_stores_it() {
    let (edited, clean) = (built_project(), project());
    for project in [&edited, &clean] {
        after_editing_low(project, &format!("definition two := nat.succ nat.zero\n{LOW}"));
    }
    let stored = edited.files(".elab");
    assert!(clean.files(".elab").iter().all(|file| stored.contains(file)));
}

#[test]
fn a_proof_that_an_importer_unfolds_is_a_dependency() {
    let project = project();
    project.write("high.lean", "import low\nexample : eq data nat.zero := eq.refl nat.zero");
    assert_eq!(after_editing_low(&project, "theorem data : nat := nat.zero").status, 0);
    let run = after_editing_low(&project, "theorem data : nat := nat.succ nat.zero");
    assert_eq!(run.modules(), ["init.lean cached", "low.lean built", "high.lean failed"]);
    assert_eq!(causes(&run, "module")[1], "high.lean: it unfolds the proof of 'data', which changed");
}

#[test]
fn going_back_to_an_earlier_text_hits_the_cache() {
    let project = built_project();
    assert_eq!(after_editing_low(&project, &format!("{LOW}definition two := nat.succ one")).status, 0);
    assert_eq!(
        after_editing_low(&project, LOW).modules(),
        ["init.lean cached", "low.lean cached", "high.lean cached"]
    );
}

#[test]
fn what_succeeded_in_a_failed_module_is_kept_and_the_failure_is_not() {
    let project = project();
    assert_eq!(after_editing_low(&project, &format!("{LOW}definition bad : nat := nat")).status, 1);
    let run = project.build(&[]);
    assert_eq!((run.status, run.elaborated()), (1, 1));
    let run = after_editing_low(&project, &format!("{LOW}definition bad : nat := one"));
    assert_eq!((run.status, run.elaborated()), (0, 2));
}

#[test]
fn a_warning_moves_with_its_text() {
    let (project, text) = (project(), LOW.replace("eq.refl one", "sorry"));
    assert!(after_editing_low(&project, &text).diagnostics()[0].starts_with("low.lean:3:2: warning"));
    let run = after_editing_low(&project, &format!("\n\n{text}"));
    assert!(run.diagnostics()[0].starts_with("low.lean:5:2: warning"));
    assert_eq!(run.elaborated(), 0);
}

#[test]
fn a_deleted_source_no_longer_satisfies_an_import() {
    let project = built_project();
    fs::remove_file(project.path("low.lean")).unwrap();
    assert_eq!(project.build(&[]).diagnostics(), ["high.lean:1:7: error: cannot find the module 'low'"]);
}

#[test]
fn an_option_is_named_as_the_cause() {
    let run = built_project().build(&["--explain", "-D", "unifier.max_steps=999"]);
    assert_eq!(causes(&run, "module")[2], "high.lean: the options changed");
}

#[test]
fn a_dry_run_lists_what_is_stale_and_writes_nothing() {
    let project = built_project();
    assert_eq!(project.build(&["--dry-run"]).status, 0);
    let before = project.files(".elab");
    project.write("low.lean", format!("{LOW}-- a comment"));
    let run = project.build(&["--dry-run"]);
    assert_eq!(run.status, 1);
    let expected = ["low.lean: its text changed", "high.lean: it imports low.lean, which is not up to date"];
    assert_eq!(causes(&run, "stale"), expected);
    assert!(project.files(".elab") == before);
}

#[test]
fn a_module_is_parsed_again_for_a_new_import_name_only_if_it_could_notice_that() {
    let low = format!("{LOW}namespace ns definition old := one end ns\n");
    let project = Scratch::with(&[
        ("init.lean", PRELUDE),
        ("low.lean", &low),
        ("blind.lean", "import low open ns\ndefinition two := nat.succ old\ncheck two"),
        ("above.lean", "import blind\ndefinition three := nat.succ two\ncheck three"),
        ("user.lean", "import low\nnamespace ns check one end ns"),
        ("lister.lean", "import low\nnamespace copy export ns end copy\ncheck copy.old"),
        ("beside.lean", "definition taken := nat.zero"),
        ("both.lean", "import low beside\ncheck nat"),
    ]);
    project.build(&[]).expect(0, "");
    for (added, parsed) in [
        ("definition unrelated := one", &["lister.lean"][..]),
        ("definition ns.one := nat", &["lister.lean", "user.lean"]),
        ("definition three := one", &["above.lean", "lister.lean"]),
        ("definition taken := one", &["both.lean", "lister.lean"]),
        ("notation `uno` := one", &["above.lean", "blind.lean", "both.lean", "lister.lean", "user.lean"]),
    ] {
        project.write("low.lean", &low);
        project.build(&[]).expect(0, "");
        project.write("low.lean", format!("{low}{added}"));
        let (run, clean) = (project.build(&["--timings=out"]), project.build(&["--no-cache"]));
        assert_eq!((run.status, run.diagnostics()), (clean.status, clean.diagnostics()), "{added}");
        // Only a module that was parsed has results to store.
        let timings: serde_json::Value = serde_json::from_str(&project.read("out/timings.json")).unwrap();
        let busy =
            timings["modules"].as_array().unwrap().iter().filter(|module| module["store_seconds"] != 0.0);
        let mut busy: Vec<_> =
            busy.map(|it| it["file"].as_str().unwrap()).filter(|&it| it != "low.lean").collect();
        busy.sort_unstable();
        assert_eq!(busy, parsed, "{added}");
    }
}
