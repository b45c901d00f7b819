definition tactic.lettac (name : tactic.identifier) (value : tactic.expr) : tactic := tactic.builtin
example : true := begin let n := nat.zero, revert n, intro m, exact trivial end --! after: no hypothesis
example : nat.zero = nat.zero := begin let n := nat.zero, exact eq.refl n end --! before: type
definition note := nat.zero --! after: expected an identifier
