-- Class resolution remembers the subgoals that have no solution, and only those.
open nat

structure rung [class] (n : ℕ) := (height : ℕ)
structure top [class] := (height : ℕ)

definition by_left [instance] (n : ℕ) [r : rung n] : rung (succ n) := rung.mk _ 0
definition by_right [instance] (n : ℕ) [r : rung n] : rung (succ n) := rung.mk _ 0

abbreviation up4 (n : ℕ) := succ (succ (succ (succ n)))

definition by_lift [instance] : top := top.mk 1
-- It is tried first, and there are 2²⁴ ways down to the missing `rung zero`.
definition by_ladder [instance] [r : rung (up4 (up4 (up4 (up4 (up4 (up4 zero))))))] : top := top.mk 2

example : top.height = 1 := rfl

structure key [class] := (number : ℕ)
structure ticket [class] := (number : ℕ)
structure entry [class] := (door : ℕ)

definition spare_key [instance] : key := key.mk 0
definition by_back_door [instance] [k : key] : entry := entry.mk 1
-- `key` is solved here, and then given up for want of a ticket.
definition by_front_door [instance] [k : key] [t : ticket] : entry := entry.mk 2

example : entry.door = 1 := rfl
