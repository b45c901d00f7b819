/- The elements of a type that have a property. -/
prelude
import init.decidable

structure subtype {T : Type} (P : T → Prop) :=
tag :: (elt_of : T) (has_property : P elt_of)

namespace subtype
  notation `{` binder ` | ` body:(scoped:1 P, subtype P) `}` := body

  variables {T : Type} {P : T → Prop}

  protected theorem eq : ∀ {x y : subtype P}, elt_of x = elt_of y → x = y
  | (tag x px) (tag y py) e := by esimp at e; subst e

  protected definition is_inhabited [instance] {x : T} (h : P x) : inhabited (subtype P) := inhabited.mk (tag x h)

  protected definition has_decidable_eq [instance] [d : decidable_eq T] : decidable_eq (subtype P) :=
  λ x y, decidable_of_decidable_of_iff (d (elt_of x) (elt_of y)) (iff.intro subtype.eq (congr_arg elt_of))
end subtype
