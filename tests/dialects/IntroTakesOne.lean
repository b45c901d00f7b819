example : ∀ p q : Prop, true := begin intro, exact trivial end --! after: type
example : ∀ p q : Prop, true := begin intro, intro q, exact trivial end --! before: no variable
