open nat

structure positive := (value : ℕ) (is_positive : zero < value)
definition one_is_positive : zero < succ zero := dec_trivial

-- The data is reduced, and the proof is left as it is.
eval positive.mk (pred 2) one_is_positive
