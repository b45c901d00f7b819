-- Section 2.2 of the paper: the motives of substitutions and inductions are inferred.
import data.nat
open nat eq.ops

namespace paper
  local infixl ` mod `:70 := _root_.mod

  theorem mul_mod_mul_left {z : ℕ} (x y : ℕ) (zpos : z > 0) : (z * x) mod (z * y) = z * (x mod y) :=
  nat.mul_mod_mul_left z x y

  -- Each `▸` has to find the one product that it turns around. The paper leaves out `zpos`.
  theorem mul_mod_mul_right (x z y : ℕ) (zpos : z > 0) : (x * z) mod (y * z) = (x mod y) * z :=
  !mul.comm ▸ !mul.comm ▸ !mul.comm ▸ mul_mod_mul_left x y zpos

  -- The inner induction's hypothesis is stated as it is used, and the omitted step is filled in.
  theorem add.comm (n m : ℕ) : n + m = m + n :=
  nat.induction_on m
    (nat.induction_on n rfl
      (take n, assume IH : n = 0 + n,
        show succ n = succ (0 + n), from IH ▸ rfl))
    (take m, assume IH : n + m = m + n,
      show succ (n + m) = succ m + n, from !succ_add⁻¹ ▸ IH ▸ rfl)
end paper
