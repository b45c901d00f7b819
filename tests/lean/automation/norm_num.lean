-- `norm_num` computes with the lemmas in its namespace. These few suffice for small sums and products.
constant N : Type₁
constants (N_one : has_one N) (N_add : has_add N) (N_mul : has_mul N)
attribute N_one N_add N_mul [instance]

namespace norm_num
  axiom one_add_one : (1 : N) + 1 = 2
  axiom bit0_add_bit0_helper (a b t : N) : a + b = t → bit0 a + bit0 b = bit0 t
  axiom bit1_add_bit0_helper (a b t : N) : a + b = t → bit1 a + bit0 b = bit1 t
  axiom mul_one (a : N) : a * 1 = a
  axiom mul_bit0_helper (a b t : N) : a * b = t → a * bit0 b = bit0 t
end norm_num

example : (3 : N) + 2 = 5 := by norm_num
example : (2 + 2 : N) * 2 = 2 * 4 := by norm_num
example : (2 : N) + 2 = 5 := by norm_num
example (n : N) : n + 1 = 2 := by norm_num
