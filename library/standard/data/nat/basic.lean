/- The natural numbers are a commutative semiring. -/
import algebra.ring

namespace nat
  variables {k m n : ℕ}

  /- Zero and successors -/

  theorem pred_zero [simp] : pred 0 = 0 := rfl
  theorem pred_succ [simp] (n : ℕ) : pred (succ n) = n := rfl
  theorem add_one (n : ℕ) : n + 1 = succ n := rfl

  theorem succ_ne_self : succ n ≠ n :=
  nat.induction_on n (succ_ne_zero 0) (λ k ih, mt succ.inj ih)

  theorem eq_zero_or_eq_succ_pred (n : ℕ) : n = 0 ∨ n = succ (pred n) :=
  nat.cases_on n (or.inl rfl) (λ k, or.inr rfl)

  theorem exists_eq_succ_of_ne_zero (nonzero : n ≠ 0) : ∃ k, n = succ k :=
  exists.intro (pred n) (or.resolve_left (eq_zero_or_eq_succ_pred n) nonzero)

  theorem two_step_induction_on {P : ℕ → Prop} (n : ℕ) (at_zero : P 0) (at_one : P 1)
    (step : ∀ k, P k → P (succ k) → P (succ (succ k))) : P n :=
  and.left (show P n ∧ P (succ n), from
    nat.induction_on n (and.intro at_zero at_one)
      (λ k ih, and.intro (and.right ih) (and.elim ih (step k))))

  /- Addition -/

  protected theorem add_zero (n : ℕ) : n + 0 = n := rfl
  theorem add_succ (m n : ℕ) : m + succ n = succ (m + n) := rfl

  protected theorem zero_add : ∀ n : ℕ, 0 + n = n
  | 0        := rfl
  | (succ n) := congr_arg succ (zero_add n)

  theorem succ_add (m : ℕ) : ∀ n : ℕ, succ m + n = succ (m + n)
  | 0        := rfl
  | (succ n) := congr_arg succ (succ_add n)

  protected theorem add_comm (m : ℕ) : ∀ n : ℕ, m + n = n + m
  | 0        := eq.symm (nat.zero_add m)
  | (succ n) := by rewrite [add_succ, succ_add, add_comm n]

  protected theorem add_assoc (k m : ℕ) : ∀ n : ℕ, k + m + n = k + (m + n)
  | 0        := rfl
  | (succ n) := congr_arg succ (add_assoc n)

  protected theorem add_right_comm (k m n : ℕ) : k + m + n = k + n + m :=
  binary.right_comm nat.add_comm nat.add_assoc k m n

  protected theorem add_right_cancel : k + m = n + m → k = n :=
  by induction m with j ih; exact id; exact λ e, ih (succ.inj e)

  protected theorem add_left_cancel (e : k + m = k + n) : m = n :=
  by rewrite [*nat.add_comm k at e]; exact nat.add_right_cancel e

  theorem eq_zero_of_add_eq_zero_left : m + n = 0 → n = 0 :=
  nat.cases_on n (λ e, rfl) (λ k e, absurd e (succ_ne_zero (m + k)))

  theorem eq_zero_of_add_eq_zero_right (e : m + n = 0) : m = 0 :=
  eq_zero_of_add_eq_zero_left (eq.trans (nat.add_comm n m) e)

  -- Addition by recursion on the left, which is how appending counts
  definition addl (m n : ℕ) : ℕ := nat.rec_on m n (λ k total, succ total)
  infix ` ⊕ `:65 := addl

  theorem add_eq_addl (m n : ℕ) : m + n = m ⊕ n :=
  nat.induction_on m (nat.zero_add n) (λ k ih, eq.trans (succ_add k n) (congr_arg succ ih))

  /- Multiplication -/

  protected theorem mul_zero (n : ℕ) : n * 0 = 0 := rfl
  theorem mul_succ (m n : ℕ) : m * succ n = m * n + m := rfl

  protected theorem zero_mul : ∀ n : ℕ, 0 * n = 0
  | 0        := rfl
  | (succ n) := by rewrite [mul_succ, zero_mul n]

  theorem succ_mul (m : ℕ) : ∀ n : ℕ, succ m * n = m * n + n
  | 0        := rfl
  | (succ n) := by rewrite [*mul_succ, succ_mul n, *add_succ, nat.add_right_comm]

  protected theorem mul_comm (m : ℕ) : ∀ n : ℕ, m * n = n * m
  | 0        := eq.symm (nat.zero_mul m)
  | (succ n) := by rewrite [mul_succ, succ_mul, mul_comm n]

  protected theorem left_distrib (k m : ℕ) : ∀ n : ℕ, k * (m + n) = k * m + k * n
  | 0        := rfl
  | (succ n) := by rewrite [add_succ, *mul_succ, left_distrib n, nat.add_assoc]

  protected theorem right_distrib (k m n : ℕ) : (k + m) * n = k * n + m * n :=
  by rewrite [nat.mul_comm (k + m), nat.left_distrib, nat.mul_comm n k, nat.mul_comm n m]

  protected theorem mul_assoc (k m : ℕ) : ∀ n : ℕ, k * m * n = k * (m * n)
  | 0        := rfl
  | (succ n) := by rewrite [*mul_succ, nat.left_distrib, mul_assoc n]

  protected theorem mul_one (n : ℕ) : n * 1 = n := nat.zero_add n
  protected theorem one_mul (n : ℕ) : 1 * n = n := eq.trans (nat.mul_comm 1 n) (nat.mul_one n)

  theorem eq_zero_or_eq_zero_of_mul_eq_zero : m * n = 0 → m = 0 ∨ n = 0 :=
  nat.cases_on n (λ e, or.inr rfl) (λ k e, or.inl (@eq_zero_of_add_eq_zero_left (m * k) m e))
end nat

protected definition nat.comm_semiring [instance] : comm_semiring ℕ :=
⦃ comm_semiring,
  add := nat.add, zero := nat.zero, mul := nat.mul, one := nat.succ nat.zero,
  add_assoc := nat.add_assoc, add_comm := nat.add_comm,
  zero_add := nat.zero_add, add_zero := nat.add_zero,
  mul_assoc := nat.mul_assoc, mul_comm := nat.mul_comm,
  one_mul := nat.one_mul, mul_one := nat.mul_one,
  zero_mul := nat.zero_mul, mul_zero := nat.mul_zero,
  left_distrib := nat.left_distrib, right_distrib := nat.right_distrib ⦄
