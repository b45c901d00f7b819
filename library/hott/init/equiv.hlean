/- Equivalences: functions with an inverse whose two cancellation laws agree with each other. -/
prelude
import init.path
open eq function

structure is_equiv [class] {A B : Type} (f : A → B) :=
mk' ::
  (inv : B → A)
  (right_inv : Π y, f (inv y) = y)
  (left_inv : Π x, inv (f x) = x)
  (adj : Π x, right_inv (f x) = ap f (left_inv x))

attribute is_equiv.inv [reducible]

structure equiv (A B : Type) :=
(to_fun : A → B) (to_is_equiv : is_equiv to_fun)

infix ` ≃ `:25 := equiv

namespace is_equiv
  postfix ⁻¹ := inv
  postfix [parsing_only] `⁻¹ᶠ`:std.prec.max_plus := inv

  variables {A B C : Type}

  protected definition mk [constructor] (f : A → B) := @mk' A B f

  /- Any inverse will do, because one of its laws can be adjusted to agree with the other. -/

  section
    variables (f : A → B) (g : B → A) (fg : Π y, f (g y) = y) (gf : Π x, g (f x) = x)

    private definition adjusted (y : B) : f (g y) = y := (fg (f (g y)))⁻¹ ⬝ (ap f (gf (g y)) ⬝ fg y)

    private definition adjusted_agrees (x : A) : adjusted f g fg gf (f x) = ap f (gf x) :=
    have slide : gf (g (f x)) = ap (g ∘ f) (gf x), from (cancel_right (gf x) (ap_con_eq_con gf (gf x)))⁻¹,
    have regroup : Π {a b : A} (p : a = b), ap f (ap (g ∘ f) p) = ap (f ∘ g) (ap f p), from
      by intro a b p; induction p; reflexivity,
    inv_con_eq_of_eq_con
      (whisker_right (fg (f x)) (ap02 f slide ⬝ regroup (gf x)) ⬝ ap_con_eq_con fg (ap f (gf x)))

    definition adjointify [constructor] : is_equiv f := mk' g (adjusted f g fg gf) gf (adjusted_agrees f g fg gf)
  end

  definition is_equiv_id [instance] [constructor] (A : Type) : is_equiv (@id A) :=
  mk' id (λ y, idp) (λ x, idp) (λ x, idp)

  definition is_equiv_inv [constructor] (f : A → B) [e : is_equiv f] : is_equiv (inv f) :=
  adjointify (inv f) f (left_inv f) (right_inv f)

  definition is_equiv_compose [constructor] (g : B → C) (f : A → B) [ef : is_equiv f] [eg : is_equiv g] :
    is_equiv (g ∘ f) :=
  adjointify (g ∘ f) (λ z, inv f (inv g z))
    (λ z, ap g (right_inv f (inv g z)) ⬝ right_inv g z)
    (λ x, ap (inv f) (left_inv g (f x)) ⬝ left_inv f x)

  definition homotopy_closed [constructor] (f : A → B) {g : A → B} [e : is_equiv f] (h : f ~ g) : is_equiv g :=
  adjointify g (inv f) (λ y, (h (inv f y))⁻¹ ⬝ right_inv f y) (λ x, ap (inv f) (h x)⁻¹ ⬝ left_inv f x)

  definition is_equiv_tr [constructor] (P : A → Type) {x y : A} (p : x = y) : is_equiv (transport P p) :=
  adjointify (transport P p) (transport P p⁻¹) (tr_inv_tr p) (inv_tr_tr p)

  /- An equivalence is injective, on paths too. -/

  variables (f : A → B) [e : is_equiv f]
  include e

  definition eq_of_fn_eq_fn' {x x' : A} (q : f x = f x') : x = x' :=
  (left_inv f x)⁻¹ ⬝ ap (inv f) q ⬝ left_inv f x'

  definition eq_inv_of_eq {x : A} {y : B} (q : f x = y) : x = inv f y := (left_inv f x)⁻¹ ⬝ ap (inv f) q
  definition eq_of_eq_inv {x : A} {y : B} (p : x = inv f y) : f x = y := ap f p ⬝ right_inv f y

  definition eq_of_fn_eq_fn'_ap {x x' : A} (p : x = x') : eq_of_fn_eq_fn' f (ap f p) = p :=
  by induction p; exact con.left_inv (left_inv f x)

  definition ap_eq_of_fn_eq_fn' {x x' : A} (q : f x = f x') : ap f (eq_of_fn_eq_fn' f q) = q :=
  begin
    unfold eq_of_fn_eq_fn',
    rewrite [+ap_con, ap_inv, -+adj f, -ap_compose f (inv f), con.assoc],
    exact inv_con_eq_of_eq_con (ap_con_eq_con (right_inv f) q)
  end

  definition is_equiv_ap [instance] [constructor] (x x' : A) : is_equiv (ap f : x = x' → f x = f x') :=
  adjointify (ap f) (eq_of_fn_eq_fn' f) (ap_eq_of_fn_eq_fn' f) (eq_of_fn_eq_fn'_ap f)
end is_equiv

namespace equiv
  open is_equiv

  attribute to_fun [coercion]
  attribute to_is_equiv [instance]

  variables {A B C : Type}

  protected definition MK [reducible] [constructor] (f : A → B) (g : B → A)
    (fg : Π y, f (g y) = y) (gf : Π x, g (f x) = x) : A ≃ B :=
  equiv.mk f (adjointify f g fg gf)

  definition to_inv [reducible] [unfold 3] (e : A ≃ B) : B → A := is_equiv.inv (to_fun e)
  definition to_right_inv (e : A ≃ B) (y : B) : e (to_inv e y) = y := right_inv (to_fun e) y
  definition to_left_inv (e : A ≃ B) (x : A) : to_inv e (e x) = x := left_inv (to_fun e) x

  protected definition refl [refl] [constructor] (A : Type) : A ≃ A := equiv.mk id (is_equiv_id A)

  protected definition symm [symm] [constructor] (e : A ≃ B) : B ≃ A :=
  equiv.mk (to_inv e) (is_equiv_inv (to_fun e))

  protected definition trans [trans] [constructor] (d : A ≃ B) (e : B ≃ C) : A ≃ C :=
  equiv.mk (to_fun e ∘ to_fun d) (is_equiv_compose (to_fun e) (to_fun d))

  infixl ` ⬝e `:75 := equiv.trans
  postfix `⁻¹ᵉ`:(max+1) := equiv.symm

  definition equiv_of_eq [constructor] {A B : Type} (p : A = B) : A ≃ B :=
  equiv.mk (cast p) (is_equiv_tr (λ X, X) p)

  definition eq_of_fn_eq_fn (e : A ≃ B) {x x' : A} (q : e x = e x') : x = x' := eq_of_fn_eq_fn' (to_fun e) q

  definition eq_equiv_fn_eq (e : A ≃ B) (x x' : A) : (x = x') ≃ (e x = e x') :=
  equiv.mk (ap (to_fun e)) (is_equiv_ap (to_fun e) x x')
end equiv
