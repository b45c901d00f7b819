-- A search that goes too deep names the instances that repeat.
structure sized [class] (A : Type) := (size : nat)
section
  definition again {A : Type} [s : sized A] : sized A := s
  local attribute again [instance]
  check sized.size bool
end

structure weighed [class] (A : Type) := (weight : nat)
definition by_weight [instance] {A : Type} [w : weighed A] : sized A := sized.mk A (weighed.weight A)
definition by_size [instance] {A : Type} [s : sized A] : weighed A := weighed.mk A (sized.size A)
check sized.size bool

-- An instance that is found, and is not the one that the types need, is not said to be missing.
structure marked [class] (A : Type) := (mark : A)
definition usual [instance] : marked bool := marked.mk bool.tt
definition unusual : marked bool := marked.mk bool.ff
constant holds : marked bool → Prop
constant use [m : marked bool] : holds m → true
example (h : holds unusual) : true := use h
