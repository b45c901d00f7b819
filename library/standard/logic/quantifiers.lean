/- Laws of the quantifiers that hold without the excluded middle. -/

variables {S T : Type} {P Q : T → Prop}

theorem forall_not_of_not_exists (none : ¬∃ x, P x) : ∀ x, ¬P x :=
λ x px, none (exists.intro x px)

theorem not_exists_of_forall_not (never : ∀ x, ¬P x) : ¬∃ x, P x :=
λ some, exists.elim some never

theorem not_forall_of_exists_not (exception : ∃ x, ¬P x) : ¬∀ x, P x :=
λ all, exists.elim exception (λ x no, no (all x))

theorem forall_iff_not_exists : (¬∃ x, P x) ↔ ∀ x, ¬P x :=
iff.intro forall_not_of_not_exists not_exists_of_forall_not

theorem exists_imp_distrib {goal : Prop} : ((∃ x, P x) → goal) ↔ ∀ x, P x → goal :=
iff.intro (λ f x px, f (exists.intro x px)) (λ f some, exists.elim some f)

theorem forall_and_distribute (P Q : T → Prop) : (∀ x, P x ∧ Q x) ↔ (∀ x, P x) ∧ (∀ x, Q x) :=
iff.intro
  (λ all, and.intro (λ x, and.left (all x)) (λ x, and.right (all x)))
  (λ both x, and.intro (and.left both x) (and.right both x))

theorem exists_or_distribute (P Q : T → Prop) : (∃ x, P x ∨ Q x) ↔ (∃ x, P x) ∨ (∃ x, Q x) :=
iff.intro
  (λ some, exists.elim some (λ x, or.imp (exists.intro x) (exists.intro x)))
  (or.rec (exists_imp_exists (λ x, or.inl)) (exists_imp_exists (λ x, or.inr)))

theorem exists.swap {R : S → T → Prop} (some : ∃ x y, R x y) : ∃ y x, R x y :=
obtain x y related, from some,
exists.intro y (exists.intro x related)

/- A quantifier over one value -/

theorem forall_eq (P : T → Prop) (y : T) : (∀ x, x = y → P x) ↔ P y :=
iff.intro (λ all, all y rfl) (λ py x e, eq.substr e py)

theorem exists_eq (P : T → Prop) (y : T) : (∃ x, x = y ∧ P x) ↔ P y :=
iff.intro
  (λ some, obtain x (e : x = y) (px : P x), from some, eq.subst e px)
  (λ py, exists.intro y (and.intro rfl py))

/- Unique existence -/

theorem exists_unique.intro (witness : T) (holds : P witness) (only : ∀ y, P y → y = witness) : ∃! x, P x :=
exists.intro witness (and.intro holds only)

theorem exists_of_exists_unique (unique : ∃! x, P x) : ∃ x, P x :=
exists_imp_exists (λ x, and.left) unique

theorem unique_of_exists_unique (unique : ∃! x, P x) {y z : T} (py : P y) (pz : P z) : y = z :=
obtain x px only, from unique,
eq.trans (only y py) (eq.symm (only z pz))
