open nat

-- A case is missing.
definition c1 : ℕ → ℕ
| c1 zero := zero
-- The recursion does not end.
definition c2 : ℕ → ℕ
| c2 zero := zero
| c2 (succ n) := c2 (succ n)
-- Recursion without equations.
definition c3 (n : ℕ) : ℕ := c3 n

-- A constructor has too many arguments in a pattern.
definition c5 : ℕ → ℕ
| c5 zero := zero
| c5 (succ a b) := a
-- The type occurs negatively.
inductive c6 : Type.{1} := mk : (c6 → ℕ) → c6
-- A constructor makes another type.
inductive c7 := mk : ℕ → ℕ
-- A field is too large.
inductive c8 : Type.{1} := mk : Type.{1} → c8


structure point := (x y : ℕ)

-- A field is left out.
definition c10 : point := ⦃ point, x := zero ⦄
-- A field that does not exist.
definition c11 : point := ⦃ point, x := zero, y := zero, z := zero ⦄
-- An instance of what is not a class.
definition c12 [instance] : point := point.mk zero zero
-- A parameter outside a section.
parameter (c13 : ℕ)
