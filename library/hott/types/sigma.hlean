/- A path between dependent pairs is a path, and a path over it. -/
open eq equiv is_trunc sigma.ops

namespace sigma
  variables {A : Type} {P Q : A → Type} {u v : Σ x, P x}

  protected definition eta (u : Σ x, P x) : ⟨u.1, u.2⟩ = u := by induction u; reflexivity

  definition dpair_eq_dpair {x y : A} {b : P x} {c : P y} (p : x = y) (over : b =[p] c) : ⟨x, b⟩ = ⟨y, c⟩ :=
  by induction over; reflexivity

  definition sigma_eq (p : u.1 = v.1) (over : u.2 =[p] v.2) : u = v :=
  by induction u; induction v; exact dpair_eq_dpair p over

  definition eq_pr1 (p : u = v) : u.1 = v.1 := ap pr1 p
  definition eq_pr2 (p : u = v) : u.2 =[eq_pr1 p] v.2 := by induction p; exact idpo

  definition sigma_eq_equiv (u v : Σ x, P x) : (u = v) ≃ Σ p : u.1 = v.1, u.2 =[p] v.2 :=
  begin
    fapply equiv.MK,
      {exact λ p, ⟨eq_pr1 p, eq_pr2 p⟩},
      {exact λ both, sigma_eq both.1 both.2},
      {intro both, induction both with p over, induction u, induction v, esimp at p, esimp at over,
       induction over, reflexivity},
      {intro p, induction p, induction u, reflexivity}
  end

  -- In a family of propositions, the first components decide.
  definition subtype_eq [t : Π x, is_prop (P x)] (p : u.1 = v.1) : u = v := sigma_eq p (is_prop.elimo p u.2 v.2)

  definition sigma_equiv_sigma_right (e : Π x, P x ≃ Q x) : (Σ x, P x) ≃ Σ x, Q x :=
  equiv.MK (λ u, ⟨u.1, to_fun (e u.1) u.2⟩) (λ w, ⟨w.1, to_inv (e w.1) w.2⟩)
    (λ w, by induction w with x c; exact ap (mk x) (to_right_inv (e x) c))
    (λ u, by induction u with x b; exact ap (mk x) (to_left_inv (e x) b))

  definition sigma_equiv_of_is_contr_right (P : A → Type) [c : Π x, is_contr (P x)] : (Σ x, P x) ≃ A :=
  equiv.MK pr1 (λ x, ⟨x, center (P x)⟩) (λ x, idp) (λ u, by induction u with x b; exact ap (mk x) (center_eq b))

  private definition pathover_equiv_tr_eq {x y : A} (p : x = y) (b : P x) (c : P y) :
    (b =[p] c) ≃ (transport P p b = c) :=
  equiv.MK tr_eq_of_pathover pathover_of_tr_eq
    (λ h, by induction h; induction p; reflexivity) (λ over, by induction over; reflexivity)

  definition is_trunc_sigma [instance] (P : A → Type) (n : ℕ₋₂) [ta : is_trunc n A] [tp : Π x, is_trunc n (P x)] :
    is_trunc n (Σ x, P x) :=
  begin
    revert A P ta tp, induction n with k ih: intro A P ta tp,
      {exact is_trunc_equiv_closed -2 (sigma_equiv_of_is_contr_right P)⁻¹ᵉ},
    apply @is_trunc_succ_intro, intro u v,
    apply @is_trunc_equiv_closed _ _ k (sigma_eq_equiv u v)⁻¹ᵉ,
    exact ih _ _ _ (λ p, is_trunc_equiv_closed k (pathover_equiv_tr_eq p u.2 v.2)⁻¹ᵉ)
  end
end sigma
