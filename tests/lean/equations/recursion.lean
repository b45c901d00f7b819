-- Structural recursion over mutual types, and through fields that are functions.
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

inductive grove := bare : grove | plant : shrub → grove → grove
with shrub := branch : grove → shrub

definition grove_depth : grove → nat
with shrub_depth : shrub → nat
| grove_depth grove.bare        := zero
| grove_depth (grove.plant s g) := shrub_depth s
| shrub_depth (shrub.branch g)  := succ (grove_depth g)
example (g : grove) : shrub_depth (shrub.branch g) = succ (grove_depth g) := rfl

inductive ordinal := least : ordinal | limit : (nat → ordinal) → ordinal

definition first_path : ordinal → nat
| ordinal.least     := zero
| (ordinal.limit f) := succ (first_path (f zero))
example : first_path (ordinal.limit (λ n, ordinal.least)) = succ zero := rfl

theorem by_induction : ordinal → true
| ordinal.least     := true.intro
| (ordinal.limit f) := by_induction (f zero)

-- Every function of the group takes the parameters as the first does.
definition grove_start {A : Type} (a : A) : grove → A
with shrub_start : shrub → A
| grove_start grove.bare        := a
| grove_start (grove.plant s g) := shrub_start s
| shrub_start (shrub.branch g)  := grove_start g
example : shrub_start zero (shrub.branch grove.bare) = zero := rfl
