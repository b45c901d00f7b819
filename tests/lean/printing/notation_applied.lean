-- A notation is still used when its term is applied to more arguments.
open function
variables (u v : nat → nat) (n : nat)
check (u ∘ v) n
