open nat bool

-- The value has another type.
definition b1 : ℕ := tt
-- An argument has another type.
definition b2 : ℕ := succ tt
-- One argument too many.
definition b3 : ℕ := succ 1 2
-- One argument too few.
definition b4 : ℕ := nat.add 1
-- A term where a type should be.
definition b5 (x : tt) : ℕ := 0
-- An implicit argument is given.
example (a : ℕ) : a = a := eq.symm a (eq.refl a)
-- `rfl` for a false equation.
example : 2 + 2 = (5 : ℕ) := rfl
-- An equation is used backwards.
example (a b : ℕ) (h : a = b) : b = a := h
-- The sides of an equation have different types.
example (n : ℕ) (b : bool) : Prop := n = b
-- A hole that nothing determines.
example (p : Prop) : p := _
-- A binder whose type nothing determines.
definition constantly := λ x, tt
-- No instance.
example (a b : Prop) : Prop := a + b
-- A condition that is not decidable.
definition b6 (p : Prop) : ℕ := if p then 1 else 0
-- The universe is too small.
definition b7 : Type.{1} := Type.{1}
-- The types differ only in an implicit argument.
constant size {A : Type.{1}} : ℕ
example (h : @size ℕ = 0) : @size bool = 0 := h
-- The types differ only in a universe.
constant marker.{u} : Prop
example (h : marker.{1}) : marker.{2} := h
-- The wrong half of a conjunction.
example (p q : Prop) (h : p ∧ q) : q := and.left h
-- A witness is taken out of a proposition.
definition b8 (h : ∃ n : ℕ, n = n) : ℕ := exists.elim h (λ n hn, n)
-- A definition that needs choice.
definition b9 (h : nonempty ℕ) : ℕ := classical.some (exists.intro zero (eq.refl zero))

-- A step of a calculation has the wrong proof.
example (a b c : ℕ) (ab : a = b) (bc : b = c) : a = c :=
calc a = b : ab
   ... = c : ab
-- A calculation ends elsewhere.
example (a b c : ℕ) (ab : a = b) : a = c :=
calc a = b : ab
-- `show` states something else.
example (p q : Prop) (h : p) : q := show p, from h
-- `obtain` on what is not an existential.
example (p : Prop) (h : p) : p := obtain x hx, from h, h

-- The search for `F` has no end.
constants (g h : ℕ → ℕ) (commutes : ∀ {F : ℕ → ℕ}, F (g zero) = g (h (F zero)) → zero = succ zero)
set_option unifier.max_steps 200
example : zero = succ zero :=
calc zero = zero      : rfl
      ... = succ zero : commutes rfl
