structure sized [class] (A : Type) := (size : nat)
structure small [class] (n : nat) := (proof_of : true)
definition zero_small [instance] : small nat.zero := small.mk _ trivial
definition bool_sized [instance] : sized bool := sized.mk bool nat.zero
example : small (sized.size bool) := _ --! before: determines
