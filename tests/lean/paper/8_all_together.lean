-- Section 2.8 of the paper: coercions, overloading, classes and `calc` in one definition.
import algebra.category
open category functor natural_transformation

variables {C D : Category} {F G H : C ⇒ D}

-- The paper leaves out the arguments of `naturality`, which Lean 2 cannot infer either.
definition nt_compose (η : G ⟹ H) (θ : F ⟹ G) : F ⟹ H :=
natural_transformation.mk
  (take a, η a ∘ θ a)
  (take a b f, calc
    H f ∘ (η a ∘ θ a) = (H f ∘ η a) ∘ θ a : assoc
                  ... = (η b ∘ G f) ∘ θ a : naturality η f
                  ... = η b ∘ (G f ∘ θ a) : assoc
                  ... = η b ∘ (θ b ∘ F f) : naturality θ f
                  ... = (η b ∘ θ b) ∘ F f : assoc)
