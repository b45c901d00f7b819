prelude
structure pointed [class] (A : Type) := (point : A)
inductive unit : Type.{1} := star
definition unit_pointed [instance] : pointed unit := pointed.mk unit.star
definition pick [reducible] : unit := pointed.point unit
axiom choice {A : Type.{max 1 0}} : A
