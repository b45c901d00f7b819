/- Some categories: of types, of functors, and the opposite and the product of others. -/
import .natural_transformation

namespace category
  definition type_category.{u} [reducible] : category Type.{u} :=
  mk (λ S T, S → T) (λ R S T g f x, g (f x)) (λ T x, x)
    (λ Q R S T h g f, rfl) (λ S T f, rfl) (λ S T f, rfl)

  definition Type_category [reducible] : Category := Category.mk _ type_category

  definition opposite [reducible] {ob : Type} (C : category ob) : category ob :=
  mk (λ x y, hom y x) (λ x y z g f, f ∘ g) (λ x, ID x)
    (λ w x y z h g f, eq.symm (assoc f g h)) (λ x y f, id_right f) (λ x y f, id_left f)

  definition Opposite [reducible] (C : Category) : Category := Category.mk C (opposite (Category.struct C))

  section
    open prod prod.ops

    definition prod_category [reducible] {S T : Type} (C : category S) (D : category T) : category (S × T) :=
    mk (λ x y, hom x.1 y.1 × hom x.2 y.2) (λ x y z g f, (g.1 ∘ f.1, g.2 ∘ f.2)) (λ x, (ID x.1, ID x.2))
      (λ w x y z h g f, congr_arg2 prod.mk (assoc h.1 g.1 f.1) (assoc h.2 g.2 f.2))
      (λ x y f, eq.trans (congr_arg2 prod.mk (id_left f.1) (id_left f.2)) (prod.eta f))
      (λ x y f, eq.trans (congr_arg2 prod.mk (id_right f.1) (id_right f.2)) (prod.eta f))
  end

  definition functor_category [reducible] (C D : Category) : category (C ⇒ D) :=
  mk natural_transformation (λ F G H, natural_transformation.compose) natural_transformation.id
    (λ E F G H, natural_transformation.assoc)
    (λ F G, natural_transformation.id_left)
    (λ F G, natural_transformation.id_right)
end category
