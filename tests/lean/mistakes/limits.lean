-- A search that runs out of steps gives no other reason: each of these passes without the option.
import data.nat
open nat eq.ops
set_option unifier.max_steps 40

example (x y z : nat) : (x + y) * z + x * y = z * (x + y) + x * y :=
calc (x + y) * z + x * y = z * (x + y) + x * y : {mul.comm (x + y) z}

set_option unifier.max_steps 300
example (x y z : nat) : (x + y) * z + (x + y) * x = z * (x + y) + x * (x + y) :=
calc (x + y) * z + (x + y) * x = z * (x + y) + (x + y) * x : {mul.comm (x + y) z}
  ... = z * (x + y) + x * (x + y) : {mul.comm (x + y) x}

example (x y : nat) : x + y = y + x := by with_options [unifier.max_steps 2] (apply nat.add_comm (x + 0) (y + 0))
