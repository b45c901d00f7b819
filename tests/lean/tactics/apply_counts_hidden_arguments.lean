-- `apply` sees the arguments that a definition, or one branch of a recursor, hides.
open nat

definition repeated (p : Prop) (n : ℕ) : Prop := nat.rec_on n p (λ k rest, p → rest)
definition guarded (p : Prop) (b : bool) : Prop := bool.cases_on b true (p → p)
definition everywhere (p : Prop) : Prop := ∀ b : bool, guarded p bool.tt

example (p : Prop) (h : repeated p 2) (x : p) : p := begin apply h, exact x, exact x end
example (p : Prop) (h : p → p → p) (x : p) : repeated p 1 := by apply h; exact x
example (p : Prop) (h : everywhere p) (x : p) : p := begin fapply h, exact bool.ff, exact x end
example (p : Prop) (h : p → guarded p bool.ff) (x : p) : true := by apply h; exact x
