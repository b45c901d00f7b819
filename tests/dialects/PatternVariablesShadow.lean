open nat
definition is_zero : nat → bool
| (0 : nat) := bool.tt --! after: was valid until 2016-07-09
| (succ n) := bool.ff

definition couple [reducible] (a b : nat) := prod.mk a b
definition first : nat × nat → nat
| (couple a b) := a --! after: was valid until 2016-07-09

definition same : nat → nat
| pred := pred --! before: type
