/- Function types, whose paths are homotopies. -/
open eq equiv is_trunc

namespace pi
  variables {A : Type} {P Q : A → Type}

  definition pi_equiv_pi_right (e : Π x, P x ≃ Q x) : (Π x, P x) ≃ Π x, Q x :=
  equiv.MK (λ f x, to_fun (e x) (f x)) (λ g x, to_inv (e x) (g x))
    (λ g, eq_of_homotopy (λ x, to_right_inv (e x) (g x)))
    (λ f, eq_of_homotopy (λ x, to_left_inv (e x) (f x)))

  definition is_trunc_pi [instance] (P : A → Type) (n : ℕ₋₂) [t : Π x, is_trunc n (P x)] :
    is_trunc n (Π x, P x) :=
  begin
    revert P t, induction n with k ih: intro P t,
      {exact weak_funext P},
      {apply @is_trunc_succ_intro, intro f g,
       exact @is_trunc_equiv_closed _ _ k (eq_equiv_homotopy f g)⁻¹ᵉ (ih (λ x, f x = g x) _)}
  end

  definition is_prop_not [instance] (A : Type) : is_prop (¬A) := is_trunc_pi (λ x, empty) -1

  definition arrow_transport {x y : A} (p : x = y) (f : P x → Q x) (c : P y) :
    transport (λ a, P a → Q a) p f c = transport Q p (f (transport P p⁻¹ c)) :=
  by induction p; reflexivity
end pi
