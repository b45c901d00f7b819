/- Function extensionality follows from univalence, in three steps. -/
prelude
import init.trunc init.ua
open eq equiv is_equiv is_trunc function sigma sigma.ops

/- First, for functions that are not dependent. -/

private definition cancel_equiv.{u v} {X : Type.{u}} {A B : Type.{v}} (e : A ≃ B) {f g : X → A} :
  to_fun e ∘ f = to_fun e ∘ g → f = g :=
equiv.rec_on_ua e (λ p, by induction p; exact id)

private definition free_paths (B : Type) := Σ x y : B, x = y

private definition source_equiv (B : Type) : free_paths B ≃ B :=
equiv.MK pr1 (λ x, ⟨x, x, idp⟩) (λ x, idp)
  (λ u, by induction u with x rest; induction rest with y p; induction p; reflexivity)

-- The constant paths at `f` and the paths of `h` have the same sources, so they have the same targets.
private definition plain_funext {A B : Type} {f g : A → B} (h : f ~ g) : f = g :=
ap (λ (paths : A → free_paths B) x, (paths x).2.1)
  (@cancel_equiv A _ _ (source_equiv B) (λ x, ⟨f x, f x, idp⟩) (λ x, ⟨f x, g x, h x⟩) idp)

/- Second, a product of contractible types is contractible: the family is equal to a constant one. -/

definition weak_funext.{u v} {A : Type.{u}} (P : A → Type.{v}) [c : Π x, is_contr (P x)] : is_contr (Π x, P x) :=
have point : is_contr poly_unit.{v}, from is_contr.mk poly_unit.star (λ s, poly_unit.rec_on s idp),
have same : (λ x, poly_unit.{v}) = P, from
  plain_funext (λ x, ua (@equiv_of_is_contr_of_is_contr _ _ point (c x))),
transport (λ Q : A → Type.{v}, is_contr (Π x, Q x)) same
  (is_contr.mk (λ x, poly_unit.star) (λ f, plain_funext (λ x, @eq_of_is_contr _ point _ _)))

/- Third, the functions homotopic to `f` form a contractible type, as those equal to it do. -/

namespace eq
  variables {A : Type} {P : A → Type} {f g : Π x, P x}

  private definition is_contr_homotopic (f : Π x, P x) : is_contr (Σ g, f ~ g) :=
  @is_contr_retract (Π x, Σ y, f x = y) (Σ g, f ~ g)
    (λ k, ⟨λ x, (k x).1, λ x, (k x).2⟩) (λ u x, ⟨u.1 x, u.2 x⟩)
    (λ u, by induction u; reflexivity) (weak_funext _)

  private definition join (h : f ~ g) : (⟨f, homotopy.refl f⟩ : Σ k, f ~ k) = ⟨g, h⟩ :=
  @eq_of_is_contr _ (is_contr_homotopic f) _ _

  private definition apd10_ap_pr1 {u : Σ k, f ~ k} (p : ⟨f, homotopy.refl f⟩ = u) : apd10 (ap pr1 p) = u.2 :=
  by induction p; reflexivity

  definition is_equiv_apd10 [instance] (f g : Π x, P x) : is_equiv (@apd10 A P f g) :=
  adjointify apd10 (λ h, ap pr1 (join h)) (λ h, apd10_ap_pr1 (join h))
    (λ p, by induction p; exact ap02 pr1 (con.left_inv (@center_eq _ (is_contr_homotopic f) ⟨f, homotopy.refl f⟩)))

  definition eq_equiv_homotopy (f g : Π x, P x) : (f = g) ≃ (f ~ g) := equiv.mk apd10 (is_equiv_apd10 f g)

  definition eq_of_homotopy [reducible] (h : f ~ g) : f = g := inv (@apd10 A P f g) h

  definition apd10_eq_of_homotopy (h : f ~ g) : apd10 (eq_of_homotopy h) = h := right_inv apd10 h
  definition eq_of_homotopy_apd10 (p : f = g) : eq_of_homotopy (apd10 p) = p := left_inv apd10 p
end eq
