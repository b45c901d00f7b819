prelude
inductive eq {A : Type} (a : A) : A → Type.{0} := refl : eq a a
inductive nat : Type.{1} := zero : nat | succ : nat → nat
