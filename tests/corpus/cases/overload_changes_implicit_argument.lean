-- Under an overloaded `∘`, as without overloading, the source object of the composite is read off the right factor (x), not off the other side of the equation (object (point J C x) j).
import algebra.category
open category function natural_transformation
definition point [reducible] (J C : Category) (c : C) : J ⇒ C :=
functor.mk (λ j, c) (λ j k g, ID c) (λ j, rfl) (λ i j k f g, eq.symm !id_left)
example {J C : Category} {D : J ⇒ C} {x : C} (s t : point J C x ⟹ D) (j : J)
  (h : natural_map s j = natural_map t j) :
  natural_map s j = natural_map t j ∘ (ID x) :=
begin rewrite id_right, exact h end
