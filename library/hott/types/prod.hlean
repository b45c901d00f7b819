/- A path between pairs is a pair of paths. -/
open eq equiv is_trunc prod.ops

namespace prod
  variables {A B : Type} {u v : A × B}

  protected definition eta (u : A × B) : (u.1, u.2) = u := by induction u; reflexivity

  definition pair_eq {x x' : A} {y y' : B} (p : x = x') (q : y = y') : (x, y) = (x', y') := ap011 mk p q

  definition prod_eq (p : u.1 = v.1) (q : u.2 = v.2) : u = v :=
  by induction u; induction v; exact pair_eq p q

  definition prod_eq_equiv (u v : A × B) : (u = v) ≃ (u.1 = v.1) × (u.2 = v.2) :=
  begin
    fapply equiv.MK,
      {exact λ p, (ap pr1 p, ap pr2 p)},
      {exact λ both, prod_eq both.1 both.2},
      {intro both, induction both with p q, induction u, induction v, esimp at p, esimp at q,
       induction p, induction q, reflexivity},
      {intro p, induction p, induction u, reflexivity}
  end

  definition prod_comm_equiv (A B : Type) : A × B ≃ B × A :=
  equiv.MK (λ u, (u.2, u.1)) (λ u, (u.2, u.1)) prod.eta prod.eta

  definition is_trunc_prod [instance] (A B : Type) (n : ℕ₋₂) [ta : is_trunc n A] [tb : is_trunc n B] :
    is_trunc n (A × B) :=
  begin
    revert A B ta tb, induction n with k ih: intro A B ta tb,
      {exact is_contr.mk (center A, center B) (λ u, prod_eq (center_eq u.1) (center_eq u.2))},
      {apply @is_trunc_succ_intro, intro u v,
       exact @is_trunc_equiv_closed _ _ k (prod_eq_equiv u v)⁻¹ᵉ (ih _ _ _ _)}
  end
end prod
