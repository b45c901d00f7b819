/- Propositions that a program can decide, `if`, and types with at least or at most one element. -/
prelude
import init.logic

inductive decidable [class] (claim : Prop) : Type :=
| inl : claim → decidable claim
| inr : ¬claim → decidable claim

definition decidable_pred [reducible] {T : Type} (P : T → Prop) := Π x, decidable (P x)
definition decidable_rel [reducible] {T : Type} (R : T → T → Prop) := Π x y, decidable (R x y)
definition decidable_eq [reducible] (T : Type) := decidable_rel (@eq T)

-- `if h : c then yes else no`, whose branches may use the outcome
definition dite (c : Prop) [d : decidable c] {T : Type} : (c → T) → (¬c → T) → T :=
decidable.rec_on d

definition ite (c : Prop) [d : decidable c] {T : Type} (yes no : T) : T :=
decidable.rec_on d (λ hc, yes) (λ hn, no)

namespace decidable
  variable {p : Prop}

  definition by_cases {T : Type} [d : decidable p] (yes : p → T) (no : ¬p → T) : T := dite p yes no

  theorem em (p : Prop) [d : decidable p] : p ∨ ¬p := by_cases or.inl or.inr

  theorem by_contradiction [d : decidable p] (refute : ¬p → false) : p :=
  by_cases id (λ no, false.elim (refute no))
end decidable

/- Decisions combine along the connectives. -/

section
  open decidable
  variables {p q : Prop}

  definition decidable_of_decidable_of_iff (d : decidable p) (same : p ↔ q) : decidable q :=
  decidable.rec_on d (λ yes, inl (iff.mp same yes)) (λ no, inr (mt (iff.mpr same) no))

  definition decidable_true [instance] : decidable true := inl trivial
  definition decidable_false [instance] : decidable false := inr not_false

  definition decidable_and [instance] [dp : decidable p] [dq : decidable q] : decidable (p ∧ q) :=
  if hp : p then (if hq : q then inl (and.intro hp hq) else inr (mt and.right hq))
  else inr (mt and.left hp)

  definition decidable_or [instance] [dp : decidable p] [dq : decidable q] : decidable (p ∨ q) :=
  if hp : p then inl (or.inl hp) else if hq : q then inl (or.inr hq) else inr (not_or hp hq)

  definition decidable_implies [instance] [dp : decidable p] [dq : decidable q] : decidable (p → q) :=
  if hp : p then (if hq : q then inl (λ h, hq) else inr (λ f, hq (f hp)))
  else inl (λ h, absurd h hp)

  definition decidable_not [instance] [dp : decidable p] : decidable (¬p) :=
  if hp : p then inr (not_not_intro hp) else inl hp

  definition decidable_iff [instance] [dp : decidable p] [dq : decidable q] : decidable (p ↔ q) :=
  decidable_and
end

/- Types with an element -/

inductive inhabited [class] (T : Type) : Type :=
| mk : T → inhabited T

protected definition inhabited.value {T : Type} (i : inhabited T) : T := inhabited.rec id i

protected definition inhabited.destruct {T S : Type} (i : inhabited T) (use : T → S) : S := inhabited.rec use i

definition default (T : Type) [i : inhabited T] : T := inhabited.value i
definition arbitrary [irreducible] (T : Type) [i : inhabited T] : T := default T

definition Prop.is_inhabited [instance] : inhabited Prop := inhabited.mk (true : Prop)

definition inhabited_fun [instance] (S : Type) {T : Type} [i : inhabited T] : inhabited (S → T) :=
inhabited.mk (λ x, default T)

definition inhabited_Pi [instance] (S : Type) {T : S → Type} [i : Π x, inhabited (T x)] :
  inhabited (Π x, T x) :=
inhabited.mk (λ x, default (T x))

inductive nonempty [class] (T : Type) : Prop :=
| intro : T → nonempty T

protected theorem nonempty.elim {T : Type} {goal : Prop} (h : nonempty T) (use : T → goal) : goal :=
nonempty.rec use h

theorem nonempty_of_inhabited [instance] {T : Type} [i : inhabited T] : nonempty T :=
nonempty.intro (default T)

theorem nonempty_of_exists {T : Type} {P : T → Prop} (some : ∃ x, P x) : nonempty T :=
exists.elim some (λ x px, nonempty.intro x)

/- Types with at most one element -/

inductive subsingleton [class] (T : Type) : Prop :=
| intro : (∀ x y : T, x = y) → subsingleton T

protected definition subsingleton.elim {T : Type} [s : subsingleton T] : ∀ x y : T, x = y :=
subsingleton.rec id s

protected theorem subsingleton.helim.{u} {S T : Type.{u}} [s : subsingleton S] (e : S = T) :
  ∀ (x : S) (y : T), x == y :=
eq.rec_on e (λ x y, heq_of_eq (subsingleton.elim x y))

definition subsingleton_prop [instance] (p : Prop) : subsingleton p :=
subsingleton.intro (@proof_irrel p)

definition subsingleton_decidable [instance] (p : Prop) : subsingleton (decidable p) :=
subsingleton.intro (λ d e,
  decidable.rec_on d
    (λ yes, decidable.rec_on e (λ again, rfl) (λ no, absurd yes no))
    (λ no, decidable.rec_on e (λ yes, absurd yes no) (λ again, rfl)))

/- Reasoning about `if` -/

theorem if_pos {c : Prop} [d : decidable c] (holds : c) {T : Type} {yes no : T} : ite c yes no = yes :=
decidable.rec_on d (λ h, rfl) (λ fails, absurd holds fails)

theorem if_neg {c : Prop} [d : decidable c] (fails : ¬c) {T : Type} {yes no : T} : ite c yes no = no :=
decidable.rec_on d (λ holds, absurd holds fails) (λ h, rfl)

theorem dif_pos {c : Prop} [d : decidable c] (holds : c) {T : Type} {yes : c → T} {no : ¬c → T} :
  dite c yes no = yes holds :=
decidable.rec_on d (λ h, rfl) (λ fails, absurd holds fails)

theorem dif_neg {c : Prop} [d : decidable c] (fails : ¬c) {T : Type} {yes : c → T} {no : ¬c → T} :
  dite c yes no = no fails :=
decidable.rec_on d (λ holds, absurd holds fails) (λ h, rfl)

theorem if_t_t [simp] (c : Prop) [d : decidable c] {T : Type} (x : T) : ite c x x = x :=
decidable.rec_on d (λ holds, rfl) (λ fails, rfl)

theorem if_true [simp] {T : Type} (yes no : T) : ite true yes no = yes := rfl
theorem if_false [simp] {T : Type} (yes no : T) : ite false yes no = no := rfl

theorem if_congr {T : Type} {b c : Prop} [db : decidable b] [dc : decidable c] {x y x' y' : T}
  (same : b ↔ c) (ex : x = x') (ey : y = y') : ite b x y = ite c x' y' :=
decidable.by_cases
  (λ hb : b, by rewrite [if_pos hb, if_pos (iff.mp same hb), ex])
  (λ hb : ¬b, by rewrite [if_neg hb, if_neg (mt (iff.mpr same) hb), ey])

theorem if_simp_congr [congr] {T : Type} {b c : Prop} [db : decidable b] {x y x' y' : T}
  (same : b ↔ c) (ex : x = x') (ey : y = y') :
  ite b x y = @ite c (decidable_of_decidable_of_iff db same) T x' y' :=
@if_congr T b c db (decidable_of_decidable_of_iff db same) x y x' y' same ex ey

/- Proof by computation: `is_true claim` reduces to `true` if the decision says yes. -/

definition is_true (claim : Prop) [d : decidable claim] : Prop := ite claim true false
definition is_false (claim : Prop) [d : decidable claim] : Prop := ite claim false true

theorem of_is_true {claim : Prop} [d : decidable claim] (computed : is_true claim) : claim :=
decidable.by_contradiction (λ fails, eq.mp (if_neg fails) computed)

theorem not_of_is_false {claim : Prop} [d : decidable claim] (computed : is_false claim) : ¬claim :=
λ holds, eq.mp (if_pos holds) computed

notation `dec_trivial` := of_is_true true.intro
