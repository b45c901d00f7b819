/- Subtraction of natural numbers, which stops at zero. -/
import .order

namespace nat
  variables {k m n : ℕ}

  protected theorem sub_zero (n : ℕ) : n - 0 = n := rfl
  theorem sub_succ (m n : ℕ) : m - succ n = pred (m - n) := rfl
  theorem sub_one (n : ℕ) : n - 1 = pred n := rfl
  theorem succ_sub_succ (m n : ℕ) : succ m - succ n = m - n := succ_sub_succ_eq_sub m n

  protected theorem zero_sub (n : ℕ) : 0 - n = 0 := eq_zero_of_le_zero (sub_le 0 n)

  protected theorem sub_sub (k m : ℕ) : ∀ n : ℕ, k - m - n = k - (m + n)
  | 0        := rfl
  | (succ n) := congr_arg pred (sub_sub n)

  /- Cancelling -/

  protected theorem add_sub_add_right (m : ℕ) : ∀ k n : ℕ, (m + k) - (n + k) = m - n
  | 0        n := rfl
  | (succ k) n := eq.trans (succ_sub_succ (m + k) (n + k)) (add_sub_add_right k n)

  protected theorem add_sub_add_left (k m n : ℕ) : (k + m) - (k + n) = m - n :=
  by rewrite [*nat.add_comm k, nat.add_sub_add_right]

  protected theorem add_sub_cancel_left (m n : ℕ) : m + n - m = n := nat.add_sub_add_left m n 0
  protected theorem sub_self (n : ℕ) : n - n = 0 := nat.add_sub_cancel_left n 0

  protected theorem add_sub_cancel (m n : ℕ) : m + n - n = m :=
  by rewrite [nat.add_comm, nat.add_sub_cancel_left]

  /- With the order -/

  theorem add_sub_of_le (h : m ≤ n) : m + (n - m) = n :=
  obtain gap (e : m + gap = n), from le.elim h,
  by rewrite [-e, nat.add_sub_cancel_left]

  protected theorem sub_add_cancel (h : n ≥ m) : n - m + m = n :=
  eq.trans (nat.add_comm (n - m) m) (add_sub_of_le h)

  theorem sub_eq_zero_of_le (h : m ≤ n) : m - n = 0 :=
  by rewrite [-add_sub_of_le h, -nat.sub_sub, nat.sub_self, nat.zero_sub]

  protected theorem add_sub_assoc (h : k ≤ n) (m : ℕ) : m + n - k = m + (n - k) :=
  obtain gap (e : k + gap = n), from le.elim h,
  by rewrite [-e, add.left_comm, *nat.add_sub_cancel_left]

  protected theorem sub_pos_of_lt (less : m < n) : n - m > 0 :=
  obtain gap (e : succ m + gap = n), from le.elim less,
  by rewrite [-e, succ_add, -add_succ, nat.add_sub_cancel_left]; apply succ_pos

  theorem le_of_sub_eq_zero (e : m - n = 0) : m ≤ n :=
  le_of_not_gt (λ more, ne_zero_of_pos (nat.sub_pos_of_lt more) e)

  protected theorem sub_le_sub_right (h : m ≤ n) : ∀ k : ℕ, m - k ≤ n - k
  | 0        := h
  | (succ k) := pred_le_pred (sub_le_sub_right k)

  protected theorem mul_sub_left_distrib (k m n : ℕ) : k * (m - n) = k * m - k * n :=
  begin
    cases nat.le_total m n with below above,
      {rewrite [sub_eq_zero_of_le below, sub_eq_zero_of_le (mul_le_mul_left k below)]},
      {cases le.elim above with gap e, rewrite [-e, nat.left_distrib, *nat.add_sub_cancel_left]}
  end

  /- Distance -/

  definition dist (m n : ℕ) : ℕ := (m - n) + (n - m)

  theorem dist.comm (m n : ℕ) : dist m n = dist n m := nat.add_comm (m - n) (n - m)
  theorem dist_self (n : ℕ) : dist n n = 0 := by rewrite [↑dist, nat.sub_self]

  theorem eq_of_dist_eq_zero (e : dist m n = 0) : m = n :=
  nat.le_antisymm
    (le_of_sub_eq_zero (eq_zero_of_add_eq_zero_right e))
    (le_of_sub_eq_zero (eq_zero_of_add_eq_zero_left e))
end nat
