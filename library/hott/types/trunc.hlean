/- To have a truncation level is a proposition. -/
import .pi
open eq pi

namespace is_trunc
  private definition is_prop_contr_internal (A : Type) : is_prop (contr_internal A) :=
  is_prop.mk (λ c d, begin
    have whole : is_contr A, from is_trunc.mk c,
    induction c with x from_x, induction d with y from_y,
    induction from_x y,
    exact ap (contr_internal.mk x) (is_prop.elim from_x from_y)
  end)

  private definition is_prop_internal (n : ℕ₋₂) : Π A : Type, is_prop (is_trunc_internal n A) :=
  begin
    induction n with k ih: intro A,
      {exact is_prop_contr_internal A},
      {exact @is_trunc_pi A _ -1 (λ x, @is_trunc_pi A _ -1 (λ y, ih (x = y)))}
  end

  definition is_prop_is_trunc [instance] (n : ℕ₋₂) (A : Type) : is_prop (is_trunc n A) :=
  is_prop.mk (λ s t, begin
    induction s with first, induction t with second,
    exact ap is_trunc.mk (@is_prop.elim _ (is_prop_internal n A) first second)
  end)

  -- Propositions that imply each other are equal.
  definition propext.{u} {A B : Type.{u}} [s : is_prop A] [t : is_prop B] (same : A ↔ B) : A = B :=
  ua (equiv_of_is_prop (iff.mp same) (iff.mpr same))
end is_trunc
