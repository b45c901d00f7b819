-- `check` shows the term that was given, and does not substitute its let, have and show away.
open nat
variable n : nat
check let d := n + n in d * d
check have e : n = n, from rfl, e
check show nat, from n
