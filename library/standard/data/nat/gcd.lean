/- Greatest common divisors, by Euclid's algorithm. -/
import .div

namespace nat
  variables {k m n : ℕ}

  private definition euclid : Π n : ℕ, (Π r, r < n → ℕ → ℕ) → ℕ → ℕ
  | 0        again m := m
  | (succ n) again m := again (m % succ n) (mod_lt m (succ_pos n)) (succ n)

  definition gcd (m n : ℕ) : ℕ := @well_founded.fix ℕ (λ k, ℕ → ℕ) lt lt.wf euclid n m

  private theorem unfold_gcd (m n : ℕ) : gcd m n = euclid n (λ r less k, gcd k r) m :=
  congr_fun (@well_founded.fix_eq ℕ (λ k, ℕ → ℕ) lt lt.wf euclid n) m

  theorem gcd_zero_right (m : ℕ) : gcd m 0 = m := unfold_gcd m 0
  theorem gcd_succ (m n : ℕ) : gcd m (succ n) = gcd (succ n) (m % succ n) := unfold_gcd m (succ n)

  theorem gcd.induction {P : ℕ → ℕ → Prop} (m n : ℕ) (stop : ∀ m, P m 0)
    (step : ∀ m n, P (succ n) (m % succ n) → P m (succ n)) : P m n :=
  begin
    revert m, induction n using nat.strong_induction_on with n ih,
    cases n with k,
      {exact stop},
      {intro m, exact step m k (ih (m % succ k) (mod_lt m (succ_pos k)) (succ k))}
  end

  /- The common divisors of `m` and `n` are the divisors of `gcd m n`. -/

  private theorem dvd_mod_iff (kn : k ∣ n) : k ∣ m % n ↔ k ∣ m :=
  have multiple : k ∣ m / n * n, from dvd_mul_of_dvd_right kn (m / n),
  iff.intro
    (λ h, by rewrite (eq_div_mul_add_mod m n); exact dvd_add multiple h)
    (λ h, dvd_of_dvd_add_left (by rewrite -(eq_div_mul_add_mod m n); exact h) multiple)

  theorem dvd_gcd_iff (k m n : ℕ) : k ∣ gcd m n ↔ k ∣ m ∧ k ∣ n :=
  begin
    apply @gcd.induction (λ m n, k ∣ gcd m n ↔ k ∣ m ∧ k ∣ n),
      {intro m, rewrite gcd_zero_right, exact iff.symm (and_iff_left (dvd_zero k))},
    intro m n ih, rewrite gcd_succ, apply iff.trans ih, apply iff.intro,
      {intro h, cases h with kn rest, exact and.intro (iff.mp (dvd_mod_iff kn) rest) kn},
      {intro h, cases h with km kn, exact and.intro kn (iff.mpr (dvd_mod_iff kn) km)}
  end

  theorem dvd_gcd (km : k ∣ m) (kn : k ∣ n) : k ∣ gcd m n := iff.mpr (dvd_gcd_iff k m n) (and.intro km kn)
  theorem gcd_dvd_left (m n : ℕ) : gcd m n ∣ m := and.left (iff.mp (dvd_gcd_iff _ m n) !dvd.refl)
  theorem gcd_dvd_right (m n : ℕ) : gcd m n ∣ n := and.right (iff.mp (dvd_gcd_iff _ m n) !dvd.refl)

  theorem gcd.comm (m n : ℕ) : gcd m n = gcd n m :=
  dvd.antisymm (dvd_gcd !gcd_dvd_right !gcd_dvd_left) (dvd_gcd !gcd_dvd_right !gcd_dvd_left)

  theorem gcd_self (n : ℕ) : gcd n n = n := dvd.antisymm !gcd_dvd_left (dvd_gcd !dvd.refl !dvd.refl)
  theorem gcd_one_right (n : ℕ) : gcd n 1 = 1 := eq_one_of_dvd_one (gcd_dvd_right n 1)

  theorem gcd_rec (m : ℕ) : ∀ n : ℕ, gcd m n = gcd n (m % n)
  | 0        := by rewrite [mod_zero, gcd.comm]
  | (succ n) := gcd_succ m n

  theorem gcd_mul_left (k m n : ℕ) : gcd (k * m) (k * n) = k * gcd m n :=
  begin
    apply @gcd.induction (λ m n, gcd (k * m) (k * n) = k * gcd m n),
      {intro m, rewrite [nat.mul_zero, *gcd_zero_right]},
      {intro m n ih, rewrite [gcd_rec (k * m), mul_mod_mul_left, ih, -gcd_succ]}
  end

  /- Coprime numbers -/

  definition coprime [reducible] (m n : ℕ) : Prop := gcd m n = 1

  theorem dvd_of_coprime_of_dvd_mul_right (apart : coprime k n) (h : k ∣ m * n) : k ∣ m :=
  have common : k ∣ gcd (m * k) (m * n), from dvd_gcd (dvd_mul_left k m) h,
  by rewrite [gcd_mul_left at common, ↑coprime at apart, apart at common, nat.mul_one at common]; exact common
end nat
