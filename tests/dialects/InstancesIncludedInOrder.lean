structure first [class] (A : Type) := (a : A)
structure second [class] (A : Type) [s : first A] := (b : A)
variables {A : Type} [first A] [second A]
definition same (a : A) := a
example (s : first nat) : nat := @same nat s nat.zero --! after: type
