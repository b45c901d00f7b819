/- Classical laws, for decidable propositions. After `open classical` that is all of them. -/
import logic.connectives logic.quantifiers
open decidable

section
  variables {p q : Prop} [dp : decidable p]
  include dp

  theorem not_not_elim (twice : ¬¬p) : p := by_contradiction twice
  theorem not_not_iff : ¬¬p ↔ p := iff.intro not_not_elim not_not_intro

  theorem not_and_iff_not_or_not : ¬(p ∧ q) ↔ ¬p ∨ ¬q :=
  iff.intro
    (λ not_both, by_cases (λ hp : p, or.inr (mt (and.intro hp) not_both)) or.inl)
    (or.rec (not_and_of_not_left q) (not_and_of_not_right p))

  theorem imp_iff_not_or : (p → q) ↔ ¬p ∨ q :=
  iff.intro
    (λ f, by_cases (λ hp : p, or.inr (f hp)) or.inl)
    (λ either hp, or.resolve_left either (not_not_intro hp))

  theorem not_implies_iff_and_not : ¬(p → q) ↔ p ∧ ¬q :=
  iff.intro
    (λ fails, and.intro (not_not_elim (not_not_of_not_implies fails)) (not_of_not_implies fails))
    (λ both f, and.right both (f (and.left both)))

  theorem not_imp_not_iff : (¬p → ¬q) ↔ (q → p) :=
  iff.intro (λ f hq, by_contradiction (λ no, f no hq)) mt

  theorem peirce (f : (p → q) → p) : p :=
  by_contradiction (λ no, no (f (λ yes, absurd yes no)))
end

section
  variables {T : Type} {P : T → Prop} [each : ∀ x, decidable (P x)]
  include each

  theorem forall_of_not_exists_not (no_exception : ¬∃ x, ¬P x) : ∀ x, P x :=
  λ x, not_not_elim (forall_not_of_not_exists no_exception x)

  theorem exists_not_of_not_forall [d : decidable (∃ x, ¬P x)] (fails : ¬∀ x, P x) : ∃ x, ¬P x :=
  by_contradiction (mt forall_of_not_exists_not fails)
end
