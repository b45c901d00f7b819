//! Inductive families: what is rejected, and what the recursors of the others are and do.

use elab_kernel::*;

use crate::notation::term;
use crate::world::{World, assert_rejected};

#[test]
fn rejects_ill_formed_families() {
    for mode in [Mode::Standard, Mode::Hott] {
        let mut world = World::new(mode);
        world.define("refute : Type.{1} → Type.{1} := λ (A : Type.{1}), A → bool").unwrap();
        world.axioms(&["F : Type.{1} → Type.{1}", "taken.rec : nat"]);
        for (num_params, family, reason) in [
            (0, "T : Type.{1} | c : (T → nat) → T", "left of an arrow"),
            (0, "T : Type.{1} | c : ((T → nat) → nat) → T", "left of an arrow"),
            (0, "T : Type.{1} | c : (nat → T → T) → T", "left of an arrow"),
            (0, "T : Type.{1} | c : (nat → refute T) → T", "left of an arrow"),
            (0, "T : Type.{1} | c : (U → nat) → T with U : Type.{1} | d : T → U", "left of an arrow"),
            (0, "T : Type.{1} | c : F T → T", "inside another type"),
            (0, "T : Type.{1} → Type.{1} | c : T (T nat)", "do not mention the family"),
            (0, "T : Type.{1} → Type.{1} | c : T (T nat) → T nat", "inside another type"),
            (0, "T : T → Type.{1}", "UnknownConstant"),
            (0, "T : Type.{1} with U : T → Type.{1}", "UnknownConstant"),
            (0, "T : nat", "does not end in a universe"),
            (0, "T : Type.{1} | c : nat", "must build"),
            (0, "T : Type.{1} | c : U with U : Type.{1}", "must build"),
            (0, "T u : Type.{1} | c : T.{0}", "must build"),
            (0, "T u : Type.{1} | c : T.{0} → T.{u}", "inside another type"),
            (1, "T : Type.{1}", "fewer binders"),
            (1, "T : nat → Type.{1} | c : T zero", "lacks some"),
            (1, "T : nat → Type.{1} | c : bool → T zero", "parameter 1 differs"),
            (1, "T : nat → Type.{1} with U : bool → Type.{1}", "parameter 1 differs"),
            (1, "T : nat → Type.{1} | c : Π (n : nat), T zero", "must build"),
            (1, "T : nat → Type.{1} | c : Π (n : nat), T zero → T n", "other parameters"),
            (0, "T : Type.{1} | c : Type.{1} → T", "larger universe"),
            (0, "T u : Type.{1} | c : Type.{u} → T.{u}", "larger universe"),
            (0, "T : Type.{1} | c : U → T with U : Type.{2}", "larger universe"),
            (0, "T : Type.{1} | c : T → nat → T", "follows a recursive one"),
            (0, "T : Type.{1} | c : Π (t : T), (λ (s : T), T) t → T", "may depend on it"),
            (0, "T : Type.{1} | c : T | c : T", "AlreadyDeclared"),
            (0, "T : Type.{1} | T.rec : T", "AlreadyDeclared"),
            (0, "T : Type.{1} with T : Type.{1}", "AlreadyDeclared"),
            (0, "T : Type.{1} | zero : T", "AlreadyDeclared"),
            (0, "taken : Type.{1}", "AlreadyDeclared"),
            (0, "T : Type.{u}", "UndeclaredLevel"),
            (0, "T u u : Type.{1}", "DuplicateLevelParam"),
        ] {
            assert_rejected(world.family(num_params, family), reason);
        }
    }
}

#[test]
fn only_the_standard_mode_treats_prop_specially() {
    let (large_field, mixed) = ("T : Prop | c : nat → T", "U : Prop with V : Type.{1}");
    World::new(Mode::Standard).family(0, large_field).unwrap();
    assert_rejected(World::new(Mode::Hott).family(0, large_field), "larger universe");
    assert_rejected(World::new(Mode::Standard).family(0, mixed), "mix propositions");
    World::new(Mode::Hott).family(0, mixed).unwrap();
}

#[test]
fn what_may_be_a_proposition_eliminates_into_types_only_if_it_hides_nothing() {
    for (family, is_large) in [
        ("T : Prop", true),
        ("T : Prop | c : P → T → T", true),
        ("T : nat → Prop | c : Π (n : nat), T n", true),
        ("T u : Type.{u} | c : T.{u}", true),
        ("T u : Type.{u + 1} | c : T.{u} | d : T.{u}", true),
        ("T : Prop | c : T | d : T", false),
        ("T : Prop | c : nat → T", false),
        ("T : nat → Prop | c : Π (n : nat), T (succ n)", false),
        ("T : Prop | c : T with U : Prop", false),
        ("T : Type.{imax 1 0} | c : T | d : T", false),
        ("T u : Type.{u} | c : T.{u} | d : T.{u}", false),
        ("T u : Type.{imax 1 u} | c : T.{u} | d : T.{u}", false),
    ] {
        let mut world = World::new(Mode::Standard);
        world.family(0, family).unwrap();
        let has_motive_level = world.get("T.rec").level_params().len() > world.get("T").level_params().len();
        assert_eq!(has_motive_level, is_large, "{family}");
    }
}

#[test]
fn a_recursor_has_hypotheses_for_recursive_functions_behind_definitions() {
    let mut world = World::new(Mode::Standard);
    world.define("stream : Type.{1} → Type.{1} := λ (A : Type.{1}), nat → A").unwrap();
    world
        .family(0, "tree l : Type.{1} | leaf : tree.{l} | node : bool → stream tree.{l} → tree.{l}")
        .unwrap();
    let recursor = world.get("tree.rec");
    assert_eq!(recursor.level_params(), [name!("l_1"), name!("l")]);
    let expected = "Π (C : tree.{l} → Type.{l_1}), C leaf.{l} \
        → (Π (b : bool) (f : stream tree.{l}), (Π (n : nat), C (f n)) → C (node.{l} b f)) → Π (t : tree.{l}), C t";
    Arena::with(TermBounds::On, |arena| assert_eq!(term(arena, expected), recursor.ty()));
}

#[test]
fn mutual_recursors_call_one_another() {
    let mut world = World::new(Mode::Hott);
    world
        .family(0, "even : Type.{1} | start : even | up : odd → even with odd : Type.{1} | next : even → odd")
        .unwrap();
    let count =
        "even.rec.{1} (λ (e : even), nat) (λ (o : odd), nat) zero (λ (o : odd), succ) (λ (e : even), succ)";
    assert!(world.equal(&format!("{count} (up (next start))"), "succ (succ zero)"));
    assert!(!world.equal(&format!("{count} (up (next start))"), "succ zero"));
}
