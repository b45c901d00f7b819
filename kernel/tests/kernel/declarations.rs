//! Axioms, definitions and theorems that the kernel must reject.

use elab_kernel::*;

use crate::notation::term;
use crate::world::{World, assert_rejected, signature};

#[test]
fn rejects_ill_formed_definitions() {
    let mut world = World::new(Mode::Standard);
    for (definition, reason) in [
        ("x : nat := yes", "ValueMismatch"),
        ("x : Type.{1} := Type.{1}", "ValueMismatch"),
        ("x : Type.{2} := nat", "ValueMismatch"),
        ("x u : Type.{u} := nat", "ValueMismatch"),
        ("x : nat := succ yes", "ArgumentMismatch"),
        ("x : nat := (λ (unused : nat), zero) yes", "ArgumentMismatch"),
        ("x : nat := zero zero", "FunctionExpected"),
        ("x : zero := zero", "TypeExpected"),
        ("x : Type.{1} := nat → zero", "TypeExpected"),
        ("x : nat → nat := λ (y : zero), zero", "TypeExpected"),
        ("x : nat := #0", "NotClosed"),
        ("x : nat → nat := λ (y : nat), #1", "NotClosed"),
        ("x : nat := missing", "UnknownConstant"),
        ("x : nat := x", "UnknownConstant"),
        ("x : x := zero", "UnknownConstant"),
        ("zero : nat := zero", "AlreadyDeclared"),
        ("x : nat := zero.{1}", "WrongLevelCount"),
        ("x : Prop := eq nat zero zero", "WrongLevelCount"),
        ("x u u : nat := zero", "DuplicateLevelParam"),
        ("x : Type.{u + 1} := Type.{u}", "UndeclaredLevel"),
        ("x u : nat := (λ (A : Type.{v + 1}), zero) Type.{v}", "UndeclaredLevel"),
        ("x : Type.{g_other + 1} := Type.{g_other}", "UndeclaredLevel"),
    ] {
        assert_rejected(world.define(definition), reason);
    }
    world.define("x : Type.{g_declared + 1} := Type.{g_declared}").unwrap();
}

#[test]
fn rejects_a_proposal_that_was_a_projection_only_where_it_was_made() {
    let (mut made_in, mut checked_in) = (World::new(Mode::Standard), World::new(Mode::Standard));
    made_in.family(0, "box : Type.{1} | mk : nat → box").unwrap();
    checked_in.axioms(&["box : Type.{1}", "box.rec u : Π (C : box → Type.{u}), (nat → nat) → box → nat"]);
    let (head, value) =
        ("open : box → nat", "λ (b : box), box.rec.{1} (λ (b : box), nat) (λ (n : nat), n) b");
    made_in.define(&format!("{head} := {value}")).unwrap();
    let check = |world: &mut World, name| {
        let proposal = made_in.get(name);
        world.add(|arena, env| check_proposal(arena, env, proposal).map(|_| Vec::new()))
    };
    assert_rejected(check(&mut checked_in, "open"), "did not propose");
    assert_rejected(check(&mut checked_in, "box"), "did not propose");
    checked_in.define(&format!("{head} := {value}")).unwrap();
}

#[test]
fn rejects_free_variables_metavariables_and_marks() {
    let mut world = World::new(Mode::Standard);
    for kind in 0..4 {
        let verdict = world.add(|arena, env| {
            let (nat, zero) = (term(arena, "nat"), term(arena, "zero"));
            let hole = arena.level(LevelKind::Meta(elab_kernel::LevelMetaId(0)));
            let value = [
                arena.fresh_local(name!("n"), nat, BinderInfo::Explicit),
                arena.meta(Meta { id: elab_kernel::MetaId(0), ty: nat }),
                arena.marked(Mark::Inaccessible, zero),
                arena.app(
                    arena.lambda_over(
                        &[arena.fresh_local(
                            name!("A"),
                            arena.sort(arena.level_succ(hole)),
                            BinderInfo::Explicit,
                        )],
                        zero,
                    ),
                    arena.sort(hole),
                ),
            ][kind];
            Ok(vec![check_definition(arena, env, &signature(arena, "x : nat"), value)?.0])
        });
        assert_rejected(verdict, "NotClosed");
    }
}

#[test]
fn an_overflowing_bound_is_never_taken_for_closed() {
    let mut world = World::new(Mode::Standard);
    for index in [u32::MAX - 1, u32::MAX] {
        assert_rejected(world.define(&format!("x : nat → nat := λ (y : nat), #{index}")), "NotClosed");
    }
    Arena::with(TermBounds::On, |arena| assert!(arena.lift(arena.var(u32::MAX - 1), 2).has_loose_vars()));
}

#[test]
fn a_theorem_cannot_prove_itself() {
    let mut world = World::new(Mode::Standard);
    let prove_by_itself = |world: &mut World| {
        world.add(|arena, env| {
            let statement = match env.find(name!("t")) {
                Some(statement) => statement,
                None => check_statement(arena, env, &signature(arena, "t : P"))?.0,
            };
            check_proof(arena, env, statement, term(arena, "t")).map(|_| Vec::new())
        })
    };
    assert_rejected(prove_by_itself(&mut world), "UnknownConstant");
    world.add(|arena, env| Ok(vec![check_statement(arena, env, &signature(arena, "t : P"))?.0])).unwrap();
    assert_rejected(prove_by_itself(&mut world), "AlreadyDeclared");
}

#[test]
fn only_the_standard_mode_is_impredicative() {
    let definition = "x : Prop := Π (A : Prop), A";
    World::new(Mode::Standard).define(definition).unwrap();
    assert_rejected(World::new(Mode::Hott).define(definition), "ValueMismatch");
}

#[test]
fn a_proposed_statement_gets_a_receipt_only_if_it_is_a_type() {
    let mut world = World::new(Mode::Standard);
    let mut state = |text: &str| {
        world.add(|arena, env| {
            let receipt = check_proposal(arena, env, propose_statement(env, &signature(arena, text))?)?;
            assert_eq!(receipt, check_statement(arena, env, &signature(arena, text))?.1);
            Ok(Vec::new())
        })
    };
    state("t : eq.{1} nat zero zero").unwrap();
    assert_rejected(state("t : zero"), "TypeExpected");
    assert_rejected(state("t : eq.{1} nat zero yes"), "ArgumentMismatch");
    assert_rejected(state("t : eq.{1} nat zero #0"), "NotClosed");
    assert_rejected(state("p : P"), "AlreadyDeclared");
}

#[test]
fn the_variables_of_different_binders_are_never_confused() {
    let mut world = World::new(Mode::Standard);
    world.axioms(&["both : (nat → nat) → (bool → bool) → nat", "Q : (nat → nat → nat) → Prop"]);
    world.axioms(&["left : Q (λ (a : nat), λ (b : nat), a)"]);
    world.define("fine : nat := both (λ (a : nat), succ a) (λ (a : bool), a)").unwrap();
    for (definition, reason) in [
        (
            "x : nat := both (λ (a : nat), succ a) (λ (a : bool), (λ (n : nat), yes) (succ a))",
            "ArgumentMismatch",
        ),
        ("x : Q (λ (a : nat), λ (b : nat), b) := left", "ValueMismatch"),
        ("x : bool → nat := λ (a : nat), a", "ValueMismatch"),
        ("x : nat → bool → nat := λ (a : nat), λ (b : bool), b", "ValueMismatch"),
        (
            "x : Π (a : nat) (b : nat), eq.{1} nat a b := λ (a : nat), λ (b : nat), refl.{1} nat a",
            "ValueMismatch",
        ),
        ("x : Π (a : nat), Q (λ (b : nat), λ (c : nat), a) := λ (a : nat), left", "ValueMismatch"),
    ] {
        assert_rejected(world.define(definition), reason);
    }
}
