-- Characters that a word processor or a web page puts in place of plain ones.
open nat

definition no_break : ℕ := 1
definition zero_width : ℕ := su​cc 1
definition quoted := “text”
definition primed (n' : ℕ) : ℕ := n' + ’
definition dashed : ℕ := 2 – 1
definition café : ℕ := 1
check caffè
-- The usual question remains for what may be notation.
check λ n : ℕ, nᵒᵖ

-- Any of them may be quoted, or declared as notation.
definition «thé» : ℕ := 1
postfix `é`:100 := succ
example (n : ℕ) : né = succ n := rfl
