definition x² := nat.zero --! after: was valid until 2016-01-26
postfix `³`:std.prec.max_plus := nat.succ
definition next (n : nat) := n³ --! before: unknown identifier
