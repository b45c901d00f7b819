/- Laws of the connectives that hold without the excluded middle. -/

variables {p q r s : Prop}

/- Implication and negation -/

theorem imp.id (hp : p) : p := hp
theorem imp.syl (second : q → r) (first : p → q) : p → r := λ hp, second (first hp)
theorem imp.swap : (p → q → r) ↔ (q → p → r) := iff.intro function.swap function.swap

theorem not_not_not_iff : ¬¬¬p ↔ ¬p := iff.intro not_of_not_not_not not_not_intro
theorem not_not_of_not_implies (fails : ¬(p → q)) : ¬¬p := mt (λ no yes, absurd yes no) fails
theorem not_of_not_implies (fails : ¬(p → q)) : ¬q := mt (λ hq hp, hq) fails

theorem not_not_em : ¬¬(p ∨ ¬p) :=
assume neither, neither (or.inr (mt or.inl neither))

theorem not_iff_not_self : ¬(p ↔ ¬p) :=
assume liar,
have no : ¬p, from λ yes, iff.mp liar yes yes,
no (iff.mpr liar no)

/- Conjunction -/

theorem and.imp_left (f : p → q) : p ∧ r → q ∧ r := and.imp f id
theorem and.imp_right (f : p → q) : r ∧ p → r ∧ q := and.imp id f

theorem not_and_of_not_left (q : Prop) (no : ¬p) : ¬(p ∧ q) := mt and.left no
theorem not_and_of_not_right (p : Prop) {q : Prop} (no : ¬q) : ¬(p ∧ q) := mt and.right no

theorem and_iff_left (hq : q) : p ∧ q ↔ p := iff.intro and.left (λ hp, and.intro hp hq)
theorem and_iff_right (hp : p) : p ∧ q ↔ q := iff.intro and.right (and.intro hp)

theorem and.right_comm : (p ∧ q) ∧ r ↔ (p ∧ r) ∧ q := by simp

theorem and_imp_iff : (p ∧ q → r) ↔ (p → q → r) :=
iff.intro (λ f hp hq, f (and.intro hp hq)) (λ f both, and.elim both f)

theorem imp_and_distrib : (p → q ∧ r) ↔ (p → q) ∧ (p → r) :=
iff.intro
  (λ f, and.intro (λ hp, and.left (f hp)) (λ hp, and.right (f hp)))
  (λ both hp, and.intro (and.left both hp) (and.right both hp))

/- Disjunction -/

theorem or.imp_left (f : p → q) : p ∨ r → q ∨ r := or.imp f id
theorem or.imp_right (f : p → q) : r ∨ p → r ∨ q := or.imp id f

theorem or.elim3 (one_of : p ∨ q ∨ r) (first : p → s) (second : q → s) (third : r → s) : s :=
or.elim one_of first (or.rec second third)

theorem or.right_comm : (p ∨ q) ∨ r ↔ (p ∨ r) ∨ q := by simp

theorem or_iff_left_of_imp (f : q → p) : p ∨ q ↔ p := iff.intro (or.rec id f) or.inl
theorem or_iff_right_of_imp (f : p → q) : p ∨ q ↔ q := iff.intro (or.rec f id) or.inr

theorem or_imp_distrib : (p ∨ q → r) ↔ (p → r) ∧ (q → r) :=
iff.intro
  (λ f, and.intro (λ hp, f (or.inl hp)) (λ hq, f (or.inr hq)))
  (λ both either, or.elim either (and.left both) (and.right both))

theorem not_or_iff_not_and_not : ¬(p ∨ q) ↔ ¬p ∧ ¬q := or_imp_distrib

/- Each distributes over the other. -/

section
  variables (p q r)

  theorem and.left_distrib : p ∧ (q ∨ r) ↔ (p ∧ q) ∨ (p ∧ r) :=
  iff.intro
    (λ h, or.imp (and.intro (and.left h)) (and.intro (and.left h)) (and.right h))
    (or.rec (and.imp_right or.inl) (and.imp_right or.inr))

  theorem or.left_distrib : p ∨ (q ∧ r) ↔ (p ∨ q) ∧ (p ∨ r) :=
  iff.intro
    (λ h, and.intro (or.imp_right and.left h) (or.imp_right and.right h))
    (λ h, or.elim (and.left h) or.inl (λ hq, or.imp_right (and.intro hq) (and.right h)))
end

theorem and.right_distrib (p q r : Prop) : (p ∨ q) ∧ r ↔ (p ∧ r) ∨ (q ∧ r) :=
calc (p ∨ q) ∧ r ↔ r ∧ (p ∨ q)       : and.comm
             ... ↔ (r ∧ p) ∨ (r ∧ q) : and.left_distrib
             ... ↔ (p ∧ r) ∨ (q ∧ r) : or_congr and.comm and.comm

theorem or.right_distrib (p q r : Prop) : (p ∧ q) ∨ r ↔ (p ∨ r) ∧ (q ∨ r) :=
calc (p ∧ q) ∨ r ↔ r ∨ (p ∧ q)       : or.comm
             ... ↔ (r ∨ p) ∧ (r ∨ q) : or.left_distrib
             ... ↔ (p ∨ r) ∧ (q ∨ r) : and_congr or.comm or.comm
