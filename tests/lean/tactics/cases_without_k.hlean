-- HoTT mode: case analysis may not assume that a loop is trivial.
prelude
inductive poly_unit.{l} : Type.{l} := star : poly_unit
inductive eq.{l} {A : Type.{l}} (a : A) : A → Type.{l} := refl : eq a a
structure lift.{u v} (A : Type.{u}) : Type.{max u v} := up :: (down : A)
inductive prod (A B : Type) := mk : A → B → prod A B
definition prod.pr1 {A B : Type} (p : prod A B) : A := prod.rec (λ a b, a) p
definition prod.pr2 {A B : Type} (p : prod A B) : B := prod.rec (λ a b, b) p
inductive nat := zero | succ : nat → nat
infix ` = `:50 := eq
definition eq.symm {A : Type} {a b : A} (p : a = b) : b = a := eq.rec (eq.refl a) p

inductive tactic := builtin
namespace tactic
  inductive expr := builtin
  inductive expr_list := nil | cons : expr → expr_list → expr_list
  definition opt_identifier_list := expr_list
  definition and_then (a b : tactic) : tactic := builtin
  definition or_else (a b : tactic) : tactic := builtin
  definition repeat (t : tactic) : tactic := builtin
  definition id : tactic := builtin
  definition exact (e : expr) : tactic := builtin
  definition cases (e : expr) (names : opt_identifier_list) : tactic := builtin
  definition rewrite_tac (steps : expr_list) : tactic := builtin
end tactic
open nat

example {A : Type} {a b : A} (p : a = b) : eq.symm (eq.symm p) = p := begin cases p, exact eq.refl _ end
example {A : Type} {P : A → Type} {a b : A} (p : a = b) (x : P b) : P a := begin rewrite p, exact x end
example {A : Type} {n : nat} (p : succ n = zero) : A := by cases p
example {A : Type} {a : A} (p : a = a) : p = eq.refl a := begin cases p end
