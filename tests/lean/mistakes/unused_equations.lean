-- An equation that no input reaches gets advice, once.
open nat
inductive coin := heads | tails

definition worth : coin → nat
| heads := 5
| tails := 7

definition count_down : nat → nat
| 0 := 0
| (succ n) := count_down n
| 1 := 1

definition flipped (c : coin) : coin :=
match c with
| coin.heads := coin.tails
| coin.tails := coin.heads
| other := other
end

namespace first definition wrap (n : nat) : nat := n end first
namespace second definition wrap (n : nat) : bool := bool.tt end second
open first second
definition wrapped (c : coin) : nat := wrap (match c with any := zero | coin.heads := zero end)
definition wrapped_too (c : coin) : bool := wrap (match c with any := zero | coin.heads := zero end)

-- Equations that overlap are all used.
definition either_zero : nat → nat → bool
| 0 n := bool.tt
| m 0 := bool.tt
| m n := bool.ff
