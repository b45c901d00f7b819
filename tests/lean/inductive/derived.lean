-- The definitions derived from an inductive type have these types, and compute.
prelude
notation `Prop` := Type.{0}
inductive poly_unit.{l} : Type.{l} := star : poly_unit
inductive true : Prop := intro : true
inductive eq {A : Type} (a : A) : A → Prop := refl : eq a a
inductive heq {A : Type} (a : A) : Π {B : Type}, B → Prop := refl : heq a a
structure prod (A B : Type) := (pr1 : A) (pr2 : B)
structure and (a b : Prop) : Prop := intro :: (elim_left : a) (elim_right : b)
infix ` = `:50 := eq
definition rfl {A : Type} {a : A} : a = a := eq.refl a
axiom eq_of_heq {A : Type} {a b : A} (h : heq a b) : a = b
theorem eq.symm {A : Type} {a b : A} (h : a = b) : b = a := eq.rec rfl h
inductive nat := zero | succ : nat → nat
open nat

inductive row (A : Type) : nat → Type :=
| empty {} : row A zero
| push : Π {n : nat}, A → row A n → row A (succ n)

example {A : Type} {n : nat} (a b : A) (r s : row A n) (h : row.push a r = row.push b s) : a = b :=
row.no_confusion h (λ (sizes : n = n) (heads : a = b) (tails : heq r s), heads)
example (P : Prop) (n : nat) (h : zero = succ n) : P := nat.no_confusion h
example : @nat.below.{1} (λ n, nat) (succ zero) = prod nat poly_unit.{1} := rfl
example : row.cases_on (row.push zero row.empty) (succ zero) (λ n a rest, a) = zero := rfl

inductive grove (A : Type) :=
| bare {} : grove A
| plant : shrub A → grove A → grove A
with shrub :=
| branch : A → grove A → shrub A

example (g : grove nat) : shrub.cases_on (shrub.branch zero g) (λ a rest, rest) = g := rfl

section
  parameter (A : Type)
  variable (start : A)
  inductive reached : A → Prop := here : reached start
  example : reached start start := reached.here start
end
example : reached nat zero zero := reached.here zero
