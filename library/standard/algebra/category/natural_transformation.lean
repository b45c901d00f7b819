/- Natural transformations. `η x` is the component at an object. -/
import .functor
open category

structure natural_transformation {C D : Category} (F G : C ⇒ D) : Type :=
(natural_map : Π x : C, hom (F x) (G x))
(naturality : ∀ ⦃x y : C⦄ (f : hom x y), G f ∘ natural_map x = natural_map y ∘ F f)

infixl ` ⟹ `:25 := natural_transformation

attribute natural_transformation.natural_map [coercion]

namespace natural_transformation
  variables {C D : Category} {E F G H : C ⇒ D}

  protected theorem eq {η θ : F ⟹ G} (components : ∀ x, η x = θ x) : η = θ :=
  begin
    cases η with first first_natural, cases θ with second second_natural,
    have same : first = second, from funext components,
    subst same
  end

  protected definition id (F : C ⇒ D) : F ⟹ F :=
  mk (λ x, ID (F x)) (λ x y f, by rewrite [id_left, id_right])

  protected definition compose (η : G ⟹ H) (θ : F ⟹ G) : F ⟹ H :=
  mk (λ x, η x ∘ θ x) (λ x y f, by rewrite [assoc, naturality η, -assoc, naturality θ, assoc])

  infixr ` ∘n `:60 := natural_transformation.compose

  protected theorem assoc (η : G ⟹ H) (θ : F ⟹ G) (ι : E ⟹ F) : η ∘n (θ ∘n ι) = (η ∘n θ) ∘n ι :=
  natural_transformation.eq (λ x, assoc (η x) (θ x) (ι x))

  protected theorem id_left (η : F ⟹ G) : natural_transformation.id G ∘n η = η :=
  natural_transformation.eq (λ x, id_left (η x))

  protected theorem id_right (η : F ⟹ G) : η ∘n natural_transformation.id F = η :=
  natural_transformation.eq (λ x, id_right (η x))
end natural_transformation
