-- A proof without `:=` is read as an argument of the statement.
theorem same (p : Prop) (h : p) : p
begin exact h end

example (a : nat) : a = a
  rfl

theorem unproved (a : nat) : a = a

-- An argument that the tactics leave open is reported at their end.
example : ∃ b : bool, true :=
begin
  apply exists.intro,
  exact trivial
end
example (f : bool → true) : true ∧ true := and.intro trivial (by apply @exists.elim bool (λ b, true); apply exists.intro; exact trivial; intros; exact trivial)

definition constantly (ignored) : nat := nat.zero

-- An error at the end of the file stands after the last word.
definition last (n : nat) : nat
  nat.succ n

-- Not here.
