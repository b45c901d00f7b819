-- A closed term made of nat.succ and nat.zero, or of num's constructors, prints as a decimal numeral.
import data.list
open nat list
eval (3 : nat) * 4
eval [(1 : nat), 2]
check nat.zero
eval (2 + 3 : num)
