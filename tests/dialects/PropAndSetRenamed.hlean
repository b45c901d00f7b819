open is_trunc
check is_hset --! before: unknown identifier --! after: valid until 2016-02-22, and is now 'is_trunc.is_set'

abbreviation is_trunc.is_hprop := is_prop
constant is_trunc.is_hprop.elim {A : Type} [t : is_prop A] (x y : A) : x = y
definition same (f : empty → nat) (p q : empty) : f p = f q := by congruence
print axioms same --! before: is_hprop.elim --! after: (none)
