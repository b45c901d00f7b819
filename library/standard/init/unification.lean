/- The form of a `[unify]` hint: to solve its pattern, solve its constraints. -/
prelude
import init.datatypes

structure unification_constraint :=
{carrier : Type} (lhs rhs : carrier)

structure unification_hint :=
(pattern : unification_constraint) (constraints : list unification_constraint)

infix ` ≟ `:50 := unification_constraint.mk
