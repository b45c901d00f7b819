//! The rules of quotients and HITs hold only for the right axioms, in the right mode, once enabled.

use elab_kernel::*;

use crate::world::{World, assert_rejected};

const QUOTIENTS: [&str; 6] = [
    "setoid u : Type.{u} → Type.{u + 1}",
    "setoid.r u : Π (A : Type.{u}), setoid.{u} A → A → A → Prop",
    "quot u : Π (A : Type.{u}), setoid.{u} A → Type.{u}",
    "quot.mk u : Π (A : Type.{u}) (s : setoid.{u} A), A → quot.{u} A s",
    "quot.lift u v : Π (A : Type.{u}) (B : Type.{v}) (s : setoid.{u} A) (f : A → B), \
        (Π (a : A) (b : A), setoid.r.{u} A s a b → eq.{v} B (f a) (f b)) → quot.{u} A s → B",
    "quot.ind u : Π (A : Type.{u}) (s : setoid.{u} A) (C : quot.{u} A s → Prop), \
        (Π (a : A), C (quot.mk.{u} A s a)) → Π (x : quot.{u} A s), C x",
];

const HITS: [&str; 10] = [
    "trunc_index : Type.{0}",
    "is_trunc u : trunc_index → Type.{u} → Type.{u}",
    "eq.pathover u v : Π (A : Type.{u}) (a : A) (B : A → Type.{v}), B a → Π (b : A), eq.{u} A a b → B b → Type.{v}",
    "trunc u : trunc_index → Type.{u} → Type.{u}",
    "trunc.tr u : Π (n : trunc_index) (A : Type.{u}), A → trunc.{u} n A",
    "trunc.rec u v : Π (n : trunc_index) (A : Type.{u}) (C : trunc.{u} n A → Type.{v}), \
        (Π (x : trunc.{u} n A), is_trunc.{v} n (C x)) → (Π (a : A), C (trunc.tr.{u} n A a)) → Π (x : trunc.{u} n A), C x",
    "quotient u v : Π (A : Type.{u}), (A → A → Type.{v}) → Type.{max u v}",
    "quotient.class_of u v : Π (A : Type.{u}) (R : A → A → Type.{v}), A → quotient.{u v} A R",
    "quotient.eq_of_rel u v : Π (A : Type.{u}) (R : A → A → Type.{v}) (a : A) (b : A), R a b → \
        eq.{max u v} (quotient.{u v} A R) (quotient.class_of.{u v} A R a) (quotient.class_of.{u v} A R b)",
    "quotient.rec u v w : Π (A : Type.{u}) (R : A → A → Type.{v}) (C : quotient.{u v} A R → Type.{w}) \
        (f : Π (a : A), C (quotient.class_of.{u v} A R a)), (Π (a : A) (b : A) (r : R a b), \
        eq.pathover.{(max u v) w} (quotient.{u v} A R) (quotient.class_of.{u v} A R a) C (f a) \
        (quotient.class_of.{u v} A R b) (quotient.eq_of_rel.{u v} A R a b r) (f b)) → Π (x : quotient.{u v} A R), C x",
];

fn world_with(mode: Mode, axioms: &[&str]) -> World {
    let mut world = World::new(mode);
    world.axioms(axioms);
    world
}

#[test]
fn quotients_compute_once_enabled() {
    let mut world = world_with(Mode::Standard, &QUOTIENTS);
    world.axioms(&[
        "s : setoid.{1} nat",
        "h : Π (a : nat) (b : nat), setoid.r.{1} nat s a b → eq.{1} nat (succ a) (succ b)",
        "other : Π (A : Type.{1}) (s : setoid.{1} A), A → quot.{1} A s",
    ]);
    let lifted = |constructor| format!("quot.lift.{{1 1}} nat nat s succ h ({constructor} nat s zero)");
    assert!(!world.equal(&lifted("quot.mk.{1}"), "succ zero"));
    world.enable(Mode::Standard).unwrap();
    assert!(world.equal(&lifted("quot.mk.{1}"), "succ zero"));
    assert!(!world.equal(&lifted("other"), "succ zero"));
}

#[test]
fn hits_compute_once_enabled() {
    let mut world = world_with(Mode::Hott, &HITS);
    world.axioms(&[
        "n : trunc_index",
        "h : trunc.{1} n nat → is_trunc.{1} n nat",
        "R : nat → nat → Type.{0}",
        "k : Π (a : nat) (b : nat) (r : R a b), eq.pathover.{1 1} (quotient.{1 0} nat R) (quotient.class_of.{1 0} nat R a) \
            (λ (x : quotient.{1 0} nat R), nat) (succ a) (quotient.class_of.{1 0} nat R b) (quotient.eq_of_rel.{1 0} nat R a b r) (succ b)",
    ]);
    let redexes = [
        "trunc.rec.{1 1} n nat (λ (x : trunc.{1} n nat), nat) h succ (trunc.tr.{1} n nat zero)",
        "quotient.rec.{1 0 1} nat R (λ (x : quotient.{1 0} nat R), nat) succ k (quotient.class_of.{1 0} nat R zero)",
    ];
    assert_eq!(redexes.map(|redex| world.equal(redex, "succ zero")), [false; 2]);
    world.enable(Mode::Hott).unwrap();
    assert_eq!(redexes.map(|redex| world.equal(redex, "succ zero")), [true; 2]);
}

#[test]
fn each_mode_has_only_its_own() {
    assert_rejected(world_with(Mode::Hott, &QUOTIENTS).enable(Mode::Standard), "standard mode");
    assert_rejected(World::new(Mode::Standard).enable(Mode::Hott), "HoTT mode");
    assert_rejected(World::new(Mode::Standard).enable(Mode::Standard), "UnknownConstant");
}

#[test]
fn the_right_names_are_not_enough() {
    let mut world = world_with(Mode::Standard, &QUOTIENTS[..4]);
    world.axioms(&[
        "quot.lift u v : Π (A : Type.{u}) (B : Type.{v}) (s : setoid.{u} A), (A → B) → P → quot.{u} A s → B",
        QUOTIENTS[5],
    ]);
    assert_rejected(world.enable(Mode::Standard), "type of the built-in");

    let mut world = world_with(Mode::Standard, &QUOTIENTS[..2]);
    world.define(&format!("{} := λ (A : Type.{{u}}) (s : setoid.{{u}} A), A", QUOTIENTS[2])).unwrap();
    world.axioms(&QUOTIENTS[3..]);
    assert_rejected(world.enable(Mode::Standard), "must be an axiom");

    let mut world = world_with(Mode::Hott, &HITS[..3]);
    world.axioms(&["trunc u : trunc_index → Type.{u} → Type.{0}"]);
    world.axioms(&HITS[4..]);
    assert_rejected(world.enable(Mode::Hott), "type of the built-in");
}
