-- A [simp] rule is read with the reducibility in force where `simp` runs, not where the rule was declared; a `local attribute [reducible]` that has ended leaves no trace.
constants (A : Type₁) (g : A → A → A)
definition dup (a : A) : A := g a a
axiom idem (a : A) : g a a = a
section
  local attribute dup [reducible]
  theorem dup_eq [simp] (a : A) : dup a = a := idem a
end
example (a : A) : dup a = a := by simp
