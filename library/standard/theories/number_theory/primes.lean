/- Prime numbers: there are infinitely many, and one that divides a product divides a factor.
   Both proofs are constructive. -/
import data.nat

namespace nat
  variables {m n p : ℕ}

  definition prime (p : ℕ) : Prop := p ≥ 2 ∧ ∀ d, d ∣ p → d = 1 ∨ d = p

  theorem ge_two_of_prime (hp : prime p) : p ≥ 2 := and.left hp
  theorem pos_of_prime (hp : prime p) : p > 0 := le_of_succ_le (ge_two_of_prime hp)

  theorem eq_one_or_eq_self_of_prime_of_dvd (hp : prime p) (h : m ∣ p) : m = 1 ∨ m = p := and.right hp m h

  theorem not_dvd_one_of_prime (hp : prime p) : ¬p ∣ 1 :=
  λ h, not_succ_le_self (nat.le_trans (ge_two_of_prime hp) (le_of_dvd (succ_pos 0) h))

  /- Only the numbers below `p` need to be tried. -/

  private theorem prime_of_no_divisor (large : p ≥ 2) (none : ¬∃ d, d < p ∧ (d ≥ 2 ∧ d ∣ p)) : prime p :=
  have positive : p > 0, from le_of_succ_le large,
  and.intro large (take d, assume divides : d ∣ p,
    or.elim (nat.eq_or_lt_of_le (pos_of_dvd_of_pos divides positive))
      (λ e, or.inl (eq.symm e))
      (assume above_one : 1 < d, or.inr (or.resolve_right (nat.eq_or_lt_of_le (le_of_dvd positive divides))
        (λ below, none (exists.intro d (and.intro below (and.intro above_one divides)))))))

  private theorem no_divisor_of_prime (hp : prime p) : ¬∃ d, d < p ∧ (d ≥ 2 ∧ d ∣ p) :=
  assume some,
  obtain d (below : d < p) (above_one : 1 < d) (divides : d ∣ p), from some,
  or.elim (eq_one_or_eq_self_of_prime_of_dvd hp divides) (ne_of_gt above_one) (ne_of_lt below)

  definition decidable_prime [instance] (p : ℕ) : decidable (prime p) :=
  decidable_of_decidable_of_iff (_ : decidable (p ≥ 2 ∧ ¬∃ d, d < p ∧ (d ≥ 2 ∧ d ∣ p)))
    (iff.intro (and.rec prime_of_no_divisor) (λ hp, and.intro (ge_two_of_prime hp) (no_divisor_of_prime hp)))

  theorem prime_two : prime 2 := dec_trivial
  theorem prime_three : prime 3 := dec_trivial
  theorem not_prime_one : ¬prime 1 := dec_trivial

  /- Euclid's theorem -/

  theorem exists_prime_and_dvd : n ≥ 2 → ∃ p, prime p ∧ p ∣ n :=
  begin
    induction n using nat.strong_induction_on with n ih, intro large,
    cases decidable.em (∃ d, d < n ∧ (d ≥ 2 ∧ d ∣ n)) with some none,
      {exact obtain d below above_one divides, from some,
         exists_imp_exists (λ p, and.imp_right (λ h, dvd.trans h divides)) (ih d below above_one)},
      {exact exists.intro n (and.intro (prime_of_no_divisor large none) (dvd.refl n))}
  end

  -- A prime factor of `n! + 1` cannot be at most `n`, or it would divide `n!` and so divide 1.
  theorem infinite_primes (n : ℕ) : ∃ p, p > n ∧ prime p :=
  have large : fact n + 1 ≥ 2, from succ_le_succ (fact_pos n),
  obtain p (hp : prime p) (divides : p ∣ fact n + 1), from exists_prime_and_dvd large,
  have beyond : p > n, from lt_of_not_ge (assume small : p ≤ n,
    not_dvd_one_of_prime hp (dvd_of_dvd_add_left divides (dvd_fact (pos_of_prime hp) small))),
  exists.intro p (and.intro beyond hp)

  /- Euclid's lemma -/

  theorem coprime_or_dvd_of_prime (hp : prime p) (n : ℕ) : coprime p n ∨ p ∣ n :=
  or.imp_right (λ e : gcd p n = p, by rewrite -e; apply gcd_dvd_right)
    (eq_one_or_eq_self_of_prime_of_dvd hp (gcd_dvd_left p n))

  theorem dvd_or_dvd_of_prime_of_dvd_mul (hp : prime p) (h : p ∣ m * n) : p ∣ m ∨ p ∣ n :=
  or.imp_left (λ apart, dvd_of_coprime_of_dvd_mul_right apart h) (coprime_or_dvd_of_prime hp n)

  theorem dvd_of_prime_of_dvd_pow (hp : prime p) : ∀ {n : ℕ}, p ∣ m ^ n → p ∣ m
  | 0        h := absurd h (not_dvd_one_of_prime hp)
  | (succ n) h := or.elim (@dvd_or_dvd_of_prime_of_dvd_mul m (m ^ n) p hp h) id dvd_of_prime_of_dvd_pow
end nat
