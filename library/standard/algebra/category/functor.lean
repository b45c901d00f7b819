/- Functors. `F x` is the image of an object, and `F f` that of a morphism. -/
import .basic
open category

structure functor (C D : Category) : Type :=
(object : C → D)
(morphism : Π ⦃x y : C⦄, hom x y → hom (object x) (object y))
(respect_id : ∀ x : C, morphism (ID x) = ID (object x))
(respect_comp : ∀ ⦃x y z : C⦄ (g : hom y z) (f : hom x y), morphism (g ∘ f) = morphism g ∘ morphism f)

infixl ` ⇒ `:25 := functor

attribute functor.object functor.morphism [coercion]

namespace functor
  variables {A B C D : Category}

  protected definition id [reducible] {C : Category} : C ⇒ C :=
  mk (λ x, x) (λ x y f, f) (λ x, rfl) (λ x y z g f, rfl)

  protected definition compose [reducible] (G : B ⇒ C) (F : A ⇒ B) : A ⇒ C :=
  mk (λ x, G (F x)) (λ x y f, morphism G (morphism F f))
    (λ x, by rewrite [respect_id F, respect_id G])
    (λ x y z g f, by rewrite [respect_comp F, respect_comp G])

  infixr ` ∘f `:60 := functor.compose

  protected definition const (C : Category) (d : D) : C ⇒ D :=
  mk (λ x, d) (λ x y f, ID d) (λ x, rfl) (λ x y z g f, eq.symm (id_left (ID d)))

  protected theorem assoc (H : C ⇒ D) (G : B ⇒ C) (F : A ⇒ B) : H ∘f (G ∘f F) = (H ∘f G) ∘f F := rfl
  protected theorem id_left (F : C ⇒ D) : functor.id ∘f F = F := by cases F; reflexivity
  protected theorem id_right (F : C ⇒ D) : F ∘f functor.id = F := by cases F; reflexivity

  definition map_iso (F : C ⇒ D) {x y : C} (i : x ≅ y) : object F x ≅ object F y :=
  iso.mk (morphism F (iso.there i)) (morphism F (iso.back i))
    (by rewrite [-respect_comp F, iso.back_there, respect_id F])
    (by rewrite [-respect_comp F, iso.there_back, respect_id F])
end functor
