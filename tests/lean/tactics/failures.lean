-- A failure is reported at its tactic, with the goal that it met.
prelude
import .base
open nat
variables {P : nat → Prop} {a b : Prop} {m n : nat}

example (h : a) : and a b := begin split, exact h end
example (h : a) : and a b := begin split, { exact h }, { apply h } end
example (h : P n) : true := begin clear n end
example (e : m = succ n) : true := begin induction e end
example (e : m = n) (h : P m) (Q : Π k, P k → Prop) : Q m h := begin rewrite e end
example (e : m = n) : P zero := begin rewrite e end
example (h : or a b) : nat := begin cases h end
example : a := by repeat id
definition not_a_recursor [recursor] (k : nat) : nat := k

-- These would succeed with more backtracking, a longer-lived attribute, or more unfolding.
example (h : b) : or a b := by at_most constructor once; assumption
example (h : b) : or a b := by (left | right); assumption
definition wrapped (p : Prop) := p
example (h : wrapped a) : a := by with_attributes wrapped [reducible] id; assumption
definition twice (k : nat) := k + k
example (e : m + m = n) : twice m = n := by rewrite e
