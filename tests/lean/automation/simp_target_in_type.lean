-- `simp` also rewrites a target that is no proposition (with `=` and eq.mpr), and then closes it by a [refl] rule or a hypothesis.
open nat
inductive same {A : Type} (a : A) : A → Type := intro : same a a
attribute same.intro [refl]
constant shrink : ℕ → ℕ
axiom shrink_zero : shrink 0 = 0
attribute shrink_zero [simp]
definition by_refl_rule : same (shrink (shrink 0)) 0 := by simp
definition by_hypothesis (P : ℕ → Type) (h : P 0) : P (shrink 0) := by simp
