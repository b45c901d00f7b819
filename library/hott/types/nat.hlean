/- The natural numbers are a set, and a commutative monoid under addition. -/
open eq is_trunc

namespace nat
  definition is_set_nat : is_set ℕ := is_set_of_decidable_eq ℕ

  protected definition add_zero (n : ℕ) : n + 0 = n := idp
  definition add_succ (m n : ℕ) : m + succ n = succ (m + n) := idp

  protected definition zero_add (n : ℕ) : 0 + n = n :=
  by induction n with k below; reflexivity; exact ap succ below

  definition succ_add (m n : ℕ) : succ m + n = succ (m + n) :=
  by induction n with k below; reflexivity; exact ap succ below

  protected definition add_assoc (k m n : ℕ) : k + m + n = k + (m + n) :=
  by induction n with j below; reflexivity; exact ap succ below

  protected definition add_comm (m n : ℕ) : m + n = n + m :=
  begin
    induction n with k below,
      {exact (nat.zero_add m)⁻¹},
      {exact ap succ below ⬝ (succ_add k m)⁻¹}
  end
end nat
