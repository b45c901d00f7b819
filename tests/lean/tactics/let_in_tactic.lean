-- A `let` value that a tactic uses keeps its own type, and is coerced to the expected one.
structure wrapped := (value : ℕ)
attribute wrapped.value [coercion]

namespace first
  definition twist (x : wrapped) : wrapped := x
end first
namespace second
  definition twist (x : bool) : bool := x
end second
open first second

example (w : wrapped) : ∃ n : ℕ, n = n :=
let twisted := twist w in
begin existsi twisted, reflexivity end
