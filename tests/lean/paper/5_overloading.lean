-- Section 2.5 of the paper: the types of the arguments choose among overloaded notations.
import data.list data.tuple
open list tuple

variables (A : Type) (m n : ℕ)
variables (v : tuple A m) (w : tuple A n) (s t : list A)

check s ++ t
check v ++ w

-- `#` chooses by namespace where the types are open. The paper has `+` and `tuples` for `++` and `tuple`.
check λ x y, (#list x ++ y : list A)
check λ (x : tuple A m) (y : tuple A n), (#tuple x ++ y)
