-- Section 2.3 of the paper: unification respects computation.
open nat

example (x y : ℕ) : (λ z, z + y) x = x + y := rfl
example (x y : ℕ) : prod.pr1 (x, y) = x := rfl
example : 2 + 2 = (4 : ℕ) := rfl
example (x y : ℕ) (h : x - y = 0) : (x - y) + 0 = 0 := h
