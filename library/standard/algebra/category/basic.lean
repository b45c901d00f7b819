/- Categories, as a class on the type of objects and as a bundle, and their special morphisms. -/

structure category [class] (ob : Type) : Type :=
(hom : ob → ob → Type)
(comp : Π ⦃x y z : ob⦄, hom y z → hom x y → hom x z)
(ID : Π x : ob, hom x x)
(assoc : ∀ ⦃w x y z : ob⦄ (h : hom y z) (g : hom x y) (f : hom w x), comp h (comp g f) = comp (comp h g) f)
(id_left : ∀ ⦃x y : ob⦄ (f : hom x y), comp (ID y) f = f)
(id_right : ∀ ⦃x y : ob⦄ (f : hom x y), comp f (ID x) = f)

structure Category : Type :=
(carrier : Type) (struct : category carrier)

attribute Category.carrier [coercion]
attribute Category.struct [instance]

namespace category
  infixr ∘ := comp
  infixl ` ⟶ `:25 := hom

  variables {ob : Type} [C : category ob] {x y z : ob}
  include C

  definition id [reducible] : x ⟶ x := ID x

  theorem left_id_unique (i : x ⟶ x) (neutral : ∀ w (f : w ⟶ x), i ∘ f = f) : i = ID x :=
  eq.trans (eq.symm (id_right i)) (neutral x (ID x))

  /- Monomorphisms, epimorphisms and isomorphisms -/

  definition is_mono (f : x ⟶ y) : Prop := ∀ w (g h : w ⟶ x), f ∘ g = f ∘ h → g = h
  definition is_epi (f : x ⟶ y) : Prop := ∀ w (g h : y ⟶ w), g ∘ f = h ∘ f → g = h

  theorem is_mono_of_retraction {f : x ⟶ y} {r : y ⟶ x} (undo : r ∘ f = ID x) : is_mono f :=
  λ w g h e, by rewrite [-id_left g, -id_left h, -undo, -*assoc, e]

  theorem is_epi_of_section {f : x ⟶ y} {s : y ⟶ x} (undo : f ∘ s = ID y) : is_epi f :=
  λ w g h e, by rewrite [-id_right g, -id_right h, -undo, *assoc, e]

  theorem is_mono_comp {g : y ⟶ z} {f : x ⟶ y} (mg : is_mono g) (mf : is_mono f) : is_mono (g ∘ f) :=
  λ w h k e, mf w h k (mg w (f ∘ h) (f ∘ k) (by rewrite [*assoc, e]))

  theorem retraction_eq_section {f : x ⟶ y} {r s : y ⟶ x} (rf : r ∘ f = ID x) (fs : f ∘ s = ID y) : r = s :=
  calc r = r ∘ (f ∘ s) : by rewrite [fs, id_right]
     ... = s           : by rewrite [assoc, rf, id_left]

  structure iso (x y : ob) :=
  (there : x ⟶ y) (back : y ⟶ x) (back_there : back ∘ there = ID x) (there_back : there ∘ back = ID y)

  infix ` ≅ `:50 := iso

  protected definition iso.refl (x : ob) : x ≅ x := iso.mk (ID x) (ID x) !id_left !id_left

  protected definition iso.symm (i : x ≅ y) : y ≅ x :=
  iso.mk (iso.back i) (iso.there i) (iso.there_back i) (iso.back_there i)

  private theorem cancel_middle {f : x ⟶ y} {f' : y ⟶ x} {g : y ⟶ z} {g' : z ⟶ y}
    (ef : f' ∘ f = ID x) (eg : g' ∘ g = ID y) : (f' ∘ g') ∘ (g ∘ f) = ID x :=
  by rewrite [-assoc, assoc g', eg, id_left, ef]

  protected definition iso.trans (i : x ≅ y) (j : y ≅ z) : x ≅ z :=
  iso.mk (iso.there j ∘ iso.there i) (iso.back i ∘ iso.back j)
    (cancel_middle (iso.back_there i) (iso.back_there j))
    (cancel_middle (iso.there_back j) (iso.there_back i))
end category
