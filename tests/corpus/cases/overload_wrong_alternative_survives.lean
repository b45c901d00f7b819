-- An overload is dropped when its constraints fail. Here natural_transformation.mk (coerced to a function) fails because a bound variable would escape, so gadget.mk is taken.
import algebra.category
open natural_transformation
structure gadget := (probe : (unit → nat) → nat) (keep : nat → nat → nat) (up down : nat → nat)
open gadget
example : gadget := mk (λ g, g unit.star) (λ m n, m) (λ n, n) (λ n, n)
