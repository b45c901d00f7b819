definition count [coercion] (b : bool) : nat := nat.zero
namespace one definition pick := bool.tt end one
namespace other definition pick := unit.star end other
open one other
constant second {A : Type} [s : has_le A] {a : A} (h : a ≤ a) (x : A) : A

-- An overload is coerced only to a type that is known, and `A` is known in time only if `≤` is taken apart at once.
example (h : nat.zero ≤ nat.zero) : true := (λ n, trivial) (second h pick) --! after: overloads

set_option unifier.computation true --! after: was valid until 2016-01-03
