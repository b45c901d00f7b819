/- Combinators. -/
prelude
import init.logic

namespace function
  variables {R S T : Type}

  definition compose [reducible] [unfold_full] (g : S → T) (f : R → S) : R → T := λ x, g (f x)
  definition const [reducible] [unfold_full] (S : Type) (x : R) : S → R := λ y, x
  definition swap [reducible] [unfold_full] {C : R → S → Type} (f : Π x y, C x y) : Π y x, C x y := λ y x, f x y
  definition curry [reducible] [unfold_full] (f : R × S → T) : R → S → T := λ x y, f (x, y)
  definition uncurry [reducible] [unfold 5] (f : R → S → T) (p : R × S) : T := prod.rec_on p f

  infixr ∘ := compose
end function
