open nat

-- A parenthesis is not closed.
definition a1 : ℕ := (1 + 2
-- `=` in place of `:=`.
definition a2 : ℕ = 3
example : ℕ := 1
-- Lean 3's keyword.
def a3 : ℕ := 3
-- An arrow in place of the comma.
definition a4 : ℕ → ℕ := λ x => x
-- An operand is missing.
definition a5 : ℕ := 1 +
-- A keyword as a name.
definition from : ℕ := 1
-- `else` is missing.
definition a6 : ℕ := if true then 1
-- `from` is missing.
theorem a7 : true := have h : true, trivial, h
-- A comma is missing between tactics.
theorem a8 (p : Prop) : p → p := begin intro h exact h end
-- `end` is missing.
theorem a9 : true := begin exact trivial
-- A theorem has no statement or proof.
theorem a10
-- A character that Lean does not know.
definition a11 : ℕ := 1 § 2
-- An attribute that does not exist.
definition a12 [reduceable] : ℕ := 1
-- A notation without a precedence.
infix ` +++ ` := nat.add
example : ℕ := 1
-- A comment is not closed.
/- the rest
