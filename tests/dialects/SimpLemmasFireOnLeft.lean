constants (f g : nat → nat)
axiom undo (n : nat) : g (f n) = n
attribute undo [simp]

-- The left side occurs nowhere, but the smallest pattern, `f n`, does.
example (a b : nat) (h : f a = f b) : a = b := by inst_simp --! after: no proof
