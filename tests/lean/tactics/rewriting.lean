-- Which subterm each kind of rewrite step changes.
prelude
import .base
open nat
variables {P : nat → Prop} {f g : nat → nat} {m n : nat}
axiom swap (m n : nat) : m + n = n + m

example (e : m = n) (h : P (m + n)) : P (m + m) := begin rewrite e at {2}, exact h end
example (e : m = n) (h : P (m + m)) : P (n + m) := begin rewrite e at h {1}, exact h end
example (e : m = n) (h : P m) : P n := begin rewrite -e, exact h end
example (h : P ((m + m) + (m + n))) : P ((m + m) + (n + m)) := begin rewrite {n + _}swap, exact h end
example (e : Π k, f k = k) : f (f (f m)) = m := by rewrite +e
example (e : Π k, f k = k) (h : P (f m)) : P (f (f (f m))) := begin rewrite 2 e, exact h end
-- The hypothesis moves behind the variable that it comes to mention.
example (h : P m) (k : nat) (e : m = k) : P k := begin rewrite e at h, state, exact h end

definition twice (k : nat) := k + k
example (e : m + m = n) : P n → P (twice m) := begin intro h, xrewrite e, exact h end
example (e : f (m + m) = n) : P n → P (f (twice m)) := begin intro h, krewrite e, exact h end
example (h : P (twice m)) : P (m + m) := begin fold twice m, state, unfold twice at *, state, exact h end
example (h : P m) : P (m + zero) := begin replace m + zero with m, assumption end

-- A recursive definition takes one step, and its recursive call is folded again.
example (h : P (succ (m + n))) : P (m + succ n) := begin unfold plus, state, exact h end

structure pair := (left right : nat)
definition raw (k : nat) := pair.mk k zero
definition diagonal [constructor] (k : nat) := raw k
definition before [unfold 1] (k : nat) : nat := nat.cases_on k zero (λ j, j)
definition same [unfold_full] (k : nat) := k
example (h : Π k, P k) : P (pair.left (diagonal m) + pair.left (raw m) + before (succ n) + before n + same m) :=
begin esimp, state, apply h end

-- A stuck projection unfolds to the same term, however its parameters were written.
structure below (bound : nat) := (value : nat) (witness : bound = bound)
definition widen [constructor] (b : below m) : below (twice m) :=
below.rec_on b (λ v w, below.mk v (eq.refl (twice m)))
example (b : below m) (e : below.value (widen b) = n) (h : P n) : P (@below.value (m + m) (widen b)) :=
begin esimp, rewrite e, exact h end
