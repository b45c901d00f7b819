-- A hole that would get a value of the wrong type is shown with that value, and no type is shown against itself.
definition proof_of {statement : Prop} (evidence : statement) := evidence
check proof_of bool.tt
check (λ {statement : Prop} (evidence : statement), evidence) bool.tt

-- Data out of a proof: the motive is in Prop.
definition which (p q : Prop) (either : p ∨ q) : nat := or.cases_on either (λ hp, nat.zero) (λ hq, nat.zero)
definition witness (h : ∃ b : bool, b = b) : bool := exists.elim h (λ b same, b)
definition copy (n : nat) : nat := nat.induction_on n nat.zero (λ m r, nat.succ r)
example (p q : Prop) (either : p ∨ q) : bool := by exact or.elim either (λ hp, bool.tt) (λ hq, bool.ff)

-- An argument that is plainly wrong is still the one that is blamed.
check (λ n : nat, bool.tt) bool.ff

-- Types that differ only in a hidden argument show it.
example (a b : nat) : a = b := by transitivity bool.tt
