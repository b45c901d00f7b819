/- Numbering the pairs of natural numbers, one diagonal after another. -/
import .basic
open prod

namespace nat
  private definition triangle (n : ℕ) : ℕ := nat.rec_on n 0 (λ k total, succ (total + k))

  private definition next : ℕ × ℕ → ℕ × ℕ
  | (m, 0)      := (0, succ m)
  | (m, succ n) := (succ m, n)

  definition mkpair (m n : ℕ) : ℕ := triangle (m + n) + m
  definition unpair (code : ℕ) : ℕ × ℕ := nat.rec_on code (0, 0) (λ k, next)

  private theorem along (start : ℕ) : ∀ m n : ℕ, unpair start = (0, m + n) → unpair (start + m) = (m, n)
  | 0        n e := eq.trans e (congr_arg (prod.mk 0) (nat.zero_add n))
  | (succ m) n e := congr_arg next (along m (succ n) (eq.trans e (congr_arg (prod.mk 0) (succ_add m n))))

  private theorem unpair_triangle : ∀ n : ℕ, unpair (triangle n) = (0, n)
  | 0        := rfl
  | (succ n) := congr_arg next (along (triangle n) n 0 (unpair_triangle n))

  theorem unpair_mkpair (m n : ℕ) : unpair (mkpair m n) = (m, n) := along _ m n (unpair_triangle (m + n))
end nat
