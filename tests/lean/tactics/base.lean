-- The least that the tactic tests need: equality, connectives, numbers, and the tactics' names.
prelude
notation `Prop` := Type.{0}
inductive poly_unit.{l} : Type.{l} := star : poly_unit
inductive true : Prop := intro : true
inductive false : Prop
inductive eq {A : Type} (a : A) : A → Prop := refl : eq a a
inductive heq {A : Type} (a : A) : Π {B : Type}, B → Prop := refl : heq a a
inductive prod (A B : Type) := mk : A → B → prod A B
definition prod.pr1 [reducible] [unfold 3] {A B : Type} (p : prod A B) : A := prod.rec (λ a b, a) p
definition prod.pr2 [reducible] [unfold 3] {A B : Type} (p : prod A B) : B := prod.rec (λ a b, b) p
inductive and (a b : Prop) : Prop := intro : a → b → and a b
definition and.elim_left {a b : Prop} (h : and a b) : a := and.rec (λ x y, x) h
definition and.elim_right {a b : Prop} (h : and a b) : b := and.rec (λ x y, y) h
inductive or (a b : Prop) : Prop := inl {} : a → or a b | inr {} : b → or a b
inductive Exists {A : Type} (P : A → Prop) : Prop := intro : Π a, P a → Exists P
inductive pos_num := one | bit1 : pos_num → pos_num | bit0 : pos_num → pos_num
inductive num := zero | pos : pos_num → num
inductive option (A : Type) := none {} : option A | some : A → option A
inductive nat := zero | succ : nat → nat
infix ` = `:50 := eq
reserve infixl ` - `:65
reserve infixl ` * `:70

definition not (a : Prop) := a → false
definition absurd {a : Prop} {b : Type} (yes : a) (no : not a) : b := false.rec b (no yes)
theorem eq.symm {A : Type} {a b : A} (h : a = b) : b = a := eq.rec (eq.refl a) h
theorem eq.trans {A : Type} {a b c : A} (h : a = b) (k : b = c) : a = c := eq.rec h k
theorem eq.drec.{u v} {A : Type.{v}} {a : A} {C : Π b, a = b → Type.{u}} (base : C a (eq.refl a)) {b : A}
  (h : a = b) : C b h :=
@eq.rec A a (λ b, Π k : a = b, C b k) (λ k, base) b h h
axiom eq_of_heq {A : Type} {a b : A} (h : heq a b) : a = b
attribute eq.refl [refl]
attribute eq.symm [symm]
attribute eq.trans [trans]

inductive tactic := builtin
namespace tactic
  inductive expr := builtin
  inductive expr_list := nil | cons : expr → expr_list → expr_list
  definition identifier := expr
  definition location := expr
  definition with_expr := expr
  definition using_expr := expr
  definition identifier_list := expr_list
  definition opt_identifier_list := expr_list
  definition none_expr : expr := expr.builtin

  definition and_then (a b : tactic) : tactic := builtin
  definition or_else (a b : tactic) : tactic := builtin
  definition repeat (t : tactic) : tactic := builtin
  definition all_goals (t : tactic) : tactic := builtin
  definition fixpoint (f : tactic → tactic) : tactic := builtin
  definition at_most (t : tactic) (k : num) : tactic := builtin
  definition discard (t : tactic) (k : num) : tactic := builtin
  definition focus_at (t : tactic) (k : num) : tactic := builtin
  definition try_for (t : tactic) (k : num) : tactic := builtin
  definition rotate_left (k : num) : tactic := builtin
  definition constructor (k : option num) : tactic := builtin
  definition apply (e : expr) : tactic := builtin
  definition fapply (e : expr) : tactic := builtin
  definition exact (e : expr) : tactic := builtin
  definition refine (e : expr) : tactic := builtin
  definition change (e : expr) : tactic := builtin
  definition existsi (e : expr) : tactic := builtin
  definition transitivity (e : expr) : tactic := builtin
  definition intro (names : opt_identifier_list) : tactic := builtin
  definition intros (names : opt_identifier_list) : tactic := builtin
  definition revert (names : identifier_list) : tactic := builtin
  definition clear (names : identifier_list) : tactic := builtin
  definition subst (names : identifier_list) : tactic := builtin
  definition rename (old new : identifier) : tactic := builtin
  definition generalize_tac (e : expr) (name : identifier) : tactic := builtin
  definition assert_hypothesis (name : identifier) (e : expr) : tactic := builtin
  definition note_tac (name : identifier) (e : expr) : tactic := builtin
  definition cases (e : expr) (names : opt_identifier_list) : tactic := builtin
  definition injection (e : expr) (names : opt_identifier_list) : tactic := builtin
  definition induction (e : expr) (recursor : using_expr) (names : opt_identifier_list) : tactic := builtin
  definition rewrite_tac (steps : expr_list) : tactic := builtin
  definition xrewrite_tac (steps : expr_list) : tactic := builtin
  definition krewrite_tac (steps : expr_list) : tactic := builtin
  definition replace (old : expr) (new : with_expr) (place : location) : tactic := builtin
  definition with_options_tac (settings : expr) (t : tactic) : tactic := builtin
  definition with_attributes_tac (attributes : expr) (names : identifier_list) (t : tactic) : tactic := builtin
  definition id : tactic := builtin
  definition fail : tactic := builtin
  definition now : tactic := builtin
  definition state : tactic := builtin
  definition assumption : tactic := builtin
  definition contradiction : tactic := builtin
  definition exfalso : tactic := builtin
  definition congruence : tactic := builtin
  definition substvars : tactic := builtin
  definition reflexivity : tactic := builtin
  definition symmetry : tactic := builtin
  definition split : tactic := builtin
  definition left : tactic := builtin
  definition right : tactic := builtin
end tactic
tactic_infixl `;`:15 := tactic.and_then
tactic_notation `(` a `|` b `)` := tactic.or_else a b

notation `once` := num.pos pos_num.one
open nat
definition plus : nat → nat → nat
| m zero     := m
| m (succ n) := succ (plus m n)
infixl ` + `:65 := plus
