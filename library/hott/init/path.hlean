/- Paths form a groupoid, functions act on them, and families transport along them.
   Nearly every proof is an induction that ends in `idp`. -/
prelude
import init.function
open function

namespace eq
  variables {A B C : Type} {P : A → Type} {w x y z : A}

  definition idp [reducible] [constructor] {x : A} : x = x := refl x
  definition idpath [reducible] [constructor] (x : A) : x = x := refl x

  definition concat [trans] [unfold 6] (p : x = y) (q : y = z) : x = z := eq.rec p q
  definition inverse [symm] [unfold 4] (p : x = y) : y = x := eq.rec (refl x) p

  infix ⬝ := concat
  postfix ⁻¹ := inverse

  /- The groupoid laws -/

  definition con_idp [unfold_full] (p : x = y) : p ⬝ idp = p := idp
  definition idp_con [unfold 4] (p : x = y) : idp ⬝ p = p := eq.rec_on p idp

  definition con.assoc (p : w = x) (q : x = y) (r : y = z) : (p ⬝ q) ⬝ r = p ⬝ (q ⬝ r) := eq.rec_on r idp
  definition con.assoc' (p : w = x) (q : x = y) (r : y = z) : p ⬝ (q ⬝ r) = (p ⬝ q) ⬝ r := eq.rec_on r idp

  definition con.right_inv [unfold 4] (p : x = y) : p ⬝ p⁻¹ = idp := eq.rec_on p idp
  definition con.left_inv [unfold 4] (p : x = y) : p⁻¹ ⬝ p = idp := eq.rec_on p idp
  definition inv_inv [unfold 4] (p : x = y) : p⁻¹⁻¹ = p := eq.rec_on p idp

  definition con_inv (p : x = y) (q : y = z) : (p ⬝ q)⁻¹ = q⁻¹ ⬝ p⁻¹ :=
  by induction q; induction p; reflexivity

  definition inv_con_cancel_left (p : x = y) (q : y = z) : p⁻¹ ⬝ (p ⬝ q) = q :=
  by induction q; induction p; reflexivity

  definition con_inv_cancel_left (p : x = y) (q : x = z) : p ⬝ (p⁻¹ ⬝ q) = q :=
  by induction q; induction p; reflexivity

  definition con_inv_cancel_right (p : x = y) (q : y = z) : (p ⬝ q) ⬝ q⁻¹ = p := eq.rec_on q idp

  definition inv_con_cancel_right (p : x = z) (q : y = z) : (p ⬝ q⁻¹) ⬝ q = p :=
  by induction q; reflexivity

  -- The `cases` tactic uses this after it has turned a path around.
  definition elim_inv_inv {A : Type} {x y : A} {Q : x = y → Type} (p : x = y) (u : Q p⁻¹⁻¹) : Q p :=
  eq.rec u (inv_inv p)

  /- Paths between paths -/

  definition whisker_left (p : x = y) {q q' : y = z} (h : q = q') : p ⬝ q = p ⬝ q' := eq.rec_on h idp
  definition whisker_right {p p' : x = y} (q : y = z) (h : p = p') : p ⬝ q = p' ⬝ q := eq.rec_on h idp

  definition concat2 {p p' : x = y} {q q' : y = z} (hp : p = p') (hq : q = q') : p ⬝ q = p' ⬝ q' :=
  whisker_right q hp ⬝ whisker_left p' hq

  definition inverse2 {p q : x = y} (h : p = q) : p⁻¹ = q⁻¹ := eq.rec_on h idp

  infixl ` ◾ `:80 := concat2
  postfix `⁻²`:(max+10) := inverse2

  definition cancel_left (p : x = y) {q r : y = z} (h : p ⬝ q = p ⬝ r) : q = r :=
  (inv_con_cancel_left p q)⁻¹ ⬝ whisker_left p⁻¹ h ⬝ inv_con_cancel_left p r

  definition cancel_right {p q : x = y} (r : y = z) (h : p ⬝ r = q ⬝ r) : p = q :=
  by induction r; exact h

  definition eq_inv_con_of_con_eq {p : x = y} {q : y = z} {r : x = z} (h : p ⬝ q = r) : q = p⁻¹ ⬝ r :=
  (inv_con_cancel_left p q)⁻¹ ⬝ whisker_left p⁻¹ h

  definition inv_con_eq_of_eq_con {p : x = y} {q : y = z} {r : x = z} (h : r = p ⬝ q) : p⁻¹ ⬝ r = q :=
  whisker_left p⁻¹ h ⬝ inv_con_cancel_left p q

  /- Functions are functors -/

  definition ap [unfold 6] ⦃A B : Type⦄ (f : A → B) {x y : A} (p : x = y) : f x = f y := eq.rec_on p idp

  definition ap011 (f : A → B → C) {u v : B} (p : x = y) (q : u = v) : f x u = f y v :=
  by induction q; exact ap (λ a, f a u) p

  definition ap02 (f : A → B) {p q : x = y} (h : p = q) : ap f p = ap f q := ap (ap f) h

  definition ap_con (f : A → B) (p : x = y) (q : y = z) : ap f (p ⬝ q) = ap f p ⬝ ap f q := eq.rec_on q idp
  definition ap_inv (f : A → B) (p : x = y) : ap f p⁻¹ = (ap f p)⁻¹ := eq.rec_on p idp
  definition ap_id (p : x = y) : ap id p = p := eq.rec_on p idp
  definition ap_constant (p : x = y) (b : B) : ap (λ a, b) p = idp := eq.rec_on p idp

  definition ap_compose (g : B → C) (f : A → B) (p : x = y) : ap (g ∘ f) p = ap g (ap f p) :=
  eq.rec_on p idp

  /- Homotopies are natural transformations -/

  definition homotopy [reducible] (f g : Π a, P a) : Type := Π a, f a = g a
  infix ~ := homotopy

  protected definition homotopy.refl [refl] [reducible] (f : Π a, P a) : f ~ f := λ a, idp
  protected definition homotopy.symm [symm] {f g : Π a, P a} (h : f ~ g) : g ~ f := λ a, (h a)⁻¹
  protected definition homotopy.trans [trans] {e f g : Π a, P a} (h : e ~ f) (k : f ~ g) : e ~ g :=
  λ a, h a ⬝ k a

  definition apd10 [unfold 5] {f g : Π a, P a} (p : f = g) : f ~ g := λ a, eq.rec_on p idp
  definition ap10 [reducible] [unfold 5] {f g : A → B} (p : f = g) : f ~ g := apd10 p

  definition ap_con_eq_con_ap {f g : A → B} (h : f ~ g) (p : x = y) : ap f p ⬝ h y = h x ⬝ ap g p :=
  by induction p; apply idp_con

  definition ap_con_eq_con {f : A → A} (h : Π a, f a = a) (p : x = y) : ap f p ⬝ h y = h x ⬝ p :=
  by induction p; apply idp_con

  /- Transport -/

  definition transport [subst] [reducible] [unfold 5] (P : A → Type) {x y : A} (p : x = y) (u : P x) : P y :=
  eq.rec_on p u

  infixr ▸ := transport _

  definition cast [reducible] [unfold 3] {S T : Type} (p : S = T) (u : S) : T := transport (λ X, X) p u

  definition apdt [unfold 6] (f : Π a, P a) (p : x = y) : p ▸ f x = f y := eq.rec_on p idp

  definition idp_tr (u : P x) : idp ▸ u = u := idp

  definition con_tr (p : x = y) (q : y = z) (u : P x) :
    transport P (p ⬝ q) u = transport P q (transport P p u) :=
  eq.rec_on q idp

  definition inv_tr_tr (p : x = y) (u : P x) : transport P p⁻¹ (transport P p u) = u := eq.rec_on p idp

  definition tr_inv_tr (p : x = y) (v : P y) : transport P p (transport P p⁻¹ v) = v :=
  by induction p; reflexivity

  definition tr_constant (p : x = y) (b : B) : transport (λ a, B) p b = b := eq.rec_on p idp

  definition tr_compose (Q : B → Type) (f : A → B) (p : x = y) (u : Q (f x)) :
    transport (Q ∘ f) p u = transport Q (ap f p) u :=
  eq.rec_on p idp

  definition tr_eq_cast_ap (p : x = y) (u : P x) : transport P p u = cast (ap P p) u := eq.rec_on p idp

  definition fn_tr_eq_tr_fn {Q : A → Type} (p : x = y) (f : Π a, P a → Q a) (u : P x) :
    f y (transport P p u) = transport Q p (f x u) :=
  eq.rec_on p idp

  definition transport_eq_r (p : x = y) (q : w = x) : transport (λ a, w = a) p q = q ⬝ p := eq.rec_on p idp

  definition transport_eq_l (p : x = y) (q : x = z) : transport (λ a, a = z) p q = p⁻¹ ⬝ q :=
  by induction p; exact (idp_con q)⁻¹
end eq
