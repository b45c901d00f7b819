axiom any : nat
definition one := nat.succ nat.zero
theorem same : eq one (nat.succ nat.zero) := eq.refl one
