/- The axiom of choice, and the excluded middle that follows from it. -/
prelude
import init.subtype init.funext
open subtype

namespace classical
  axiom strong_indefinite_description {T : Type} (P : T → Prop) (inhabitant : nonempty T) :
    {x | Exists P → P x}

  variable {T : Type}

  -- An element with the property `P`, if there is one
  noncomputable definition epsilon [inhabitant : nonempty T] (P : T → Prop) : T :=
  elt_of (strong_indefinite_description P inhabitant)

  theorem epsilon_spec {P : T → Prop} (h : ∃ x, P x) : P (@epsilon T (nonempty_of_exists h) P) :=
  has_property (strong_indefinite_description P (nonempty_of_exists h)) h

  noncomputable definition some {P : T → Prop} (h : ∃ x, P x) : T := @epsilon T (nonempty_of_exists h) P

  theorem some_spec {P : T → Prop} (h : ∃ x, P x) : P (some h) := epsilon_spec h

  noncomputable definition indefinite_description {P : T → Prop} (h : ∃ x, P x) : {x | P x} :=
  tag (some h) (some_spec h)

  theorem epsilon_singleton (x : T) : @epsilon T (nonempty.intro x) (λ y, y = x) = x :=
  @epsilon_spec T (λ y, y = x) (exists.intro x rfl)

  theorem exists_true_of_nonempty (h : nonempty T) : ∃ x : T, true := nonempty.elim h (λ x, exists.intro x trivial)

  noncomputable definition inhabited_of_exists {P : T → Prop} (h : ∃ x, P x) : inhabited T := inhabited.mk (some h)

  noncomputable definition inhabited_of_nonempty (h : nonempty T) : inhabited T :=
  inhabited_of_exists (exists_true_of_nonempty h)

  theorem axiom_of_choice {C : T → Type} {R : Π x, C x → Prop} (h : ∀ x, ∃ y, R x y) :
    ∃ f : Π x, C x, ∀ x, R x (f x) :=
  exists.intro (λ x, some (h x)) (λ x, some_spec (h x))

  theorem skolem {C : T → Type} {R : Π x, C x → Prop} : (∀ x, ∃ y, R x y) ↔ ∃ f : Π x, C x, ∀ x, R x (f x) :=
  iff.intro axiom_of_choice (λ h x, exists.elim h (λ f all, exists.intro (f x) (all x)))

  -- Diaconescu's argument. If `p` holds, the two choices below are made from the same set.
  theorem em (p : Prop) : p ∨ ¬p :=
  have yes : epsilon (λ q, q ∨ p) ∨ p, from
    @epsilon_spec Prop (λ q, q ∨ p) (exists.intro true (or.inl trivial)),
  have no : ¬epsilon (λ q, ¬q ∨ p) ∨ p, from
    @epsilon_spec Prop (λ q, ¬q ∨ p) (exists.intro false (or.inl not_false)),
  have same : p → (λ q, q ∨ p) = (λ q, ¬q ∨ p), from
    λ hp, funext (λ q, propext (iff.intro (λ h, or.inr hp) (λ h, or.inr hp))),
  or.elim yes
    (λ first, or.elim no (λ second, or.inr (λ hp, second (eq.mp (congr_arg epsilon (same hp)) first))) or.inl)
    or.inl

  theorem by_cases {p q : Prop} (yes : p → q) (no : ¬p → q) : q := or.elim (em p) yes no

  theorem by_contradiction {p : Prop} (refute : ¬p → false) : p := or.resolve_right (em p) refute

  theorem prop_complete (p : Prop) : p = true ∨ p = false :=
  or.imp (λ yes, propext (iff_true_intro yes)) (λ no, propext (iff_false_intro no)) (em p)

  -- With `open classical`, every proposition can be the condition of an `if`.
  noncomputable definition prop_decidable [instance] [priority 0] (p : Prop) : decidable p :=
  @epsilon (decidable p)
    (by_cases (λ yes : p, nonempty.intro (decidable.inl yes)) (λ no, nonempty.intro (decidable.inr no)))
    (λ d, true)
end classical
