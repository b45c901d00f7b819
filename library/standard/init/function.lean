/- Combinators, and injective and surjective functions. -/
prelude
import init.prod

namespace function
  variables {R S T : Type}

  definition compose [reducible] [unfold_full] (g : S → T) (f : R → S) : R → T := λ x, g (f x)
  definition const [reducible] [unfold_full] (S : Type) (x : R) : S → R := λ y, x
  definition swap [reducible] [unfold_full] {C : R → S → Type} (f : Π x y, C x y) : Π y x, C x y := λ y x, f x y
  definition curry [reducible] [unfold_full] (f : R × S → T) : R → S → T := λ x y, f (x, y)
  definition uncurry [reducible] [unfold 5] (f : R → S → T) (p : R × S) : T := prod.rec_on p f

  infixr ∘ := compose

  theorem compose.assoc {Q : Type} (h : S → T) (g : R → S) (f : Q → R) : (h ∘ g) ∘ f = h ∘ (g ∘ f) := rfl
  theorem compose.left_id (f : S → T) : id ∘ f = f := rfl
  theorem compose.right_id (f : S → T) : f ∘ id = f := rfl

  definition injective (f : S → T) : Prop := ∀ ⦃x y⦄, f x = f y → x = y
  definition surjective (f : S → T) : Prop := ∀ y, ∃ x, f x = y
  definition bijective (f : S → T) : Prop := injective f ∧ surjective f
  definition left_inverse (g : T → S) (f : S → T) : Prop := ∀ x, g (f x) = x
  definition right_inverse (g : T → S) (f : S → T) : Prop := ∀ y, f (g y) = y

  theorem injective_compose {g : S → T} {f : R → S} (ig : injective g) (jf : injective f) : injective (g ∘ f) :=
  λ x y e, jf (ig e)

  theorem surjective_compose {g : S → T} {f : R → S} (sg : surjective g) (sf : surjective f) :
    surjective (g ∘ f) :=
  take z, obtain y (gy : g y = z), from sg z, obtain x (fx : f x = y), from sf y,
  exists.intro x (eq.trans (congr_arg g fx) gy)

  theorem injective_of_left_inverse {g : T → S} {f : S → T} (undo : left_inverse g f) : injective f :=
  λ x y e, by rewrite [-undo x, -undo y, e]

  theorem surjective_of_right_inverse {g : T → S} {f : S → T} (undo : right_inverse g f) : surjective f :=
  λ y, exists.intro (g y) (undo y)
end function
