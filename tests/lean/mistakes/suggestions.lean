import data.nat algebra.group

-- `_` and `.` are easily taken for each other.
check add_com
check mul_assoc_
check nat.succ_ne_zer

-- The present and the opened namespaces come first.
inductive direction := north | south
namespace direction
  check rec_on
end direction
section
  open direction
  check cases_on
  check nroth
end
check south

-- A tactic gets the same hints, and those for its hypotheses.
theorem swap_sides {p q : Prop} (h : p ∧ q) : q ∧ p := and.intro (and.right h) (and.left h)
example (p q : Prop) (h : p ∧ q) : q ∧ p := by exact swap_side h
example (a b : nat) : a + b = b + a := by rewrite add_com
example (p : Prop) : p → p := begin intro premise_, exact premis_ end

section
  variables (p : Prop) (evidence : p) (n : nat)
  example : p := by apply evidence
  example : true := by cases n
  example : true := by revert evidence
  include evidence
  example : p := begin clear evidence, exact evidence end
  example : p := by evidence
end
example (p : Prop) (h : p) : p := begin revert h, exact h end
example : true := by exact evidence
example (h : true) : true := by exact (by asumption)
open nat (succ_ne_zer)
