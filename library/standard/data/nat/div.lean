/- Division with remainder, and divisibility. Dividing by zero gives 0 and leaves everything. -/
import .sub

namespace nat
  variables {k m n q r : ℕ}

  /- Both count up to the dividend, as a clock does, so `rfl` and `dec_trivial` can compute them. -/

  protected definition mod (m n : ℕ) : ℕ :=
  nat.rec_on m 0 (λ k rest, if succ rest = n then 0 else succ rest)

  protected definition div (m n : ℕ) : ℕ :=
  nat.rec_on m 0 (λ k whole, if succ (nat.mod k n) = n then succ whole else whole)
end nat

definition nat_has_mod [instance] [priority nat.prio] : has_mod ℕ := ⦃ has_mod, mod := nat.mod ⦄
definition nat_has_div [instance] [priority nat.prio] : has_div ℕ := ⦃ has_div, div := nat.div ⦄

namespace nat
  variables {k m n q r : ℕ}

  theorem zero_mod (n : ℕ) : 0 % n = 0 := rfl
  protected theorem zero_div (n : ℕ) : 0 / n = 0 := rfl

  theorem succ_mod (m n : ℕ) : succ m % n = if succ (m % n) = n then 0 else succ (m % n) := rfl
  theorem succ_div (m n : ℕ) : succ m / n = if succ (m % n) = n then succ (m / n) else m / n := rfl

  /- The two properties that determine them -/

  theorem eq_div_mul_add_mod (m n : ℕ) : m = m / n * n + m % n :=
  begin
    induction m with k ih,
      {exact eq.symm (nat.zero_mul n)},
    rewrite [succ_div, succ_mod],
    cases decidable.em (succ (k % n) = n) with full room,
      {rewrite [*if_pos full, succ_mul, nat.add_zero],
       exact eq.trans (congr_arg succ ih) (congr_arg (add (k / n * n)) full)},
      {rewrite [*if_neg room], exact congr_arg succ ih}
  end

  theorem mod_lt (m : ℕ) (positive : n > 0) : m % n < n :=
  begin
    induction m with k ih,
      {exact positive},
    rewrite succ_mod,
    cases decidable.em (succ (k % n) = n) with full room,
      {rewrite (if_pos full), exact positive},
      {rewrite (if_neg room), exact lt_of_le_of_ne ih room}
  end

  private theorem quotient_le {q' r' : ℕ} (small : r' < n) (e : q * n + r = q' * n + r') : q ≤ q' :=
  le_of_not_gt (assume more : q > q', nat.lt_irrefl (q * n) (calc
    q * n ≤ q * n + r   : le_add_right
      ... = q' * n + r' : e
      ... < q' * n + n  : add_lt_add_left small
      ... = succ q' * n : succ_mul
      ... ≤ q * n       : mul_le_mul_right n more))

  theorem div_eq_of_eq_mul_add (small : r < n) (e : m = q * n + r) : m / n = q :=
  have both : m / n * n + m % n = q * n + r, from eq.trans (eq.symm (eq_div_mul_add_mod m n)) e,
  nat.le_antisymm
    (quotient_le small both)
    (quotient_le (mod_lt m (nat.lt_of_le_of_lt (zero_le r) small)) (eq.symm both))

  theorem mod_eq_of_eq_mul_add (small : r < n) (e : m = q * n + r) : m % n = r :=
  nat.add_left_cancel (calc
    q * n + m % n = m / n * n + m % n : by rewrite (div_eq_of_eq_mul_add small e)
              ... = m                 : eq_div_mul_add_mod
              ... = q * n + r         : e)

  /- Special values -/

  theorem mod_zero (n : ℕ) : n % 0 = n :=
  eq.symm (eq.trans (eq_div_mul_add_mod n 0) (nat.zero_add (n % 0)))

  protected theorem div_zero : ∀ n : ℕ, n / 0 = 0
  | 0        := rfl
  | (succ n) := by rewrite [succ_div, if_neg (succ_ne_zero (n % 0)), div_zero n]

  private theorem no_multiple (m n : ℕ) : m = 0 * n + m := by rewrite [nat.zero_mul, nat.zero_add]

  theorem mod_eq_of_lt (less : m < n) : m % n = m := mod_eq_of_eq_mul_add less (no_multiple m n)
  theorem div_eq_zero_of_lt (less : m < n) : m / n = 0 := div_eq_of_eq_mul_add less (no_multiple m n)

  protected theorem mul_div_cancel (m : ℕ) (positive : n > 0) : m * n / n = m :=
  div_eq_of_eq_mul_add positive rfl

  theorem mul_mod_left (m n : ℕ) : m * n % n = 0 :=
  nat.cases_on n rfl (λ k, @mod_eq_of_eq_mul_add (m * succ k) (succ k) m 0 (succ_pos k) rfl)

  theorem mul_mod_right (m n : ℕ) : m * n % m = 0 := by rewrite [nat.mul_comm, mul_mod_left]
  theorem mod_one (n : ℕ) : n % 1 = 0 := eq_zero_of_le_zero (le_of_lt_succ (mod_lt n (succ_pos 0)))
  theorem mod_self (n : ℕ) : n % n = 0 := by rewrite [-mul_mod_left 1 n, nat.one_mul]

  protected theorem div_one (n : ℕ) : n / 1 = n := by rewrite [-nat.mul_div_cancel n (succ_pos 0) at {2}, nat.mul_one]

  protected theorem div_self (positive : n > 0) : n / n = 1 :=
  by rewrite [-nat.mul_div_cancel 1 positive, nat.one_mul]

  theorem mod_le (m n : ℕ) : m % n ≤ m :=
  nat.le_trans (le_add_left (m % n) (m / n * n)) (nat.le_of_eq (eq.symm (eq_div_mul_add_mod m n)))

  theorem div_mul_le (m n : ℕ) : m / n * n ≤ m := le.intro (eq.symm (eq_div_mul_add_mod m n))

  /- Shifting and scaling -/

  theorem add_mul_mod_self (m k n : ℕ) : (m + k * n) % n = m % n :=
  or.elim (eq_zero_or_pos n) (λ e, by subst e) (assume positive : n > 0,
    mod_eq_of_eq_mul_add (mod_lt m positive) (calc
      m + k * n = m / n * n + m % n + k * n : by rewrite -eq_div_mul_add_mod
            ... = (m / n + k) * n + m % n   : by rewrite [nat.right_distrib, nat.add_right_comm]))

  theorem add_mod_self (m n : ℕ) : (m + n) % n = m % n :=
  by rewrite [-add_mul_mod_self m 1 n, nat.one_mul]

  theorem mod_add_mod (m n k : ℕ) : (m % n + k) % n = (m + k) % n :=
  by rewrite [-add_mul_mod_self (m % n + k) (m / n) n, nat.add_comm, -nat.add_assoc, -eq_div_mul_add_mod]

  theorem mod_mod (m n : ℕ) : m % n % n = m % n := mod_add_mod m n 0

  theorem mul_mod_mul_left (k m n : ℕ) : (k * m) % (k * n) = k * (m % n) :=
  begin
    cases eq_zero_or_pos k with zero_k positive_k,
      {rewrite [zero_k, *nat.zero_mul]},
    cases eq_zero_or_pos n with zero_n positive_n,
      {rewrite [zero_n, nat.mul_zero, *mod_zero]},
    apply @mod_eq_of_eq_mul_add _ _ (m / n) _ (nat.mul_lt_mul_of_pos_left (mod_lt m positive_n) positive_k),
    rewrite [mul.left_comm, -nat.left_distrib, -eq_div_mul_add_mod]
  end

  theorem mul_mod_mul_right (m k n : ℕ) : (m * k) % (n * k) = (m % n) * k :=
  by rewrite [nat.mul_comm m, nat.mul_comm n, mul_mod_mul_left, nat.mul_comm]

  /- Divisibility -/

  theorem dvd_of_mod_eq_zero (e : n % m = 0) : m ∣ n :=
  dvd.intro (calc
    m * (n / m) = n / m * m + n % m : by rewrite [e, nat.mul_comm]
            ... = n                 : eq_div_mul_add_mod)

  theorem mod_eq_zero_of_dvd (h : m ∣ n) : n % m = 0 :=
  dvd.elim h (λ k e, by rewrite [e, mul_mod_right])

  definition dvd.decidable_rel [instance] (m n : ℕ) : decidable (m ∣ n) :=
  decidable_of_decidable_of_iff (nat.has_decidable_eq (n % m) 0) (iff.intro dvd_of_mod_eq_zero mod_eq_zero_of_dvd)

  protected theorem div_mul_cancel (h : n ∣ m) : m / n * n = m :=
  calc m / n * n = m / n * n + m % n : by rewrite (mod_eq_zero_of_dvd h)
             ... = m                 : eq_div_mul_add_mod

  protected theorem dvd_sub (km : k ∣ m) (kn : k ∣ n) : k ∣ m - n :=
  dvd.elim km (λ u eu, dvd.elim kn (λ v ev,
    dvd.intro (show k * (u - v) = m - n, by rewrite [eu, ev, nat.mul_sub_left_distrib])))

  theorem dvd_of_dvd_add_left (sum : k ∣ m + n) (km : k ∣ m) : k ∣ n :=
  eq.subst (nat.add_sub_cancel_left m n) (nat.dvd_sub sum km)

  theorem le_of_dvd (positive : n > 0) (h : m ∣ n) : m ≤ n :=
  le_of_not_gt (λ more, ne_zero_of_pos positive (eq.trans (eq.symm (mod_eq_of_lt more)) (mod_eq_zero_of_dvd h)))

  theorem pos_of_dvd_of_pos (h : m ∣ n) (positive : n > 0) : m > 0 :=
  pos_of_ne_zero (λ e, ne_zero_of_pos positive (eq_zero_of_zero_dvd (show 0 ∣ n, by rewrite -e; exact h)))

  theorem dvd.antisymm (mn : m ∣ n) (nm : n ∣ m) : m = n :=
  begin
    cases eq_zero_or_pos n with e positive,
      {subst e, exact eq_zero_of_zero_dvd nm},
      {exact nat.le_antisymm (le_of_dvd positive mn) (le_of_dvd (pos_of_dvd_of_pos mn positive) nm)}
  end

  theorem eq_one_of_dvd_one (h : n ∣ 1) : n = 1 := dvd.antisymm h (one_dvd n)
end nat
