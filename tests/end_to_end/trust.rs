//! Projects that try to get a wrong verdict past the certifier, valid ones that it must accept, and `--allow-axioms`.

use std::fs;

use crate::support::scratch::{PRELUDE, Run, Scratch};

fn case(name: &str) -> Scratch {
    Scratch::copy_of(&format!("tests/end_to_end/cases/trust/{name}"))
}

fn errors(run: &Run) -> Vec<String> {
    let errors = run.diagnostics().into_iter().filter(|diagnostic| diagnostic.contains(": error: "));
    errors.map(|error| error.lines().next().unwrap().to_owned()).collect()
}

/// It builds, and passes the kernel again from the cache, from an export and from a remote cache.
#[track_caller]
fn assert_valid(project: &Scratch) {
    for arguments in [
        &["check", "--remote", ".remote", "--remote-write"][..],
        &["export", "--all", "all.export"],
        &["check", "--export", "all.export"],
    ] {
        let run = project.run(arguments);
        assert_eq!(run.status, 0, "{arguments:?}: {}", run.stderr);
    }
    let run = project.build(&["--cache-dir", ".other", "--remote", ".remote"]);
    assert!(run.modules().iter().all(|module| module.ends_with(" cached")), "{}", run.stderr);
}

#[test]
fn false_is_not_proved() {
    for (name, place) in [
        ("helper-never-declared", "a.lean:5:"),
        ("two-imports-one-name", "a.lean:1:11"),
        ("suppressed-error", "a.lean:3:23"),
        ("declared-sorry", "a.lean:1:6"),
    ] {
        let run = case(name).build(&["--deny-sorry"]);
        assert!(run.status == 1 && errors(&run)[0].starts_with(place), "{name}: {:?}", errors(&run));
    }
}

#[test]
fn a_cached_import_gives_the_verdict_of_a_clean_build() {
    for name in ["undecodable-import", "wrong-proof-cached"] {
        let project = case(name);
        assert_eq!(project.build(&["a"]).status, 0, "{name}");
        let (cached, clean) = (project.build(&[]), project.build(&["--no-cache"]));
        assert_eq!((cached.status, cached.diagnostics()), (1, clean.diagnostics()), "{name}");
        assert!(errors(&cached)[0].starts_with("b.lean:2:"), "{name}");
    }
}

#[test]
fn a_definition_that_others_have_used_must_still_pass_the_kernel() {
    let project = case("rejected-proposal");
    for _ in ["cold", "with the traces of its users"] {
        let run = project.build(&[]);
        let errors = errors(&run);
        assert!(
            errors.len() == 1 && errors[0].starts_with("a.lean:5:11: error: type mismatch"),
            "{errors:?}"
        );
        assert_eq!(run.modules().last_chunk().unwrap(), &["a.lean failed", "b.lean skipped"]);
    }
    project.write("a.lean", project.read("a.lean").replace("(λ n, n = 0)", "(λ n, true)"));
    assert_valid(&project);
}

#[test]
fn a_job_does_not_depend_on_positions() {
    let project = case("stale-positions");
    for (version, status) in [("b.before", 0), ("b.after", 1)] {
        fs::copy(project.path(version), project.path("b.lean")).unwrap();
        let (cached, clean) = (project.build(&[]), project.build(&["--no-cache"]));
        assert_eq!((cached.status, cached.diagnostics()), (status, clean.diagnostics()), "{version}");
    }
}

#[test]
fn an_axiom_is_listed_as_it_must_be_written() {
    for (name, written) in
        [("axiom-in-disguise", "«quot.sound»"), ("axiom-name-escapes", "«zz\\u{1b}[2K\\u{1b}[1A»")]
    {
        let project = case(name);
        let run = project.run(&["check"]);
        assert!(run.status == 0 && run.stdout.lines().any(|line| line == written), "{}", run.stdout);
        assert!(run.stderr.contains(&format!("{written} : false  (in a.lean)")), "{}", run.stderr);
        let listed = &project.run(&["axioms", "bad", "--message-format", "json"]).lines("axiom")[0];
        assert_eq!([&listed["name"], &listed["type"], &listed["module"]], [written, "false", "a.lean"]);
        assert_eq!(project.run(&["axioms", written]).stdout, format!("{written}\n"));
        assert_eq!(project.build(&["--allow-axioms", "quot.sound"]).status, 1);
        assert_eq!(project.build(&["--allow-axioms", written]).status, 0);
    }
}

#[test]
fn a_message_cannot_steer_the_terminal() {
    let project =
        Scratch::with(&[("init.lean", &format!("{PRELUDE}print \"\u{1b}[2K\"\ncheck «\u{1b}[1A»"))]);
    for format in ["human", "short"] {
        let run = project.run(&["build", "--message-format", format]);
        assert!(
            [run.stdout, run.stderr].iter().all(|text| text.contains("\\u{1b}") && !text.contains('\u{1b}'))
        );
    }
}

#[test]
fn an_item_is_checked_again_as_it_was_checked() {
    ["file-raises-limit", "opaque-theorem-limit"].map(case).iter().for_each(assert_valid);
}

#[test]
fn a_rule_over_imported_axioms_reaches_the_importers() {
    let project = case("quotient-split");
    let text = fs::read_to_string(project.path("c.lean")).unwrap();
    project.write(
        "d.lean",
        format!("prelude import c\n{}", text.lines().last().unwrap().replacen(" t ", " u ", 1)),
    );
    assert_valid(&project);
}

#[test]
fn helpers_that_the_module_does_not_declare_are_inlined() {
    assert_valid(&case("hidden-helpers"));
}

const AXIOMS: &str =
    "axiom p : nat\naxiom q : nat\naxiom unused : nat\ntheorem same : eq nat.zero nat.zero := eq.refl _\n";

#[test]
fn only_the_allowed_axioms_may_be_used() {
    let user = "import lib\ntheorem one : eq p p := eq.refl p\nexample : eq q q := eq.refl q\n";
    let project = Scratch::with(&[("init.lean", PRELUDE), ("lib.lean", AXIOMS), ("user.lean", user)]);
    for _ in ["cold", "cached"] {
        assert_eq!(
            errors(&project.build(&["--allow-axioms", ""])),
            [
                "user.lean:2:8: error: 'one' rests on the axiom 'p', which is not allowed",
                "user.lean:3:0: error: this example rests on the axiom 'q', which is not allowed"
            ]
        );
        assert_eq!(["p", "p,q"].map(|list| project.build(&["--allow-axioms", list]).status), [1, 0]);
    }
    project.write("elab.toml", "allow_axioms = ['q']");
    assert_eq!([&[][..], &["--allow-axioms", "q, p"]].map(|more| project.build(more).status), [1, 0]);
    assert_eq!(project.build(&["--allow-axioms", "a b"]).status, 2);
}

#[test]
fn an_axiom_in_an_imported_proof_counts_for_a_cached_module() {
    let user = "import lib\ntheorem again : eq nat.zero nat.zero := same\n";
    let project =
        Scratch::with(&[("lib/init.lean", PRELUDE), ("lib/lib.lean", AXIOMS), ("own/user.lean", user)]);
    let build = || project.build(&["-C", "own", "--path", "../lib", "--allow-axioms", ""]);
    assert_eq!(build().status, 0);
    project.write("lib/lib.lean", AXIOMS.replace("eq.refl _", "(λ n : nat, eq.refl nat.zero) p"));
    let run = build();
    assert_eq!(errors(&run), ["user.lean:2:8: error: 'again' rests on the axiom 'p', which is not allowed"]);
    assert!(run.modules().contains(&"user.lean cached".to_owned()));
}

#[test]
fn the_constants_of_built_in_rules_need_no_listing_unless_they_only_have_the_names() {
    let user = "definition class_of {A : Type} [s : setoid A] (a : A) : quot s := quot.mk a";
    assert_eq!(Scratch::with(&[("a.lean", user)]).build(&["--allow-axioms", ""]).status, 0);
    let fake = format!("{PRELUDE}axiom quot.mk : eq nat.zero (nat.succ nat.zero)\ndefinition bad := quot.mk");
    assert_eq!(Scratch::with(&[("init.lean", &fake)]).build(&["--allow-axioms", ""]).status, 1);
}
