-- `simp` takes the hypotheses oldest first, so an earlier equation rewrites the later hypotheses.
open nat
example (g : ℕ → ℕ) (P : ℕ → Prop) (a b : ℕ) (e : g a = g b) (h : P (g a)) : P (g b) :=
by simp
