/- Quantifiers with a bound are decidable, by trying every number below it. -/
import .order
open decidable

namespace nat
  variable {P : ℕ → Prop}

  definition ball [reducible] (bound : ℕ) (P : ℕ → Prop) : Prop := ∀ n, n < bound → P n
  definition bex [reducible] (bound : ℕ) (P : ℕ → Prop) : Prop := ∃ n, n < bound ∧ P n

  theorem ball_zero (P : ℕ → Prop) : ball 0 P := λ n less, absurd less (not_lt_zero n)

  theorem not_bex_zero (P : ℕ → Prop) : ¬bex 0 P :=
  λ some, exists.elim some (λ n h, not_lt_zero n (and.left h))

  theorem ball_succ_iff (top : ℕ) : ball top P ∧ P top ↔ ball (succ top) P :=
  iff.intro
    (λ both n less, or.elim (lt_or_eq_of_lt_succ less) (and.left both n) (λ e, eq.substr e (and.right both)))
    (λ all, and.intro (λ n less, all n (lt.step less)) (all top (lt.base top)))

  theorem bex_succ_iff (top : ℕ) : bex top P ∨ P top ↔ bex (succ top) P :=
  iff.intro
    (or.rec
      (exists_imp_exists (λ n, and.imp_left lt.step))
      (λ h, exists.intro top (and.intro (lt.base top) h)))
    (λ some, obtain n (less : n < succ top) (h : P n), from some,
      or.imp (λ lower, exists.intro n (and.intro lower h)) (λ e, eq.subst e h) (lt_or_eq_of_lt_succ less))
end nat
open nat

section
  variables (bound : ℕ) (P : ℕ → Prop) [d : decidable_pred P]
  include d

  definition decidable_ball [instance] : decidable (∀ n, n < bound → P n) :=
  nat.rec_on bound (inl (ball_zero P))
    (λ top below, decidable_of_decidable_of_iff (@decidable_and _ _ below (d top)) (ball_succ_iff top))

  definition decidable_bex [instance] : decidable (∃ n, n < bound ∧ P n) :=
  nat.rec_on bound (inr (not_bex_zero P))
    (λ top below, decidable_of_decidable_of_iff (@decidable_or _ _ below (d top)) (bex_succ_iff top))
end

section
  variables (bound : ℕ) (P : ℕ → Prop) [d : decidable_pred P]
  include d

  definition decidable_ball_le [instance] : decidable (∀ n, n ≤ bound → P n) :=
  decidable_of_decidable_of_iff (decidable_ball (succ bound) P)
    (iff.intro (λ all n h, all n (lt_succ_of_le h)) (λ all n h, all n (le_of_lt_succ h)))

  definition decidable_bex_le [instance] : decidable (∃ n, n ≤ bound ∧ P n) :=
  decidable_of_decidable_of_iff (decidable_bex (succ bound) P)
    (exists_congr (λ n, and_congr (iff.intro le_of_lt_succ lt_succ_of_le) iff.rfl))
end
