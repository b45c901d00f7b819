/- Properties of binary relations. -/
prelude
import init.logic

section
  variables {T : Type} (R : T → T → Prop)

  definition reflexive : Prop := ∀ x, R x x
  definition irreflexive : Prop := ∀ x, ¬R x x
  definition symmetric : Prop := ∀ ⦃x y⦄, R x y → R y x
  definition anti_symmetric : Prop := ∀ ⦃x y⦄, R x y → R y x → x = y
  definition transitive : Prop := ∀ ⦃x y z⦄, R x y → R y z → R x z
  definition total : Prop := ∀ x y, R x y ∨ R y x
  definition equivalence : Prop := reflexive R ∧ (symmetric R ∧ transitive R)

  definition mk_equivalence (refl : reflexive R) (symm : symmetric R) (trans : transitive R) :
    equivalence R :=
  and.intro refl (and.intro symm trans)
end

definition subrelation {T : Type} (Q R : T → T → Prop) : Prop := ∀ ⦃x y⦄, Q x y → R x y

-- Compares two elements by their images.
definition inv_image {S T : Type} (R : T → T → Prop) (f : S → T) (x y : S) : Prop := R (f x) (f y)

-- The transitive closure
inductive tc {T : Type} (R : T → T → Prop) : T → T → Prop :=
| base  : ∀ x y, R x y → tc R x y
| trans : ∀ x y z, tc R x y → tc R y z → tc R x z
