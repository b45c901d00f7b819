-- Parents share fields of one name, may rename them, and give coercions or instances.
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

structure pointed [class] (A : Type) := (point : A)
structure stepping [class] (A : Type) extends pointed A := (step : A → A)
structure resting [class] (A : Type) extends whole : pointed A := (rests : point = @pointed.point A whole)
structure both [class] (A : Type) extends stepping A, resting A
structure twice (A : Type) extends pointed A renaming point → first, private pointed A renaming point → second

definition counting [instance] : both nat := both.mk zero succ rfl
example : stepping.step (pointed.point nat) = succ zero := rfl
example : @pointed.point nat (twice.mk zero (succ zero)) = zero := rfl
example : @pointed.point nat (twice.to_pointed_2 (twice.mk zero (succ zero))) = succ zero := rfl

-- A field may settle a level that the header leaves open.
structure alike (A B : Type) := (same : A = B)
example : alike.{1} nat nat := alike.mk rfl

set_option structure.eta_thm true
set_option structure.proj_mk_thm true
structure tagged (A : Type) := tag {} :: (label : nat) (value : A)
example (t : tagged nat) : tagged.tag (tagged.label t) (tagged.value t) = t := tagged.eta t
example : tagged.value (tagged.tag zero zero) = zero := tagged.value.tag zero zero
