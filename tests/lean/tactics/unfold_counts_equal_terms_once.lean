-- In `unfold f at {n}` (or `↑f at {n}`), equal applications of f that stand as arguments share one number and are unfolded together.
open nat
definition twice (n : ℕ) : ℕ := n + n
constant between : ℕ → ℕ → ℕ → Prop
example (a b : ℕ) (e : b + b = 0) (h : between (twice a) (twice a) 0) :
  between (twice a) (twice a) (twice b) :=
begin unfold twice at {2}, rewrite e, exact h end
example (a b : ℕ) (e : a + a = 0) (h : between 0 0 (twice b)) :
  between (twice a) (twice a) (twice b) :=
begin rewrite [↑twice at {1}, e], exact h end
