-- HoTT's class resolution remembers the subgoals that have no solution, and only those.
open nat

structure rung [class] (A : Type) (n : ℕ) := (height : ℕ)
structure top [class] (A : Type) := (height : ℕ)

definition by_left [instance] (A : Type) (n : ℕ) [r : rung A n] : rung A (succ n) := rung.mk _ _ 0
definition by_right [instance] (A : Type) (n : ℕ) [r : rung A n] : rung A (succ n) := rung.mk _ _ 0

abbreviation up4 (n : ℕ) := succ (succ (succ (succ n)))

definition by_lift [instance] (A : Type) : top A := top.mk _ 1
-- It is tried first, and there are 2²⁴ ways down to the missing `rung A zero`.
definition by_ladder [instance] (A : Type) [r : rung A (up4 (up4 (up4 (up4 (up4 (up4 zero))))))] : top A :=
top.mk _ 2

example : top.height ℕ = 1 := rfl

structure key [class] := (number : ℕ)
structure ticket [class] := (number : ℕ)
structure entry [class] := (door : ℕ)

definition spare_key [instance] : key := key.mk 0
definition by_back_door [instance] [k : key] : entry := entry.mk 1
-- `key` is solved twice here, and each time given up for want of a ticket.
definition by_side_door [instance] [k : key] [t : ticket] : entry := entry.mk 2
definition by_front_door [instance] [k : key] [t : ticket] : entry := entry.mk 3

example : entry.door = 1 := rfl

-- An instance counts with its reducible definitions unfolded, and with the `Π` that they hide opened.
structure small [class] (A : Type) := (bound : ℕ)
definition all_small [reducible] (B : ℕ → Type) := Π n, small (B n)
definition square [reducible] (A : Type) := A × A
constant row : ℕ → Type₀
definition rows_are_small [instance] : all_small row := λ n, small.mk _ n
definition square_is_small [instance] (A : Type) [s : small A] : small (square A) := small.mk _ 7

example : small.bound (row 3) = 3 := rfl
example : small.bound (row 3 × row 3) = 7 := rfl
