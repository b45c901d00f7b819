-- A constant keeps its full name in a goal when a hypothesis has its short name.
open nat
example (pred : nat) : nat.pred pred = pred := begin state, exact sorry end
