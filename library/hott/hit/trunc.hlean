/- The truncation of a type is its best approximation at a given level. -/
open eq equiv is_trunc

namespace trunc
  variables {n : ℕ₋₂} {A B : Type}

  protected definition elim {T : Type} [t : is_trunc n T] (f : A → T) (z : trunc n A) : T :=
  @trunc.rec n A (λ z, T) (λ z, t) f z

  definition trunc_functor (n : ℕ₋₂) (f : A → B) : trunc n A → trunc n B := trunc.elim (λ x, tr (f x))

  definition trunc_equiv (n : ℕ₋₂) (A : Type) [t : is_trunc n A] : trunc n A ≃ A :=
  equiv.MK (trunc.elim id) tr (λ x, idp) (λ z, by induction z; reflexivity)

  definition trunc_equiv_trunc (n : ℕ₋₂) (e : A ≃ B) : trunc n A ≃ trunc n B :=
  equiv.MK (trunc_functor n (to_fun e)) (trunc_functor n (to_inv e))
    (λ z, by induction z with y; exact ap tr (to_right_inv e y))
    (λ z, by induction z with x; exact ap tr (to_left_inv e x))

  /- Logic with truncated `Σ` and `⊎` -/

  definition merely [reducible] (A : Type) : Type := trunc -1 A
  notation `∥` A `∥` := merely A

  definition Exists [reducible] (P : A → Type) : Type := merely (sigma P)
  definition or [reducible] (A B : Type) : Type := merely (A ⊎ B)

  notation `∃` binders `, ` body:(scoped P, Exists P) := body
  infixr ∨ := or

  definition exists.intro {P : A → Type} (x : A) (b : P x) : ∃ y, P y := tr (sigma.mk x b)

  definition exists.elim {P : A → Type} [t : is_prop B] (some : ∃ y, P y) (use : Π x, P x → B) : B :=
  trunc.elim (sigma.rec use) some

  definition or.intro_left (x : A) : A ∨ B := tr (sum.inl x)
  definition or.intro_right (y : B) : A ∨ B := tr (sum.inr y)

  definition is_contr_of_merely_prop [t : is_prop A] (z : merely A) : is_contr A :=
  is_contr_of_inhabited_prop (trunc.elim id z)
end trunc
