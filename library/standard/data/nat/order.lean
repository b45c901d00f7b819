/- The order of the natural numbers, how it meets arithmetic, and strong induction. -/
import .basic algebra.ordered_ring

namespace nat
  variables {j k m n : ℕ}

  /- `m ≤ n` says that `n` is `m` plus something. -/

  theorem le_add_right (m : ℕ) : ∀ n : ℕ, m ≤ m + n
  | 0        := nat.le_refl m
  | (succ n) := le_succ_of_le (le_add_right n)

  theorem le_add_left (m n : ℕ) : m ≤ n + m := by rewrite nat.add_comm; apply le_add_right

  theorem le.intro (e : m + k = n) : m ≤ n := eq.subst e (le_add_right m k)

  theorem le.elim (h : m ≤ n) : ∃ gap, m + gap = n :=
  begin
    induction h with top below ih,
      {exact exists.intro 0 rfl},
      {cases ih with gap e, exact exists.intro (succ gap) (congr_arg succ e)}
  end

  protected theorem le_total (m n : ℕ) : m ≤ n ∨ n ≤ m := or.imp_left nat.le_of_lt (nat.lt_or_ge m n)

  protected theorem le_iff_lt_or_eq (m n : ℕ) : m ≤ n ↔ m < n ∨ m = n :=
  iff.intro (λ h, or.swap (nat.eq_or_lt_of_le h)) (or.rec nat.le_of_lt nat.le_of_eq)

  protected theorem add_le_add_left (h : m ≤ n) (k : ℕ) : k + m ≤ k + n :=
  obtain gap (e : m + gap = n), from le.elim h,
  le.intro (show k + m + gap = k + n, by rewrite [nat.add_assoc, e])

  protected theorem le_of_add_le_add_left (h : k + m ≤ k + n) : m ≤ n :=
  obtain gap (e : k + m + gap = k + n), from le.elim h,
  le.intro (nat.add_left_cancel (show k + (m + gap) = k + n, by rewrite [-nat.add_assoc, e]))
end nat

protected definition nat.decidable_linear_order [instance] : decidable_linear_order ℕ :=
⦃ decidable_linear_order,
  le := nat.le, lt := nat.lt,
  le_refl := nat.le_refl, le_trans := @nat.le_trans, le_antisymm := @nat.le_antisymm,
  le_total := nat.le_total, le_iff_lt_or_eq := nat.le_iff_lt_or_eq,
  lt_irrefl := nat.lt_irrefl, decidable_lt := nat.decidable_lt ⦄

protected definition nat.ordered_cancel_comm_monoid [instance] : ordered_cancel_comm_monoid ℕ :=
⦃ ordered_cancel_comm_monoid, nat.comm_semiring, nat.decidable_linear_order,
  add_le_add_left := @nat.add_le_add_left, le_of_add_le_add_left := @nat.le_of_add_le_add_left ⦄

namespace nat
  variables {j k m n : ℕ}

  /- Zero is the least. -/

  theorem succ_pos (n : ℕ) : 0 < succ n := zero_lt_succ n
  theorem eq_zero_of_le_zero (h : n ≤ 0) : n = 0 := nat.le_antisymm h (zero_le n)

  theorem eq_zero_or_pos (n : ℕ) : n = 0 ∨ n > 0 := nat.cases_on n (or.inl rfl) (λ k, or.inr (succ_pos k))
  theorem pos_of_ne_zero (nonzero : n ≠ 0) : n > 0 := or.resolve_left (eq_zero_or_pos n) nonzero
  theorem ne_zero_of_pos (positive : n > 0) : n ≠ 0 := ne_of_gt positive

  theorem succ_pred_of_pos (positive : n > 0) : succ (pred n) = n :=
  eq.symm (or.resolve_left (eq_zero_or_eq_succ_pred n) (ne_zero_of_pos positive))

  theorem lt_or_eq_of_lt_succ (h : m < succ n) : m < n ∨ m = n := or.swap (nat.eq_or_lt_of_le (le_of_lt_succ h))

  /- Multiplication -/

  theorem mul_le_mul_left (k : ℕ) (h : m ≤ n) : k * m ≤ k * n :=
  obtain gap (e : m + gap = n), from le.elim h,
  le.intro (show k * m + k * gap = k * n, by rewrite [-nat.left_distrib, e])

  theorem mul_le_mul_right (k : ℕ) (h : m ≤ n) : m * k ≤ n * k :=
  by rewrite [nat.mul_comm m, nat.mul_comm n]; exact mul_le_mul_left k h

  protected theorem mul_le_mul (jk : j ≤ k) (mn : m ≤ n) : j * m ≤ k * n :=
  nat.le_trans (mul_le_mul_right m jk) (mul_le_mul_left k mn)

  protected theorem mul_lt_mul_of_pos_left (less : m < n) (positive : k > 0) : k * m < k * n :=
  calc k * m < k * m + k : lt_add_of_pos_right positive
         ... ≤ k * n     : mul_le_mul_left k less

  protected theorem mul_pos (hm : m > 0) (hn : n > 0) : m * n > 0 := nat.mul_lt_mul_of_pos_left hn hm
end nat

protected definition nat.decidable_linear_ordered_semiring [instance] : decidable_linear_ordered_semiring ℕ :=
⦃ decidable_linear_ordered_semiring, nat.comm_semiring, nat.ordered_cancel_comm_monoid, nat.decidable_linear_order,
  zero_lt_one := nat.succ_pos 0,
  mul_lt_mul_of_pos_left := λ m n k, nat.mul_lt_mul_of_pos_left,
  mul_lt_mul_of_pos_right := λ m n k less positive, show m * k < n * k,
    by rewrite [nat.mul_comm m, nat.mul_comm n]; exact nat.mul_lt_mul_of_pos_left less positive ⦄

namespace nat
  variables {k m n : ℕ}

  theorem le_of_mul_le_mul_left (h : k * m ≤ k * n) (positive : k > 0) : m ≤ n :=
  _root_.le_of_mul_le_mul_left h positive

  theorem eq_of_mul_eq_mul_left (positive : k > 0) (e : k * m = k * n) : m = n :=
  nat.le_antisymm
    (le_of_mul_le_mul_left (nat.le_of_eq e) positive)
    (le_of_mul_le_mul_left (nat.le_of_eq (eq.symm e)) positive)

  theorem le_mul_of_pos_right (m : ℕ) (positive : n > 0) : m ≤ m * n :=
  calc m = m * 1 : nat.mul_one
     ... ≤ m * n : mul_le_mul_left m positive

  /- Strong induction -/

  protected definition strong_rec_on {C : ℕ → Type} (n : ℕ) (step : Π n, (Π m, m < n → C m) → C n) : C n :=
  @well_founded.fix ℕ C lt lt.wf step n

  protected theorem strong_induction_on {P : ℕ → Prop} (n : ℕ) (step : ∀ n, (∀ m, m < n → P m) → P n) : P n :=
  nat.strong_rec_on n step
end nat
