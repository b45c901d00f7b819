//! `elab check` and `elab axioms`.

use std::fs;

use crate::support::scratch::{PRELUDE, Scratch};

const THEORY: &str = "axiom unused : nat
axiom some : nat
noncomputable definition other : nat := nat.succ some
theorem open_claim : eq other other := sorry
theorem plain : eq nat.zero nat.zero := eq.refl nat.zero
inductive even : nat → Type.{0} := zero : even nat.zero | step : Π n, odd n → even (nat.succ n)
with odd : nat → Type.{0} := step : Π n, even n → odd (nat.succ n)
";

fn project() -> Scratch {
    Scratch::with(&[("init.lean", PRELUDE), ("a.lean", THEORY)])
}

#[test]
fn check_lists_the_axioms_in_use() {
    let scratch = project();
    for _ in ["cold", "cached"] {
        let run = scratch.run(&["check"]);
        assert_eq!((run.status, &*run.stdout), (0, "some\nsorry\n"), "{}", run.stderr);
    }
}

#[test]
fn axioms_are_found_through_definitions() {
    let scratch = project();
    let axioms = |name| Some(scratch.run(&["axioms", name])).map(|run| (run.status, run.stdout)).unwrap();
    assert_eq!(axioms("open_claim"), (0, "some\nsorry\n".to_owned()));
    assert_eq!(axioms("plain"), (0, String::new()));
    assert_eq!(axioms("missing").0, 2);
}

#[test]
fn an_export_is_checked_on_its_own() {
    let scratch = project();
    assert_eq!(scratch.run(&["export", "--all", "all.export"]).status, 0);
    let check = |more: &[&str]| scratch.run(&[&["check", "--export", "all.export"], more].concat());
    assert_eq!((check(&[]).status, &*check(&[]).stdout), (0, "some\nsorry\n"));
    assert_eq!(check(&["--deny-sorry"]).status, 1);

    let text = fs::read_to_string(scratch.path("all.export")).unwrap();
    scratch.write("all.export", format!("{text}900 #NS 0 wrong\n900 #ES 0\n#DEF 900 | 900 900\n"));
    let run = check(&[]);
    assert!(run.status == 1 && run.stderr.contains("the kernel rejects 'wrong'"), "{}", run.stderr);
    scratch.write("all.export", "\n0 #EA 1 2\n");
    assert_eq!(check(&[]).stderr, "all.export:2:0: error: term 1 is not defined\n");
}

#[test]
fn the_shipped_preludes_survive_an_export() {
    for (file, flags, axiom) in [("a.lean", &[][..], "quot.sound"), ("a.hlean", &["--hott"], "univalence")] {
        let scratch = Scratch::with(&[(file, "")]);
        assert_eq!(scratch.run(&["export", "--all", "all.export"]).status, 0);
        let run = scratch.run(&[&["check", "--export", "all.export"], flags].concat());
        assert!(run.status == 0 && run.stdout.contains(axiom), "{}{}", run.stdout, run.stderr);
    }
}
