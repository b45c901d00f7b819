-- Congruence closure, e-matching and search.
import .magma
open nat
constants (f : nat → nat) (p q : nat → Prop) (r : nat → nat → Prop) (box : nat → Type₁)
constant wrap : Π n, box n → box (f n)

section
  set_option blast.strategy "cc"
  example (a : nat) : f (f (f a)) = a → f (f (f (f (f a)))) = a → f a = a := by blast
  example (a b c : nat) : f a = succ b → f a = succ c → p b → p c := by blast
  example (m n : nat) (x : box m) (y : box n) : m = n → x == y → wrap m x == wrap n y := by blast
  example (a b c : nat) : b = c → (a = b ↔ c = a) := by blast
  example (A B C D : Prop) : (A → B → C ∨ D) → A → ¬ C → ¬ D → ¬ B := by blast
end

-- The hints let associativity fire from right to left.
example {M : Type} [invertible M] (x y : M) : x⁻¹ * (x * y) = y := by inst_simp

axiom chain : ∀ a b c, r a b → r b c → r a c
section
  set_option blast.strategy "ematch"
  local attribute chain [forward]
  -- It needs a multi-pattern.
  example (a b c d : nat) : r a b → r b c → r c d → r a d := by blast
  example (g : nat → nat) (h : ∀ n, g (f n) = n) (a b : nat) : f a = f b → a = b := by blast
end

example (A B C : Prop) : A ∧ (B ∨ C) → (A ∧ B) ∨ (A ∧ C) := by blast
example : (∃ n, p n ∧ q n) → ∃ n, q n := by blast
-- The first witness for `p` is the wrong one.
example (a b c : nat) : p a → p b → p c → q b → ∃ n, p n ∧ q n := by blast

axiom lifts : ∀ n, p n → p (f n)
attribute lifts [intro]
example (a : nat) : p a → p (f (f a)) := by grind

-- Each case proves the same congruence from its own hypothesis.
example (a b c : nat) : (f a = f b ∧ p c) ∨ (f a = f b ∧ q c) → f (f a) = f (f b) := by grind

-- No lemma gives the witness by unification, so the variables in scope are tried.
example (flag other : bool) : subtype (λ b, b = other ↔ true) := by blast
