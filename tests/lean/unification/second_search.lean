-- The type of `a` is a hole that is soon filled. Taking the two towers apart, floor by floor, needs more steps than
-- are allowed here. Deciding the equation without the solver needs none.
open nat

definition floor (n : ℕ) : ℕ := n
definition base (n : ℕ) : ℕ := n
local notation `four ` n:max := floor (floor (floor (floor n)))
local notation `sixteen ` n:max := four (four (four (four n)))
local notation `tower ` n:max := sixteen (sixteen (sixteen (sixteen n)))

set_option unifier.max_steps 40

definition same_towers := (rfl : (λ a : ℕ, tower (base a)) = (λ a : _, tower a))
