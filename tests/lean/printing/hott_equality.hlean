-- A notation that shows an implicit argument (`x = y :> A`) is not used for printing while that argument is hidden.
open eq
variables (A : Type) (a b : A) (p q : a = b) (f : A → A)
check p
check p = q
check f = λ x, x
