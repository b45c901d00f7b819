constant N : Type₁
constants (N_zero : has_zero N) (N_one : has_one N) (N_add : has_add N) (N_neg : has_neg N)
attribute N_zero N_one N_add N_neg [instance]
axiom algebra.neg_eq_of_add_eq_zero (a b : N) : a + b = 0 → -a = b
axiom norm_num.one_add_one : (1 : N) + 1 = 2
axiom norm_num.bin_add_zero (a : N) : a + 0 = a

example : -(0 : N) = 0 := by norm_num --! after: norm_num
