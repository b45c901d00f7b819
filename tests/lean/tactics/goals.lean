-- The goals that tactics leave: their order, and the names and order of their hypotheses.
prelude
import .base
open nat
variables {P : nat → Prop} {a b : Prop}

example (h : P zero) : Exists P := begin apply Exists.intro, state, exact h end
example (h : P zero) : Exists P := begin fapply Exists.intro, state, exact zero, exact h end
example (h : a) (k : b) : and a b := begin refine and.intro _ _, state, exact h, exact k end
example (n : nat) : Π n : nat, P n → P n := begin intros, state, assumption end
example (m n : nat) (h : P n) (k : P m) : P n :=
begin rename h g, clear k m, revert n g, state, intro n g, exact g end
example (h : Π n, P n) : P (succ zero) := begin generalize succ zero as k, state, exact h end
example (h : a) (f : a → b) : b := begin assert k : a, state, exact h, note r := f k, exact r end

-- What depends on the major premise is reverted and introduced again.
example (n : nat) (h : P n) (m : nat) : P n := begin induction n with k ih, state, exact h, exact h end
example (m n : nat) (h : m = n) (k : P n) : P m := begin subst h, state, exact k end
example (m n : nat) (h : prod.mk (succ m) zero = prod.mk (succ n) zero) : m = n :=
begin injection h with e, state, exact e end
example (f : nat → nat → nat) (m n : nat) (h : m = n) : f m zero = f n zero := begin congruence, state, exact h end

inductive row : nat → Type := empty : row zero | push : Π {n}, nat → row n → row (succ n)
example (n : nat) (r : row (succ n)) (h : r = r) : true := begin cases r with k x rest, state, constructor end

definition even_odd [recursor] {C : nat → Prop} (n : nat) (z : C zero) (s : Π k, C (succ k)) : C n := nat.cases_on n z s
definition counter := nat
example (n : counter) : n = n := begin induction n using even_odd, state, reflexivity, reflexivity end
