definition elim (n : nat) := n
example (n : nat) : elim n = n := by esimp [elim] --! after: attribute
