-- A constructor whose namespace is not open is a variable in a pattern.
inductive coin := heads | tails

definition choose (F : coin → Type) (h : F coin.heads) (t : F coin.tails) (c : coin) : F c :=
match c with
| heads := h
| tails := t
end

definition choose_by_equations (F : coin → Type) (h : F coin.heads) (t : F coin.tails) : Π c, F c
| heads := h
| coin.tails := t

definition previous : nat → nat
| nat.zero := nat.zero
| (succ n) := n

-- Here the variable does no harm, and the value is wrong.
definition worth : coin → nat
| coin.heads := nat.zero
| tails := bool.tt

-- No message shows the function that a match stands for.
definition partial (c : coin) : nat := match c with coin.heads := nat.zero end
definition computed (n : nat) (f : nat → nat) : nat := match n with nat.succ (nat.pred m) := m end
