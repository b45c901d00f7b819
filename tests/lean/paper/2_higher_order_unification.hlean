-- Section 2.2 of the paper: the motives of path inductions are inferred, here two at once.
open eq

variables {A : Type} {x y z t : A}

definition concat_assoc (p : x = y) (q : y = z) (r : z = t) : p ⬝ (q ⬝ r) = (p ⬝ q) ⬝ r :=
eq.rec_on r (eq.rec_on q idp)
