example (p q : Prop) (hp : p) (hq : q) : ∃ r : Prop, r ∧ r = p :=
by eapply exists.intro; apply and.intro; eassumption; reflexivity --! after: q = p

example : true := by append skip id --! before: unknown tactic --! after: was valid until 2016-02-24

definition tactic.append (a b : tactic) : tactic := tactic.builtin
definition tactic.interleave (a b : tactic) : tactic := tactic.builtin
example (p q : Prop) (h : q) : p ∨ q := by (append left right); exact h --! after: no built-in tactic

-- The second result is the first of `apply`, where `append` would give the second of `constructor`.
inductive three (p q r : Prop) : Prop := a : p → three p q r | b : q → three p q r | c : r → three p q r
example (p q r : Prop) (h : r) : three p q r :=
by (at_most (interleave constructor (apply three.c)) 2); exact h --! after: no built-in tactic
example (p q r : Prop) (h : r) : three p q r :=
by (at_most (append constructor (apply three.c)) 2); exact h --! before: type --! after: no built-in tactic
