-- The first hole is to be filled from a hypothesis. The search tries `q` while the instance for its `twist` is still
-- unknown, and must not make one up that fits.
open nat is_trunc

structure has_twist [class] (A : Type) := (twist : A → A)
open has_twist
definition nat_has_twist [instance] : has_twist ℕ := has_twist.mk succ

constant F : ℕ → Type₀
constant G : ℕ → ℕ
constant both {n : ℕ} (p : is_contr (F (G n))) (q : is_contr (F (twist n))) : F n

definition from_hypotheses (n : ℕ) (p : is_contr (F (G n))) (q : is_contr (F (twist n))) : F n := both _ _
