prelude
set_option inductive.rec_on false
inductive nat : Type.{1} := zero : nat | succ : nat → nat
inductive eq {A : Type} (a : A) : A → Type.{0} := refl : eq a a
infix ` = `:50 := eq
definition double (n : nat) : nat := nat.rec nat.zero (λ m r, nat.succ (nat.succ r)) n
theorem two : double (nat.succ nat.zero) = nat.succ (nat.succ nat.zero) := eq.refl _
theorem again : nat.zero = eq.rec nat.zero (eq.refl two) := eq.refl _
