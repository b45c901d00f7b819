-- Section 2.1 of the paper: types and implicit arguments are inferred.
import data.list
open list

definition do_twice (f : ℕ → ℕ) (x : ℕ) : ℕ := f (f x)

-- The annotations that the body determines may be left out.
definition do_twice' (f) (x : ℕ) : ℕ := f (f x : ℕ)

example : do_twice nat.succ 3 = 5 := rfl

-- The braces make `A` implicit, and `@` makes it explicit again.
example : Π {A : Type}, list A → list A → list A := @append
example (k l : list ℕ) : append k l = @append ℕ k l := rfl
