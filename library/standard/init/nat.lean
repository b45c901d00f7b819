/- The natural numbers: arithmetic, order, and the decision procedures for both. -/
prelude
import init.decidable init.wf
open decidable

namespace nat
  definition pred [unfold 1] (n : ℕ) : ℕ := nat.cases_on n zero id

  protected definition sub (m n : ℕ) : ℕ := nat.rec_on n m (λ k rest, pred rest)
  protected definition mul (m n : ℕ) : ℕ := nat.rec_on n zero (λ k product, product + m)

  inductive le (m : ℕ) : ℕ → Prop :=
  | nat_refl : le m m
  | step     : Π {n}, le m n → le m (succ n)

  protected definition lt [reducible] (m n : ℕ) : Prop := le (succ m) n

  definition of_pos_num (p : pos_num) : ℕ := pos_num.rec_on p 1 (λ q n, bit1 n) (λ q n, bit0 n)
  definition of_num (n : num) : ℕ := num.cases_on n 0 of_pos_num
end nat

definition nat_has_sub [instance] [priority nat.prio] : has_sub ℕ := ⦃ has_sub, sub := nat.sub ⦄
definition nat_has_mul [instance] [priority nat.prio] : has_mul ℕ := ⦃ has_mul, mul := nat.mul ⦄
definition nat_has_le [instance] [priority nat.prio] : has_le ℕ := ⦃ has_le, le := nat.le ⦄
definition nat_has_lt [instance] [priority nat.prio] : has_lt ℕ := ⦃ has_lt, lt := nat.lt ⦄

namespace nat
  variables {k m n : ℕ}

  protected definition is_inhabited [instance] : inhabited ℕ := inhabited.mk 0

  theorem succ_ne_zero (n : ℕ) : succ n ≠ 0 := λ e, nat.no_confusion e
  theorem succ.inj (e : succ m = succ n) : m = n := congr_arg pred e

  protected definition has_decidable_eq [instance] [priority nat.prio] : Π m n : ℕ, decidable (m = n)
  | 0        0        := inl rfl
  | 0        (succ n) := inr (ne.symm (succ_ne_zero n))
  | (succ m) 0        := inr (succ_ne_zero m)
  | (succ m) (succ n) :=
    decidable_of_decidable_of_iff (has_decidable_eq m n) (iff.intro (congr_arg succ) succ.inj)

  /- The order. The lemmas that `lt.wf` needs are definitions, so that recursion along it computes. -/

  protected definition le_refl (n : ℕ) : n ≤ n := le.nat_refl n
  protected theorem le_of_eq (e : m = n) : m ≤ n := eq.subst e (nat.le_refl m)

  definition le_succ_of_le (h : m ≤ n) : m ≤ succ n := le.step h
  definition le_succ (n : ℕ) : n ≤ succ n := le.step (nat.le_refl n)

  protected definition le_trans (km : k ≤ m) (mn : m ≤ n) : k ≤ n :=
  le.rec km (λ top below ih, le.step ih) mn

  definition zero_le (n : ℕ) : 0 ≤ n := nat.rec (nat.le_refl 0) (λ k ih, le.step ih) n

  definition succ_le_succ (h : m ≤ n) : succ m ≤ succ n :=
  le.rec (nat.le_refl (succ m)) (λ top below ih, le.step ih) h

  definition pred_le (n : ℕ) : pred n ≤ n := nat.cases_on n (nat.le_refl 0) le_succ

  definition pred_le_pred (h : m ≤ n) : pred m ≤ pred n :=
  le.rec (nat.le_refl (pred m)) (λ top below ih, nat.le_trans ih (pred_le top)) h

  definition le_of_succ_le (h : succ m ≤ n) : m ≤ n := nat.le_trans (le_succ m) h
  definition le_of_succ_le_succ (h : succ m ≤ succ n) : m ≤ n := pred_le_pred h
  definition not_succ_le_zero (n : ℕ) : ¬succ n ≤ 0 := by intro h; cases h

  theorem not_succ_le_self : ¬succ n ≤ n :=
  nat.rec (not_succ_le_zero 0) (λ k ih, mt le_of_succ_le_succ ih) n

  definition lt.base (n : ℕ) : n < succ n := nat.le_refl (succ n)
  definition lt.step (h : m < n) : m < succ n := le.step h
  theorem lt_succ_self (n : ℕ) : n < succ n := lt.base n
  theorem zero_lt_succ (n : ℕ) : 0 < succ n := succ_le_succ (zero_le n)
  theorem succ_lt_succ (h : m < n) : succ m < succ n := succ_le_succ h
  theorem lt_of_succ_lt_succ (h : succ m < succ n) : m < n := le_of_succ_le_succ h
  theorem lt_succ_of_le (h : m ≤ n) : m < succ n := succ_le_succ h
  theorem le_of_lt_succ (h : m < succ n) : m ≤ n := le_of_succ_le_succ h
  theorem succ_le_of_lt (h : m < n) : succ m ≤ n := h
  theorem lt_of_succ_le (h : succ m ≤ n) : m < n := h
  theorem not_lt_zero (n : ℕ) : ¬n < 0 := not_succ_le_zero n

  protected theorem le_of_lt (h : m < n) : m ≤ n := le_of_succ_le h
  protected theorem lt_irrefl (n : ℕ) : ¬n < n := not_succ_le_self
  protected theorem lt_of_lt_of_le (km : k < m) (mn : m ≤ n) : k < n := nat.le_trans km mn
  protected theorem lt_of_le_of_lt (km : k ≤ m) (mn : m < n) : k < n := nat.le_trans (succ_le_succ km) mn
  protected theorem lt_trans (km : k < m) (mn : m < n) : k < n := nat.le_trans km (nat.le_of_lt mn)

  protected theorem eq_or_lt_of_le (h : m ≤ n) : m = n ∨ m < n :=
  le.rec (or.inl rfl) (λ top below ih, or.inr (succ_le_succ below)) h

  protected theorem le_antisymm (mn : m ≤ n) (nm : n ≤ m) : m = n :=
  or.resolve_right (nat.eq_or_lt_of_le mn) (λ less, nat.lt_irrefl m (nat.lt_of_lt_of_le less nm))

  protected theorem lt_or_ge (m n : ℕ) : m < n ∨ m ≥ n :=
  nat.rec_on n (or.inr (zero_le m)) (λ k ih, or.elim ih
    (λ less, or.inl (lt.step less))
    (λ above, or.imp (λ e, lt_succ_of_le (nat.le_of_eq (eq.symm e))) id (nat.eq_or_lt_of_le above)))

  definition decidable_le [instance] [priority nat.prio] : Π m n : ℕ, decidable (m ≤ n)
  | 0        n        := inl (zero_le n)
  | (succ m) 0        := inr (not_succ_le_zero m)
  | (succ m) (succ n) :=
    decidable_of_decidable_of_iff (decidable_le m n) (iff.intro succ_le_succ le_of_succ_le_succ)

  definition decidable_lt [instance] [priority nat.prio] (m n : ℕ) : decidable (m < n) :=
  decidable_le (succ m) n

  definition lt.wf [instance] : well_founded (@lt ℕ nat_has_lt) :=
  have bounded : ∀ bound n : ℕ, n < bound → acc lt n, from
    λ bound, nat.rec_on bound
      (λ n less, absurd less (not_succ_le_zero n))
      (λ b ih n less, acc.intro n (λ m below, ih m (nat.le_trans below (le_of_succ_le_succ less)))),
  well_founded.intro (λ n, bounded (succ n) n (lt.base n))

  definition measure {T : Type} (size : T → ℕ) : T → T → Prop := inv_image lt size
  definition measure.wf {T : Type} (size : T → ℕ) : well_founded (measure size) := inv_image.wf size lt.wf

  /- Subtraction, as far as proofs of termination need it -/

  theorem succ_sub_succ_eq_sub (m n : ℕ) : succ m - succ n = m - n :=
  by induction n with k ih; reflexivity; exact congr_arg pred ih

  theorem sub_le (m n : ℕ) : m - n ≤ m :=
  nat.rec_on n (nat.le_refl m) (λ k ih, nat.le_trans (pred_le (m - k)) ih)

  theorem sub_lt : Π {m n : ℕ}, 0 < m → 0 < n → m - n < m
  | 0        n        hm hn := absurd hm (nat.lt_irrefl 0)
  | (succ m) 0        hm hn := absurd hn (nat.lt_irrefl 0)
  | (succ m) (succ n) hm hn := eq.substr (succ_sub_succ_eq_sub m n) (lt_succ_of_le (sub_le m n))
end nat
