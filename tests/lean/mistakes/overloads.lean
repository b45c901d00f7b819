-- A value with two coercions to functions is a function, whatever else is wrong.
structure lookup := (at_index : nat → bool) (at_flag : bool → bool)
attribute lookup.at_index lookup.at_flag [coercion]
variable table : lookup
variable entry : table nat.zero
definition as_number : nat := table bool.tt
check table unit.star

namespace one definition next (n : nat) := nat.succ n end one
namespace two definition next (n : nat) := nat.succ (nat.succ n) end two
open one two

-- A fault that has nothing to do with the choice is reported as it is.
check next (nat.succ bool.tt)
variable element : next nat.zero

-- `unfold` takes the first meaning, and says so.
example (n : nat) : one.next n = nat.succ n := by unfold next
example (n : nat) (h : one.next n = n) : true := by rewrite ↑next at h
example (n : nat) : one.next n = nat.succ n := by unfold one.next at {2}
