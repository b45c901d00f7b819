/- Powers of natural numbers. -/
import .div algebra.group_power

definition nat_has_pow_nat [instance] [priority nat.prio] : has_pow_nat ℕ := monoid_has_pow_nat

namespace nat
  variables {k m n : ℕ}

  theorem mul_self_eq_pow_2 (n : ℕ) : n * n = n ^ 2 := eq.symm (pow_two n)

  theorem pow_le_pow_of_le {m n : ℕ} : ∀ k : ℕ, m ≤ n → m ^ k ≤ n ^ k
  | 0        h := nat.le_refl 1
  | (succ k) h := nat.mul_le_mul h (pow_le_pow_of_le k h)

  theorem eq_zero_of_pow_eq_zero {m : ℕ} : ∀ {n : ℕ}, m ^ n = 0 → m = 0
  | 0        e := absurd e (succ_ne_zero 0)
  | (succ n) e := or.elim (@eq_zero_or_eq_zero_of_mul_eq_zero m (m ^ n) e) id eq_zero_of_pow_eq_zero

  theorem le_pow_self (large : m > 1) : ∀ k : ℕ, k ≤ m ^ k :=
  have ∀ k : ℕ, k < m ^ k, from λ k, nat.induction_on k (succ_pos 0) (λ j ih, calc
    succ j ≤ 1 * m ^ j : by rewrite nat.one_mul; exact ih
       ... < m * m ^ j : mul_lt_mul_of_pos_right large (nat.lt_of_le_of_lt (zero_le j) ih)),
  λ k, nat.le_of_lt (this k)

  theorem dvd_pow (m : ℕ) : ∀ {n : ℕ}, n > 0 → m ∣ m ^ n
  | 0        positive := absurd positive (nat.lt_irrefl 0)
  | (succ n) positive := dvd_mul_right m (m ^ n)

  theorem dvd_pow_of_dvd_of_pos (h : k ∣ m) (positive : n > 0) : k ∣ m ^ n := dvd.trans h (dvd_pow m positive)

  theorem pow_mod_eq_zero (m : ℕ) {n : ℕ} (positive : n > 0) : m ^ n % m = 0 :=
  mod_eq_zero_of_dvd (dvd_pow m positive)

  theorem pow_dvd_of_pow_succ_dvd (h : k ^ succ m ∣ n) : k ^ m ∣ n := dvd.trans (dvd_mul_left (k ^ m) k) h
end nat
