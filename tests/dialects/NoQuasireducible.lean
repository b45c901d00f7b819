definition same (n : nat) := n
attribute same [quasireducible] --! after: [quasireducible] was valid until 2016-02-25
print [quasireducible] --! before: same --! after: [quasireducible] was valid until 2016-02-25

-- Class resolution does not see through it.
structure small [class] (n : nat) := (proof_of : true)
definition zero_small [instance] : small nat.zero := small.mk _ trivial
example : small (same nat.zero) := _ --! before: determines --! after: determines

-- The substitution that `calc` inserts does.
example (a b : nat) (f : nat → nat) (h : a = b) : f (same a) = f b := calc f (same a) = f b : h --! after: mismatch
