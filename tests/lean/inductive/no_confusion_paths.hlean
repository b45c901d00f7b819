-- A field is carried along every equation that its type depends on, also through other fields.
prelude
inductive poly_unit.{l} : Type.{l} := star : poly_unit
inductive eq.{l} {A : Type.{l}} (a : A) : A → Type.{l} := refl : eq a a
structure lift.{u v} (A : Type.{u}) : Type.{max u v} := up :: (down : A)

structure section_at := (base : Type.{0}) (fiber : base → Type.{0}) (point : base) (over : fiber point)

example (s t : section_at) (p : eq s t) : section_at.no_confusion_type poly_unit.{0} s t :=
section_at.no_confusion p
