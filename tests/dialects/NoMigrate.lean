structure pointed [class] (A : Type) := (point : A) (next : A → A)

namespace generic
  variables {A : Type} [s : pointed A]
  include s
  definition second : A := pointed.next (pointed.point A)
  theorem second_eq : (second : A) = pointed.next (pointed.point A) := rfl
  theorem same (a : A) : pointed.next a = pointed.next a := rfl
  theorem secret (a : A) : a = a := rfl
  omit s
  theorem needs_more {B : Type} [t : has_neg B] : true := trivial
end generic

namespace counting
  definition step (n : nat) := nat.succ n
  definition is_pointed [instance] : pointed nat := pointed.mk nat.zero step
  definition first_step := step nat.zero
  migrate from generic with nat --! after: 'migrate' was valid until 2015-12-08
    replacing second → first_step hiding secret renaming same → step_eq

  check second_eq --! before: first_step = step 0 --! after: unknown identifier
  check step_eq --! before: step a = step a --! after: unknown identifier
  check second --! before: second : --! after: unknown identifier
  check secret --! before: unknown identifier --! after: unknown identifier
  check needs_more --! before: unknown identifier --! after: unknown identifier
end counting
