-- The simplifier. Each example needs the feature that its comment names.
import .magma
open nat
variable {M : Type}

-- Ordered rewriting, with lemmas about different classes.
example [both M] (x y z : M) : z * 1 * (y * x) = x * (1 * y) * z := by simp

-- `[light]` puts an inverse beside its argument.
section
  theorem cancels_inside [both M] (x y : M) : x * (x⁻¹ * y) = y :=
  by rewrite [-associates, commutes x, cancels, unit_left]
  local attribute cancels_inside [simp]
  local attribute inv [light 3]
  example [both M] (x y z : M) : x * y * z * x⁻¹ = z * y := by simp
end

constants (f g : nat → nat) (p q : nat → Prop)

-- Hypotheses as rules: a conjunction, a negation and a condition.
example (n : nat) (h : p n ∧ ¬ q n) (k : ∀ m, p m → f m = m) : g (f n) = g n ∨ q n := by simp

-- Substitution and injectivity.
example (m n : nat) (h : succ m = succ n) : f m = f n := by simp
example (n : nat) (h : succ n = 0) : p n := by simp

-- Under binders.
example (h : ∀ n, f n = n) : (λ n, g (f n)) = g := by simp
example (h : ∀ n, f n = n) : (∃ n, p (f n)) ↔ ∃ n, p n := by simp

-- An argument that a proof depends on.
constant pick : Π n, p n → nat
example (n : nat) (h : f n = g n) (a : p (f n)) (b : p (g n)) : pick (f n) a = pick (g n) b := by simp

-- Any two instances of `decidable` are equal.
example (c : Prop) (d e : decidable c) : @ite c d nat 0 1 = @ite c e nat 0 1 := by simp

-- A lemma follows a later change of reducibility.
definition alias (n : nat) := f n
axiom alias_zero : ∀ n, alias n = 0
attribute alias_zero [simp]
attribute alias [reducible]
example : f 3 = 0 := by simp

-- `[defeq]` lemmas unfold what is not reducible.
definition twice (n : nat) := g (g n)
definition twice.def [defeq] (n : nat) : twice n = g (g n) := rfl
example (n : nat) (h : g (g n) = g n) : twice n = g n := by simp

-- Induction.
definition copy : nat → nat
| 0        := 0
| (succ n) := succ (copy n)
theorem copy_zero [simp] : copy 0 = 0 := rfl
theorem copy_succ [simp] (n : nat) : copy (succ n) = succ (copy n) := rfl
example (n : nat) : copy n = n := by rec_inst_simp

definition flip : bool → bool := λ b, bool.rec_on b bool.tt bool.ff
theorem flip_tt [simp] : flip bool.tt = bool.ff := rfl
theorem flip_ff [simp] : flip bool.ff = bool.tt := rfl
example (b : bool) : flip (flip b) = b := by rec_simp
