import data.nat
open nat

-- 0 + 1 + ... + n
definition triangle : ℕ → ℕ
| 0        := 0
| (succ n) := triangle n + succ n

example : triangle 4 = 10 := rfl

theorem twice_triangle (n : ℕ) : 2 * triangle n = n * succ n :=
begin
  induction n with k ih,
    {reflexivity},
    {exact calc
      2 * (triangle k + succ k) = 2 * triangle k + 2 * succ k : left_distrib
                            ... = k * succ k + 2 * succ k     : ih
                            ... = (k + 2) * succ k            : right_distrib
                            ... = succ k * (k + 2)            : mul.comm}
end

check twice_triangle
