//! Definitional equality, with the faults that other kernels have had.

use std::collections::HashMap;

use elab_kernel::*;

use crate::notation::term;
use crate::world::{World, assert_rejected};

#[test]
fn proofs_are_irrelevant_only_in_prop() {
    let mut world = World::new(Mode::Standard);
    world.axioms(&[
        "m : nat",
        "n : nat",
        "Q : Prop",
        "r : Q",
        "T u : Type.{u}",
        "s u : T.{u}",
        "t u : T.{u}",
    ]);
    assert!(world.equal("p", "q"));
    assert!(!world.equal("p", "r"));
    assert!(!world.equal("P", "Q"));
    assert!(!world.equal("m", "n"));
    assert!(!world.equal("s.{u}", "t.{u}"));
    assert!(!world.equal("s.{imax 1 u}", "t.{imax 1 u}"));
    assert!(world.equal("s.{imax 1 0}", "t.{imax 1 0}"));
    assert!(!World::new(Mode::Hott).equal("p", "q"));
}

#[test]
fn k_needs_equal_indices_and_the_standard_mode() {
    let mut world = World::new(Mode::Standard);
    world.axioms(&["loop : eq.{1} nat zero zero", "lie : eq.{1} nat zero (succ zero)"]);
    assert!(world.equal("eq.rec.{1 1} nat zero (λ (n : nat), bool) yes zero loop", "yes"));
    assert!(!world.equal("eq.rec.{1 1} nat zero (λ (n : nat), bool) yes (succ zero) lie", "yes"));

    let mut world = World::new(Mode::Hott);
    world.axioms(&["loop : eq.{0} P p p"]);
    let along = |path| format!("eq.rec.{{1 0}} P p (λ (x : P) (h : eq.{{0}} P p x), bool) yes p {path}");
    assert!(world.equal(&along("(refl.{0} P p)"), "yes"));
    assert!(!world.equal(&along("loop"), "yes"));
}

#[test]
fn functions_obey_eta() {
    let world = World::new(Mode::Hott);
    assert!(world.equal("λ (n : nat), succ n", "succ"));
    assert!(!world.equal("λ (n : nat), succ zero", "succ"));
}

#[test]
fn the_same_head_at_other_levels_is_another_term() {
    let mut world = World::new(Mode::Standard);
    world.axioms(&["opaque u : nat → nat"]);
    world.define("wrapped u : nat → nat := opaque.{u}").unwrap();
    assert!(!world.equal("opaque.{0} zero", "opaque.{1} zero"));
    assert!(!world.equal("wrapped.{0} zero", "wrapped.{1} zero"));
    assert!(world.equal("wrapped.{max u v} zero", "wrapped.{max v u} zero"));
}

#[test]
fn a_successor_of_imax_is_not_below_it() {
    let mut world = World::new(Mode::Standard);
    let verdict = world.family(0, "box u v : Type.{max 1 (imax u v)} | wrap : Type.{imax u v} → box.{u v}");
    assert_rejected(verdict, "larger universe");
    Arena::with(TermBounds::On, |arena| {
        let level = term(arena, "Type.{imax u v}").as_sort().unwrap();
        assert!(!arena.level_at_least(level, arena.level_succ(level)));
        assert!(arena.level_at_least(arena.level_succ(level), level));
    });
}

#[test]
fn equal_hashes_are_not_equal_terms() {
    let (first, second) = Arena::with(TermBounds::On, |arena| {
        let mut seen = HashMap::new();
        let mut names = (0..).map(|number| name!("c").with_index(number));
        names
            .find_map(|name| Some((seen.insert(arena.constant(name, &[]).structural_hash(), name)?, name)))
            .unwrap()
    });
    let mut world = World::new(Mode::Standard);
    world.axioms(&[&format!("{first} : nat"), &format!("{second} : nat")]);
    assert!(!world.equal(&format!("succ {first}"), &format!("succ {second}")));
}

/// Equality is not transitive here: the two proofs are equal, but the recursor computes on only one.
#[test]
fn an_answer_does_not_depend_on_earlier_questions() {
    let mut world = World::new(Mode::Standard);
    world.family(0, "both : Prop | pair : P → both").unwrap();
    world.axioms(&["unknown : both"]);
    world.define("open : both → nat := both.rec.{1} nat (λ (h : P), zero)").unwrap();
    let texts = ["open unknown", "open (pair p)", "zero"];
    let questions = [(0, 1), (1, 2), (0, 2)];
    let alone = questions.map(|(left, right)| world.equal(texts[left], texts[right]));
    for start in 0..questions.len() {
        Arena::with(TermBounds::On, |arena| {
            let mut checker = TypeChecker::new(arena, &world);
            for question in (0..2 * questions.len()).map(|step| (start + step) % questions.len()) {
                let (left, right) = questions[question];
                let answer = checker.is_def_eq(term(arena, texts[left]), term(arena, texts[right])).unwrap();
                assert_eq!(answer, alone[question]);
            }
        });
    }
    assert_eq!(alone, [true, true, false]);
}

#[test]
fn a_stuck_projection_is_its_recursor() {
    let mut world = World::new(Mode::Hott);
    world.family(0, "two : Type.{1} | both : nat → nat → two").unwrap();
    world.axioms(&["s : two", "t : two"]);
    let select = |field| format!("two.rec.{{1}} (λ (x : two), nat) (λ (a : nat) (b : nat), {field})");
    for (name, field) in [("left", "a"), ("first", "a"), ("right", "b")] {
        world.define(&format!("{name} : two → nat := λ (x : two), {} x", select(field))).unwrap();
    }
    world.define("hidden : nat := left s").unwrap();
    for same in [&format!("{} s", select("a")), "first s", "hidden"] {
        assert!(world.equal("left s", same) && world.equal(same, "left s"), "{same}");
    }
    for other in [&format!("{} s", select("b")), "right s", "first t", "left t", "zero"] {
        assert!(!world.equal("left s", other) && !world.equal(other, "left s"), "{other}");
    }
    assert!(world.equal("left", "λ (x : two), first x"));
    assert!(world.equal("left (both zero (right s))", "zero"));
}
