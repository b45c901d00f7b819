-- The index of a constant family leaves no hole in the type of a pattern variable.
inductive shape (label : bool → Type) : bool → Type :=
| named : Π {b}, label b → shape label b
| bound : Π {b c}, (label b → shape label c) → shape label c

definition depth : Π {b : bool}, shape (λ b, unit) b → ℕ
| depth (shape.named _)    := 0
| depth (shape.bound body) := depth (body unit.star) + 1
