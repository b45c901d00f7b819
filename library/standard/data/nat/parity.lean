/- Even and odd numbers. -/
import .power

namespace nat
  variables {n m : ℕ}

  definition even (n : ℕ) : Prop := n % 2 = 0
  definition odd (n : ℕ) : Prop := ¬even n

  definition decidable_even [instance] (n : ℕ) : decidable (even n) := nat.has_decidable_eq (n % 2) 0
  definition decidable_odd [instance] (n : ℕ) : decidable (odd n) := @decidable_not (even n) _

  theorem even_zero : even 0 := rfl
  theorem odd_one : odd 1 := succ_ne_zero 0
  theorem not_odd_zero : ¬odd 0 := not_not_intro even_zero
  theorem not_even_one : ¬even 1 := odd_one

  theorem odd_iff_not_even (n : ℕ) : odd n ↔ ¬even n := iff.rfl
  theorem odd_eq_not_even (n : ℕ) : odd n = ¬even n := rfl
  theorem odd_of_not_even (h : ¬even n) : odd n := h
  theorem not_even_of_odd (h : odd n) : ¬even n := h
  theorem not_odd_of_even (h : even n) : ¬odd n := not_not_intro h
  theorem even_of_not_odd (h : ¬odd n) : even n := decidable.by_contradiction h
  theorem even_or_odd (n : ℕ) : even n ∨ odd n := decidable.em (even n)

  /- Remainders and halves -/

  theorem even_of_dvd (h : 2 ∣ n) : even n := mod_eq_zero_of_dvd h
  theorem dvd_of_even (h : even n) : 2 ∣ n := dvd_of_mod_eq_zero h
  theorem odd_of_mod_eq (e : n % 2 = 1) : odd n := λ h, succ_ne_zero 0 (eq.trans (eq.symm e) h)

  theorem mod_eq_of_odd (h : odd n) : n % 2 = 1 :=
  nat.le_antisymm (le_of_lt_succ (mod_lt n (succ_pos 1))) (pos_of_ne_zero h)

  theorem exists_of_even (h : even n) : ∃ k, n = 2 * k := dvd_of_even h
  theorem even_of_exists (h : ∃ k, n = 2 * k) : even n := even_of_dvd h
  theorem even_two_mul (n : ℕ) : even (2 * n) := mul_mod_right 2 n
  theorem not_odd_two_mul (n : ℕ) : ¬odd (2 * n) := not_odd_of_even (even_two_mul n)

  theorem exists_of_odd (h : odd n) : ∃ k, n = 2 * k + 1 :=
  exists.intro (n / 2) (calc
    n = n / 2 * 2 + n % 2 : eq_div_mul_add_mod
  ... = 2 * (n / 2) + 1   : by rewrite [mod_eq_of_odd h, nat.mul_comm])

  /- Sums -/

  private theorem add_mod {r t : ℕ} (hn : n % 2 = r) (hm : m % 2 = t) : (n + m) % 2 = (t + r) % 2 :=
  by rewrite [-mod_add_mod, nat.add_comm, -mod_add_mod, hn, hm]

  theorem even_add_of_even_of_even (hn : even n) (hm : even m) : even (n + m) := add_mod hn hm

  theorem even_add_of_odd_of_odd (hn : odd n) (hm : odd m) : even (n + m) :=
  add_mod (mod_eq_of_odd hn) (mod_eq_of_odd hm)

  theorem odd_add_of_even_of_odd (hn : even n) (hm : odd m) : odd (n + m) :=
  odd_of_mod_eq (add_mod hn (mod_eq_of_odd hm))

  theorem odd_add_of_odd_of_even (hn : odd n) (hm : even m) : odd (n + m) :=
  odd_of_mod_eq (add_mod (mod_eq_of_odd hn) hm)

  theorem odd_succ_of_even (h : even n) : odd (succ n) := odd_add_of_even_of_odd h odd_one
  theorem even_succ_of_odd (h : odd n) : even (succ n) := even_add_of_odd_of_odd h odd_one
  theorem even_of_odd_succ (h : odd (succ n)) : even n := even_of_not_odd (mt even_succ_of_odd h)
  theorem odd_of_even_succ (h : even (succ n)) : odd n := λ hn, odd_succ_of_even hn h
  theorem even_succ_succ_of_even (h : even n) : even (succ (succ n)) := even_succ_of_odd (odd_succ_of_even h)
  theorem odd_succ_succ_of_odd (h : odd n) : odd (succ (succ n)) := odd_succ_of_even (even_succ_of_odd h)
  theorem even_of_even_succ_succ (h : even (succ (succ n))) : even n := even_of_odd_succ (odd_of_even_succ h)
  theorem odd_of_odd_succ_succ (h : odd (succ (succ n))) : odd n := odd_of_even_succ (even_of_odd_succ h)

  theorem odd_two_mul_plus_one (n : ℕ) : odd (2 * n + 1) := odd_succ_of_even (even_two_mul n)
  theorem not_even_two_mul_plus_one (n : ℕ) : ¬even (2 * n + 1) := odd_two_mul_plus_one n

  theorem odd_of_exists (h : ∃ k, n = 2 * k + 1) : odd n :=
  exists.elim h (λ k e, eq.substr e (odd_two_mul_plus_one k))

  /- Products and powers -/

  theorem even_mul_of_even_left (m : ℕ) (h : even n) : even (n * m) :=
  even_of_dvd (dvd_mul_of_dvd_left (dvd_of_even h) m)

  theorem even_mul_of_even_right (m : ℕ) (h : even n) : even (m * n) :=
  even_of_dvd (dvd_mul_of_dvd_right (dvd_of_even h) m)

  theorem odd_mul_of_odd_of_odd (hn : odd n) (hm : odd m) : odd (n * m) :=
  obtain k e, from exists_of_odd hm,
  by rewrite e; exact odd_add_of_even_of_odd (even_mul_of_even_right n (even_two_mul k)) hn

  theorem even_of_even_mul_self (h : even (n * n)) : even n := even_of_not_odd (λ hn, odd_mul_of_odd_of_odd hn hn h)
  theorem odd_of_odd_mul_self (h : odd (n * n)) : odd n := mt (even_mul_of_even_left n) h

  theorem odd_pow (h : odd n) : odd (n ^ m) := nat.induction_on m odd_one (λ k ih, odd_mul_of_odd_of_odd h ih)

  theorem even_pow (positive : m > 0) (h : even n) : even (n ^ m) :=
  even_of_dvd (dvd_pow_of_dvd_of_pos (dvd_of_even h) positive)

  theorem even_of_even_pow (h : even (n ^ m)) : even n := even_of_not_odd (λ hn, odd_pow hn h)
  theorem odd_of_odd_pow (positive : m > 0) (h : odd (n ^ m)) : odd n := mt (even_pow positive) h
end nat
