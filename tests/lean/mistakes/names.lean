open nat

definition double (n : ℕ) : ℕ := n + n

-- A misspelt name.
example : ℕ := duoble 2
-- A misspelt hypothesis.
example (p : Prop) (hyp : p) : p := hpy
-- The namespace is not open.
example : bool := tt
-- A misspelt name in a namespace.
example (a : ℕ) : a = a := eq.relf a
-- A namespace that does not exist.
open nta
-- The name is taken.
definition double : ℕ := 1
-- A variable that was never bound.
example : n = n := rfl
-- An attribute for a name that does not exist.
attribute tripel [reducible]
-- A universe that was not declared.
constant T : Type.{u}
-- An option that does not exist.
set_option pp.implicits true
-- An option with the wrong kind of value.
set_option pp.implicit 3

namespace first
  definition pick (n : ℕ) : ℕ := n
end first
namespace second
  definition pick (b : bool) : bool := b
end second
open first second

-- No overload fits.
example : unit := pick unit.star

namespace third
-- The wrong namespace is ended.
end fourth

constant fourth : nat
theorm misspelt : true := trivial

set_option pp.beta true
lemmma misspelt : true := trivial
