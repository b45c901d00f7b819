/- Maps out of a quotient into a fixed type, and families of types over it. -/
open eq equiv

namespace quotient
  variables {A T : Type} {R : A → A → Type}

  protected definition elim (points : A → T) (paths : Π ⦃x y⦄, R x y → points x = points y) (z : quotient R) : T :=
  quotient.rec points (λ x y r, pathover_of_eq (eq_of_rel R r) (paths r)) z

  definition elim_eq_of_rel (points : A → T) (paths : Π ⦃x y⦄, R x y → points x = points y) {x y : A} (r : R x y) :
    ap (quotient.elim points paths) (eq_of_rel R r) = paths r :=
  ap_eq_eq_of_pathover_apd (quotient.elim points paths) (eq_of_rel R r)
    ⬝ ap eq_of_pathover (rec_eq_of_rel points (λ x y r, pathover_of_eq (eq_of_rel R r) (paths r)) r)
    ⬝ eq_of_pathover_of_eq (eq_of_rel R r) (paths r)

  -- By univalence, a family is given by types and equivalences between them.
  protected definition elim_type (fibre : A → Type) (glue : Π ⦃x y⦄, R x y → fibre x ≃ fibre y) :
    quotient R → Type :=
  quotient.elim fibre (λ x y r, ua (glue r))

  definition elim_type_eq_of_rel (fibre : A → Type) (glue : Π ⦃x y⦄, R x y → fibre x ≃ fibre y) {x y : A}
    (r : R x y) (b : fibre x) : transport (quotient.elim_type fibre glue) (eq_of_rel R r) b = to_fun (glue r) b :=
  @tr_eq_cast_ap _ (quotient.elim_type fibre glue) _ _ (eq_of_rel R r) b
    ⬝ ap (λ p : fibre x = fibre y, cast p b) (elim_eq_of_rel fibre (λ x y r, ua (glue r)) r)
    ⬝ cast_ua (glue r) b
end quotient
