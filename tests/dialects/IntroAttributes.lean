definition elim (n : nat) := n
example (n : nat) : elim n = n := by esimp [elim] --! after: attribute

theorem obvious [backward] : true := trivial --! after: [backward] was valid until 2015-12-07
