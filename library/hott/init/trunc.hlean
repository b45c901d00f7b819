/- Truncation levels: contractible types, propositions, sets, and so on upwards. -/
prelude
import init.equiv init.pathover
open eq equiv

inductive trunc_index : Type₀ :=
| minus_two : trunc_index
| succ      : trunc_index → trunc_index

notation `ℕ₋₂` := trunc_index

namespace trunc_index
  notation `-2` := minus_two
  notation `-1` := succ minus_two
  postfix `.+1`:(max+1) := succ
  postfix `.+2`:(max+1) := λ n, n.+1.+1

  -- The constructors count from -2, so two are taken off the sum. It is cut off at -2.
  protected definition add (m n : ℕ₋₂) : ℕ₋₂ :=
  let pred := λ k : ℕ₋₂, (trunc_index.cases_on k -2 id : ℕ₋₂) in
  pred (pred (trunc_index.rec_on n m (λ k total, total.+1)))

  definition of_nat [coercion] [reducible] (n : ℕ) : ℕ₋₂ := nat.rec_on n (-1.+1) (λ k index, index.+1)
end trunc_index
open trunc_index

definition trunc_index_has_zero [instance] : has_zero ℕ₋₂ := has_zero.mk (-1.+1)
definition trunc_index_has_one [instance] : has_one ℕ₋₂ := has_one.mk (-1.+2)
definition trunc_index_has_add [instance] : has_add ℕ₋₂ := has_add.mk trunc_index.add

namespace is_trunc
  export [notation] [coercion] trunc_index

  structure contr_internal (A : Type) :=
  (center : A) (center_eq : Π x, center = x)

  definition is_trunc_internal (n : ℕ₋₂) : Type → Type :=
  trunc_index.rec_on n contr_internal (λ k below A, Π x y : A, below (x = y))
end is_trunc

-- The recursion is wrapped in a structure, which class resolution does not unfold.
structure is_trunc [class] (n : ℕ₋₂) (A : Type) :=
(to_internal : is_trunc.is_trunc_internal n A)

namespace is_trunc
  abbreviation is_contr := is_trunc -2
  abbreviation is_prop := is_trunc -1
  abbreviation is_set := is_trunc 0

  variables {A B : Type}

  definition is_trunc_succ_intro (A : Type) (n : ℕ₋₂) [paths : Π x y : A, is_trunc n (x = y)] :
    is_trunc n.+1 A :=
  is_trunc.mk (λ x y, @to_internal n (x = y) (paths x y))

  definition is_trunc_eq [instance] [priority 1200] (n : ℕ₋₂) [t : is_trunc n.+1 A] (x y : A) :
    is_trunc n (x = y) :=
  is_trunc.mk (@to_internal n.+1 A t x y)

  /- Contractible types -/

  definition is_contr.mk (point : A) (paths : Π x, point = x) : is_contr A :=
  is_trunc.mk (contr_internal.mk point paths)

  definition center (A : Type) [c : is_contr A] : A := contr_internal.center (@to_internal -2 A c)
  definition center_eq [c : is_contr A] (x : A) : center A = x := contr_internal.center_eq (@to_internal -2 A c) x
  definition eq_of_is_contr [c : is_contr A] (x y : A) : x = y := (center_eq x)⁻¹ ⬝ center_eq y

  definition is_contr_eq [c : is_contr A] (x y : A) : is_contr (x = y) :=
  is_contr.mk (eq_of_is_contr x y) (λ p, by induction p; apply con.left_inv)

  definition is_contr_unit [instance] : is_contr unit := is_contr.mk unit.star (λ u, unit.rec_on u idp)

  definition is_contr_sigma_eq [instance] (x : A) : is_contr (Σ y, x = y) :=
  is_contr.mk (sigma.mk x idp) (λ u, by induction u with y p; induction p; reflexivity)

  /- Each level includes the one below. -/

  definition is_trunc_succ [instance] [priority 900] (A : Type) (n : ℕ₋₂) [t : is_trunc n A] :
    is_trunc n.+1 A :=
  begin
    revert A t, induction n with k ih: intro A t,
      {exact @is_trunc_succ_intro A -2 (@is_contr_eq A t)},
      {exact @is_trunc_succ_intro A k.+1 (λ x y, ih (x = y) (is_trunc_eq k x y))}
  end

  /- Propositions and sets -/

  definition is_prop.elim [t : is_prop A] (x y : A) : x = y := @center (x = y) (is_trunc_eq -2 x y)

  definition is_contr_of_inhabited_prop [t : is_prop A] (x : A) : is_contr A := is_contr.mk x (is_prop.elim x)

  definition is_prop.mk (paths : Π x y : A, x = y) : is_prop A :=
  @is_trunc_succ_intro A -2 (λ x y, @is_contr_eq A (is_contr.mk x (paths x)) x y)

  definition is_set.elim [t : is_set A] ⦃x y : A⦄ (p q : x = y) : p = q :=
  @is_prop.elim (x = y) (@is_trunc_eq A -1 t x y) p q

  definition is_set.mk (A : Type) (fill : Π (x y : A) (p q : x = y), p = q) : is_set A :=
  @is_trunc_succ_intro A -1 (λ x y, is_prop.mk (fill x y))

  definition is_prop_empty [instance] : is_prop empty := is_prop.mk (λ x y, empty.elim x)

  definition is_prop.elimo {P : A → Type} {x y : A} (p : x = y) (b : P x) (c : P y) [t : is_prop (P y)] :
    b =[p] c :=
  pathover_of_tr_eq (is_prop.elim _ c)

  /- Levels are invariant under equivalence. -/

  definition is_contr_retract (f : A → B) (g : B → A) (fg : Π y, f (g y) = y) [c : is_contr A] : is_contr B :=
  is_contr.mk (f (center A)) (λ y, ap f (center_eq (g y)) ⬝ fg y)

  definition is_trunc_equiv_closed (n : ℕ₋₂) (e : A ≃ B) [t : is_trunc n A] : is_trunc n B :=
  begin
    revert A B e t, induction n with k ih: intro A B e t,
      {exact is_contr_retract e (to_inv e) (to_right_inv e)},
      {apply @is_trunc_succ_intro, intro x y,
       exact ih _ _ (eq_equiv_fn_eq e⁻¹ᵉ x y)⁻¹ᵉ (is_trunc_eq k _ _)}
  end

  definition equiv_of_is_prop [s : is_prop A] [t : is_prop B] (f : A → B) (g : B → A) : A ≃ B :=
  equiv.MK f g (λ y, is_prop.elim _ y) (λ x, is_prop.elim _ x)

  definition equiv_of_is_contr_of_is_contr [c : is_contr A] [d : is_contr B] : A ≃ B :=
  equiv.MK (λ x, center B) (λ y, center A) center_eq center_eq
end is_trunc
open is_trunc

-- Over a set, a loop moves nothing. The `cases` tactic uses this in place of the axiom K.
definition eq_rec_eq.{u v} {A : Type.{u}} {P : A → Type.{v}} [t : is_set A] {x : A} (b : P x)
  (loop : x = x) : b = @eq.rec A x (λ y p, P y) b x loop :=
ap (λ p : x = x, transport P p b) (is_set.elim idp loop)
