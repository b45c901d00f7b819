open nat

-- A goal is left.
example (p q : Prop) (hp : p) : p ∧ q := begin split, exact hp end
-- No goal is left.
example (p : Prop) (hp : p) : p := begin exact hp, exact hp end
-- `exact` with the wrong hypothesis.
example (p q : Prop) (hp : p) (hq : q) : q := by exact hp
-- `apply` with the wrong conclusion.
example (p q : Prop) (hp : p) : p ∧ q := by apply or.inl
-- Nothing to introduce.
example (p : Prop) (hp : p) : p := begin intro h, exact hp end
-- No hypothesis matches.
example (p q : Prop) (hp : p) : q := by assumption
-- The pattern does not occur.
example (a b c : ℕ) (h : a = b) : c = succ c := by rewrite h
-- Rewriting with what is no equation.
example (p : Prop) (a b : ℕ) (h : p) : a = b := by rewrite h
-- A misspelt tactic.
example (p : Prop) (hp : p) : p := by asumption
-- A misspelt hypothesis.
example (p : Prop) (hyp : p) : p := by exact hpy
-- `cases` on a function.
example (f : ℕ → ℕ) : false := by cases f
-- `induction` on a variable that is not there.
example (n : ℕ) : n = n := by induction m
-- `reflexivity` on different sides.
example (a b : ℕ) : a = b := by reflexivity
-- `left` on a conjunction.
example (p q : Prop) (hp : p) : p ∧ q := by left
-- `clear` of what the goal needs.
example (n : ℕ) : n = n := begin clear n, reflexivity end
-- A block does not close its goal.
example (p q : Prop) (hp : p) (hq : q) : (p ∧ p) ∧ q := begin split, { split, exact hp }, exact hq end
-- No contradiction.
example (p : Prop) (hp : p) : false := by contradiction
-- Unfolding what does not occur.
example (a b : ℕ) : a = b := by unfold pred
