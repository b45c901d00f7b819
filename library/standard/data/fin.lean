/- The numbers below a bound. -/
import data.nat.order
open nat

structure fin (bound : ℕ) := (val : ℕ) (is_lt : val < bound)

attribute fin.val [coercion]

namespace fin
  variable {n : ℕ}

  theorem eq_of_veq : ∀ {i j : fin n}, val i = val j → i = j
  | (mk i hi) (mk j hj) e := by esimp at e; subst e

  theorem veq_of_eq {i j : fin n} (e : i = j) : val i = val j := congr_arg val e

  protected definition has_decidable_eq [instance] (n : ℕ) (i j : fin n) : decidable (i = j) :=
  decidable_of_decidable_of_iff (nat.has_decidable_eq (val i) (val j)) (iff.intro eq_of_veq veq_of_eq)

  definition elim0 {C : fin 0 → Type} (i : fin 0) : C i := absurd (is_lt i) (not_lt_zero (val i))
  definition mk_pred (i : ℕ) (less : nat.succ i < nat.succ n) : fin n := mk i (lt_of_succ_lt_succ less)
  definition succ (i : fin n) : fin (nat.succ n) := mk (nat.succ (val i)) (succ_lt_succ (is_lt i))
end fin
