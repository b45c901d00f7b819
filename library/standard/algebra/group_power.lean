/- Powers with natural exponents. -/
import data.nat.basic algebra.ordered_ring
open nat

structure has_pow_nat [class] (M : Type) := (pow_nat : M → ℕ → M)

variable {M : Type}

definition pow_nat [s : has_pow_nat M] : M → ℕ → M := has_pow_nat.pow_nat
infix ^ := pow_nat

section monoid
  variable [s : monoid M]
  include s

  definition monoid_has_pow_nat [instance] : has_pow_nat M :=
  has_pow_nat.mk (λ x n, nat.rec_on n 1 (λ k power, x * power))

  theorem pow_zero (x : M) : x ^ 0 = 1 := rfl
  theorem pow_succ (x : M) (n : ℕ) : x ^ succ n = x * x ^ n := rfl
  theorem pow_one (x : M) : x ^ 1 = x := mul_one x
  theorem pow_two (x : M) : x ^ 2 = x * x := congr_arg (mul x) (mul_one x)
  theorem pow_three (x : M) : x ^ 3 = x * (x * x) := congr_arg (mul x) (pow_two x)

  theorem one_pow (n : ℕ) : 1 ^ n = (1 : M) :=
  by induction n with k ih; reflexivity; rewrite [pow_succ, ih, one_mul]

  theorem pow_add (x : M) (m n : ℕ) : x ^ (m + n) = x ^ m * x ^ n :=
  begin
    induction m with k ih,
      {rewrite [nat.zero_add, pow_zero, one_mul]},
      {rewrite [succ_add, *pow_succ, ih, mul.assoc]}
  end

  theorem pow_mul (x : M) (m n : ℕ) : x ^ (m * n) = (x ^ m) ^ n :=
  by induction n with k ih; reflexivity; rewrite [mul_succ, nat.add_comm, pow_add, ih]

  theorem pow_comm (x : M) (m n : ℕ) : x ^ m * x ^ n = x ^ n * x ^ m :=
  by rewrite [-*pow_add, nat.add_comm]
end monoid

theorem mul_pow [s : comm_monoid M] (x y : M) (n : ℕ) : (x * y) ^ n = x ^ n * y ^ n :=
begin
  induction n with k ih,
    {exact eq.symm (one_mul 1)},
    {rewrite [*pow_succ, ih], simp}
end

theorem zero_pow [s : semiring M] {n : ℕ} (positive : n > 0) : 0 ^ n = (0 : M) :=
by cases n with k; exact absurd positive (nat.lt_irrefl 0); exact zero_mul _

theorem pow_pos_of_pos [s : linear_ordered_semiring M] {x : M} (n : ℕ) (positive : x > 0) : x ^ n > 0 :=
by induction n with k ih; exact zero_lt_one; exact mul_pos positive ih

theorem inv_pow [s : group M] (x : M) (n : ℕ) : x⁻¹ ^ n = (x ^ n)⁻¹ :=
begin
  induction n with k ih,
    {exact eq.symm one_inv},
    {rewrite [pow_succ x⁻¹, ih, -add_one, pow_add, pow_one, mul_inv]}
end
