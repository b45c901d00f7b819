/- The natural numbers: arithmetic and decidable equality. -/
prelude
import init.path
open eq decidable

namespace nat
  definition pred [unfold 1] (n : ℕ) : ℕ := nat.cases_on n zero id

  protected definition sub (m n : ℕ) : ℕ := nat.rec_on n m (λ k rest, pred rest)
  protected definition mul (m n : ℕ) : ℕ := nat.rec_on n zero (λ k product, product + m)

  definition succ_ne_zero (n : ℕ) : succ n ≠ 0 := by contradiction
  definition succ.inj {m n : ℕ} (p : succ m = succ n) : m = n := ap pred p

  protected definition has_decidable_eq [instance] : Π m n : ℕ, decidable (m = n)
  | 0        0        := inl idp
  | 0        (succ n) := inr (mt inverse (succ_ne_zero n))
  | (succ m) 0        := inr (succ_ne_zero m)
  | (succ m) (succ n) := decidable_of_decidable_of_iff (has_decidable_eq m n) (iff.intro (ap succ) succ.inj)
end nat

definition nat_has_sub [instance] [priority nat.prio] : has_sub ℕ := ⦃ has_sub, sub := nat.sub ⦄
definition nat_has_mul [instance] [priority nat.prio] : has_mul ℕ := ⦃ has_mul, mul := nat.mul ⦄
