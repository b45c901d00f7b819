open nat
definition same (f : ℕ → Prop) (h : f 1) : f 1 := h
definition use (f g : ℕ → Prop) (h : f 0 → g 2) : Prop := true
-- The equations between the holes are left over, and the values that the tactics then give do not meet them.
definition unchecked : Prop := by refine use _ _ (same _); repeat exact (λ n, n = 0)
definition user : Prop := unchecked
