-- HoTT mode has a search of its own, which names a looping instance too.
structure sized [class] (A : Type) := (size : nat)
definition again [instance] {A : Type} [s : sized A] : sized A := s
check sized.size bool

-- A universe is shown with its level when that is the difference.
definition small.{v} : Type.{v} := by exact bool
