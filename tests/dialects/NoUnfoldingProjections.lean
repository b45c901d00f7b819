structure box := (content : nat)
example (n : nat) : box.content (box.mk n) = n := by unfold box.content --! after: was valid until 2016-03-28
example (n : nat) : box.content (box.mk n) = n := by esimp [box.content] --! after: was valid until 2016-03-28
example (n : nat) : box.content (box.mk n) = n := by rewrite ↑box.content --! after: was valid until 2016-03-28
