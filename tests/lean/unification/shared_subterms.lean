-- Each side has 2¹⁶ leaves, but only 17 distinct subterms. The solver takes each pair apart once.
constants (P : nat → Prop) (join : nat → nat → nat)
definition both (a b : nat) := join a b
axiom any {n : nat} : P (let a₀ := n, a₁ := both a₀ a₀, a₂ := both a₁ a₁, a₃ := both a₂ a₂, a₄ := both a₃ a₃,
  a₅ := both a₄ a₄, a₆ := both a₅ a₅, a₇ := both a₆ a₆, a₈ := both a₇ a₇, a₉ := both a₈ a₈,
  a₁₀ := both a₉ a₉, a₁₁ := both a₁₀ a₁₀, a₁₂ := both a₁₁ a₁₁, a₁₃ := both a₁₂ a₁₂, a₁₄ := both a₁₃ a₁₃,
  a₁₅ := both a₁₄ a₁₄, a₁₆ := both a₁₅ a₁₅ in a₁₆)
example : P (let a₀ := nat.zero, a₁ := both a₀ a₀, a₂ := both a₁ a₁, a₃ := both a₂ a₂, a₄ := both a₃ a₃,
  a₅ := both a₄ a₄, a₆ := both a₅ a₅, a₇ := both a₆ a₆, a₈ := both a₇ a₇, a₉ := both a₈ a₈,
  a₁₀ := both a₉ a₉, a₁₁ := both a₁₀ a₁₀, a₁₂ := both a₁₁ a₁₁, a₁₃ := both a₁₂ a₁₂, a₁₄ := both a₁₃ a₁₃,
  a₁₅ := both a₁₄ a₁₄, a₁₆ := both a₁₅ a₁₅ in a₁₆) :=
any
