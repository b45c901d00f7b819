definition tactic.notetac (name : tactic.identifier) (value : tactic.expr) : tactic := tactic.builtin
example : true := begin notetac h trivial, exact h end --! after: no built-in tactic
