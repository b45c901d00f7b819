-- Section 2.6 of the paper: coercions between families of types, to sorts, and to functions.
import data.int algebra.bundled algebra.category
open int category functor

example (n : ℕ) (i : ℤ) : i + n = i + of_nat n := rfl
example (G : Group) : (G → G) = (Group.carrier G → Group.carrier G) := rfl
example {C D : Category} (F : C ⇒ D) (x : C) : F x = functor.object F x := rfl
