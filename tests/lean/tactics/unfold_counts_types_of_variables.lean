-- The type of a variable that stands in the goal has numbered occurrences too.
definition small (n : nat) := n = nat.zero
constant next : Π n, small n → nat

example (n : nat) (h : small n) (e : next n h = nat.zero) : small (next n h) :=
begin unfold small at {2}, assumption end

example (n : nat) (h : small n) (e : small (next n h)) : small (next n h) :=
begin unfold small at {1}, exact e end
