constants (f g : nat → nat)
axiom undo [simp] (n : nat) : g (f n) = n

-- The left side occurs nowhere, but the smallest pattern, `f n`, does.
example (a b : nat) (h : f a = f b) : a = b := by inst_simp --! after: no proof
