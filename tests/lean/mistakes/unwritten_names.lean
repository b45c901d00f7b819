-- No error names a helper that the user never wrote.
inductive two_ways : Prop := this_way | that_way
example (e : two_ways.this_way = two_ways.that_way) : false := by injection e
example (p : Prop) (a b : p) (e : and.intro a a = and.intro b b) : false := by injection e

private definition hidden (n : nat) := n
example : true := by unfold hidden
attribute hidden [instance]

example (a b : nat) : a = b := by reflexivity
example (p q : Prop) (h : p) : q := have claim : q, from h, claim
definition on_flag (n : nat) : nat := match n with bool.tt := n | bool.ff := n end
example (h : ∃ n : nat, n = n) : true := obtain n same extra, from h, trivial
example (h : ∃ n : nat, n = n) : nat := obtain n same, from h, n
example (n : nat) : n = n := by induction n using bool.rec
