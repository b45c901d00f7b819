/- Equality, the connectives and the quantifiers, with the rules that `simp` knows about them. -/
prelude
import init.tactic

definition id [reducible] [unfold_full] {T : Type} (x : T) : T := x

/- Truth, falsity and negation -/

definition trivial : true := true.intro

definition not (p : Prop) : Prop := p → false
prefix ¬ := not

definition implies (p q : Prop) : Prop := p → q

definition absurd {p : Prop} {T : Type} (yes : p) (no : ¬p) : T := false.rec T (no yes)

section
  variables {p q : Prop}

  theorem false.elim (impossible : false) : p := false.rec p impossible
  theorem not_false : ¬false := λ impossible, impossible
  theorem not.intro (refute : p → false) : ¬p := refute
  theorem not.elim (no : ¬p) (yes : p) : false := no yes
  theorem not_not_intro (yes : p) : ¬¬p := λ no, no yes
  theorem mt (imp : p → q) (no : ¬q) : ¬p := λ yes, no (imp yes)
  theorem not_of_not_not_not (thrice : ¬¬¬p) : ¬p := λ yes, thrice (not_not_intro yes)
end

/- Equality -/

notation x = y := eq x y

definition rfl {T : Type} {x : T} : x = x := eq.refl x

theorem proof_irrel {p : Prop} (first second : p) : first = second := rfl

namespace eq
  protected theorem drec.{u v} {T : Type.{v}} {x : T} {C : Π y, x = y → Type.{u}}
    (base : C x (eq.refl x)) {y : T} (e : x = y) : C y e :=
  @eq.rec T x (λ z, Π e' : x = z, C z e') (λ e', base) y e e

  protected theorem drec_on {T : Type} {x y : T} {C : Π z, x = z → Type} (e : x = y)
    (base : C x (eq.refl x)) : C y e :=
  eq.drec base e

  variables {T : Type} {x y z : T}

  theorem subst {P : T → Prop} (e : x = y) (px : P x) : P y := eq.rec px e
  theorem trans (xy : x = y) (yz : y = z) : x = z := eq.rec xy yz
  theorem symm (e : x = y) : y = x := eq.rec (eq.refl x) e
  theorem substr {P : T → Prop} (e : y = x) (px : P x) : P y := subst (symm e) px

  definition mp {S T : Type} (e : S = T) (x : S) : T := eq.rec x e
  definition mpr {S T : Type} (e : S = T) (y : T) : S := eq.rec y (symm e)

  namespace ops
    notation e `⁻¹` := symm e
    notation e₁ ⬝ e₂ := trans e₁ e₂
    notation e ▸ h := subst e h
    notation e ▹ h := eq.rec h e
  end ops
end eq

attribute eq.refl [refl]
attribute eq.symm [symm]
attribute eq.trans [trans]
attribute eq.subst [subst]

open eq.ops

theorem congr {S T : Type} {f g : S → T} {x y : S} (fg : f = g) (xy : x = y) : f x = g y :=
eq.subst fg (eq.subst xy rfl)

theorem congr_arg {S T : Type} {x y : S} (f : S → T) (e : x = y) : f x = f y := congr rfl e

theorem congr_fun {S : Type} {T : S → Type} {f g : Π x, T x} (e : f = g) (x : S) : f x = g x :=
eq.subst e (eq.refl (f x))

theorem congr_arg2 {R S T : Type} {x x' : R} {y y' : S} (f : R → S → T) (ex : x = x') (ey : y = y') :
  f x y = f x' y' :=
congr (congr_arg f ex) ey

-- `calc` joins an equation to a step of any other relation with these.
section
  variables {T : Type} {x y z : T} (R : T → T → Prop)

  theorem trans_rel_left (related : R x y) (e : y = z) : R x z := eq.subst e related
  theorem trans_rel_right (e : x = y) (related : R y z) : R x z := eq.substr e related
end

theorem of_eq_true {p : Prop} (e : p = true) : p := eq.mpr e trivial
theorem not_of_eq_false {p : Prop} (e : p = false) : ¬p := eq.mp e

definition cast {S T : Type} (e : S = T) (x : S) : T := eq.rec x e

definition ne [reducible] {T : Type} (x y : T) : Prop := ¬(x = y)
notation x ≠ y := ne x y

namespace ne
  variables {T : Type} {x y : T}

  theorem intro (refute : x = y → false) : x ≠ y := refute
  theorem elim (differ : x ≠ y) (e : x = y) : false := differ e
  theorem irrefl (differ : x ≠ x) : false := differ rfl
  theorem symm (differ : x ≠ y) : y ≠ x := λ e, differ e⁻¹
end ne

/- Heterogeneous equality -/

infixl ` == `:50 := heq

section
  universe variable u
  variables {R S T : Type.{u}} {x x' : R} {y : S} {z : T}

  theorem eq_of_heq (h : x == x') : x = x' :=
  @heq.rec R x (λ Q w, Π e : R = Q, eq.rec x e = w) (λ e, eq.refl x) R x' h rfl

  theorem heq_of_eq (e : x = x') : x == x' := eq.subst e (heq.refl x)

  theorem heq.subst {P : Π Q : Type.{u}, Q → Prop} (h : x == y) (px : P R x) : P S y := heq.rec_on h px
  theorem heq.symm (h : x == y) : y == x := heq.rec_on h (heq.refl x)
  theorem heq.trans (xy : x == y) (yz : y == z) : x == z := heq.rec_on yz xy
  theorem type_eq_of_heq (h : x == y) : R = S := heq.rec_on h (eq.refl R)
  theorem heq_of_eq_of_heq (e : x = x') (h : x' == y) : x == y := heq.trans (heq_of_eq e) h
  theorem heq_of_heq_of_eq (h : y == x) (e : x = x') : y == x' := heq.trans h (heq_of_eq e)
end

theorem heq.elim {T : Type} {x : T} {P : T → Type} {y : T} (h : x == y) (px : P x) : P y :=
eq.rec px (eq_of_heq h)

theorem eq_rec_heq {T : Type} {P : T → Type} {x y : T} (e : x = y) (px : P x) : (eq.rec px e : P y) == px :=
eq.drec (heq.refl px) e

theorem cast_heq {S T : Type} (e : S = T) (x : S) : cast e x == x := eq.drec (heq.refl x) e

attribute heq.refl [refl]
attribute heq.symm [symm]
attribute heq.trans heq_of_eq_of_heq heq_of_heq_of_eq [trans]

/- Conjunction, disjunction and equivalence -/

notation p /\ q := and p q
notation p ∧ q := and p q
notation p \/ q := or p q
notation p ∨ q := or p q

definition iff (p q : Prop) : Prop := (p → q) ∧ (q → p)
notation p <-> q := iff p q
notation p ↔ q := iff p q

variables {p q r s : Prop}

theorem and.elim (both : p ∧ q) (use : p → q → r) : r := and.rec use both
theorem and.swap (both : p ∧ q) : q ∧ p := and.intro (and.right both) (and.left both)
theorem and.imp (f : p → r) (g : q → s) (both : p ∧ q) : r ∧ s :=
and.intro (f (and.left both)) (g (and.right both))

theorem or.elim (either : p ∨ q) (left : p → r) (right : q → r) : r := or.rec left right either
theorem or.swap (either : p ∨ q) : q ∨ p := or.elim either or.inr or.inl
theorem or.imp (f : p → r) (g : q → s) (either : p ∨ q) : r ∨ s :=
or.elim either (λ hp, or.inl (f hp)) (λ hq, or.inr (g hq))
theorem or.resolve_left (either : p ∨ q) (no : ¬p) : q := or.elim either (λ hp, absurd hp no) id
theorem or.resolve_right (either : p ∨ q) (no : ¬q) : p := or.resolve_left (or.swap either) no
theorem not_or (np : ¬p) (nq : ¬q) : ¬(p ∨ q) := or.rec np nq

namespace iff
  definition intro (there : p → q) (back : q → p) : p ↔ q := and.intro there back
  definition elim_left (h : p ↔ q) : p → q := and.left h
  definition elim_right (h : p ↔ q) : q → p := and.right h
  definition mp (h : p ↔ q) : p → q := elim_left h
  definition mpr (h : p ↔ q) : q → p := elim_right h
  theorem elim (use : (p → q) → (q → p) → r) (h : p ↔ q) : r := use (mp h) (mpr h)

  theorem refl (p : Prop) : p ↔ p := intro id id
  theorem rfl {p : Prop} : p ↔ p := refl p
  theorem symm (h : p ↔ q) : q ↔ p := intro (mpr h) (mp h)
  theorem trans (pq : p ↔ q) (qr : q ↔ r) : p ↔ r :=
  intro (λ hp, mp qr (mp pq hp)) (λ hr, mpr pq (mpr qr hr))
  theorem of_eq (e : p = q) : p ↔ q := eq.subst e (refl p)
end iff

attribute iff.refl [refl]
attribute iff.symm [symm]
attribute iff.trans [trans]

theorem iff_true_intro (yes : p) : p ↔ true := iff.intro (λ hp, trivial) (λ t, yes)
theorem iff_false_intro (no : ¬p) : p ↔ false := iff.intro no false.elim
theorem of_iff_true (h : p ↔ true) : p := iff.mpr h trivial
theorem not_of_iff_false (h : p ↔ false) : ¬p := iff.mp h
theorem not_iff_not_of_iff (h : p ↔ q) : ¬p ↔ ¬q := iff.intro (mt (iff.mpr h)) (mt (iff.mp h))

/- Quantifiers -/

inductive Exists {T : Type} (P : T → Prop) : Prop :=
| intro : Π witness, P witness → Exists P

notation `exists` binders `, ` body:(scoped P, Exists P) := body
notation `∃` binders `, ` body:(scoped P, Exists P) := body

definition exists.intro := @Exists.intro

theorem exists.elim {T : Type} {P : T → Prop} {goal : Prop} (some : ∃ x, P x) (use : ∀ x, P x → goal) : goal :=
Exists.rec use some

definition exists_unique {T : Type} (P : T → Prop) : Prop := ∃ x, P x ∧ ∀ y, P y → y = x
notation `∃!` binders `, ` body:(scoped P, exists_unique P) := body

/- Where `simp` may rewrite -/

theorem not_congr [congr] (h : p ↔ q) : ¬p ↔ ¬q := not_iff_not_of_iff h

theorem and_congr [congr] (pr : p ↔ r) (qs : q ↔ s) : p ∧ q ↔ r ∧ s :=
iff.intro (and.imp (iff.mp pr) (iff.mp qs)) (and.imp (iff.mpr pr) (iff.mpr qs))

theorem or_congr [congr] (pr : p ↔ r) (qs : q ↔ s) : p ∨ q ↔ r ∨ s :=
iff.intro (or.imp (iff.mp pr) (iff.mp qs)) (or.imp (iff.mpr pr) (iff.mpr qs))

theorem imp_congr [congr] (pr : p ↔ r) (qs : q ↔ s) : (p → q) ↔ (r → s) :=
iff.intro (λ f hr, iff.mp qs (f (iff.mpr pr hr))) (λ g hp, iff.mpr qs (g (iff.mp pr hp)))

theorem iff_congr [congr] (pr : p ↔ r) (qs : q ↔ s) : (p ↔ q) ↔ (r ↔ s) :=
and_congr (imp_congr pr qs) (imp_congr qs pr)

section
  variables {T : Type} {P Q : T → Prop}

  theorem exists_imp_exists (f : ∀ x, P x → Q x) (some : ∃ x, P x) : ∃ x, Q x :=
  exists.elim some (λ x px, exists.intro x (f x px))

  theorem forall_congr [congr] (h : ∀ x, P x ↔ Q x) : (∀ x, P x) ↔ (∀ x, Q x) :=
  iff.intro (λ all x, iff.mp (h x) (all x)) (λ all x, iff.mpr (h x) (all x))

  theorem exists_congr [congr] (h : ∀ x, P x ↔ Q x) : (∃ x, P x) ↔ (∃ x, Q x) :=
  iff.intro (exists_imp_exists (λ x, iff.mp (h x))) (exists_imp_exists (λ x, iff.mpr (h x)))
end

/- What `simp` rewrites with -/

theorem eq_self_iff_true [simp] {T : Type} (x : T) : x = x ↔ true := iff_true_intro rfl
theorem heq_self_iff_true [simp] {T : Type} (x : T) : x == x ↔ true := iff_true_intro (heq.refl x)
theorem not_true [simp] : ¬true ↔ false := iff_false_intro (not_not_intro trivial)
theorem not_false_iff [simp] : ¬false ↔ true := iff_true_intro not_false

theorem and.comm [simp] : p ∧ q ↔ q ∧ p := iff.intro and.swap and.swap
theorem or.comm [simp] : p ∨ q ↔ q ∨ p := iff.intro or.swap or.swap

theorem and.assoc [simp] : (p ∧ q) ∧ r ↔ p ∧ (q ∧ r) :=
iff.intro
  (λ h, and.intro (and.left (and.left h)) (and.imp and.right id h))
  (λ h, and.intro (and.imp id and.left h) (and.right (and.right h)))

theorem or.assoc [simp] : (p ∨ q) ∨ r ↔ p ∨ (q ∨ r) :=
iff.intro
  (or.rec (or.imp id or.inl) (λ hr, or.inr (or.inr hr)))
  (or.rec (λ hp, or.inl (or.inl hp)) (or.imp or.inr id))

theorem and.left_comm [simp] : p ∧ (q ∧ r) ↔ q ∧ (p ∧ r) :=
iff.trans (iff.symm and.assoc) (iff.trans (and_congr and.comm iff.rfl) and.assoc)

theorem or.left_comm [simp] : p ∨ (q ∨ r) ↔ q ∨ (p ∨ r) :=
iff.trans (iff.symm or.assoc) (iff.trans (or_congr or.comm iff.rfl) or.assoc)

section
  variable (p)

  theorem and_true [simp] : p ∧ true ↔ p := iff.intro and.left (λ hp, and.intro hp trivial)
  theorem true_and [simp] : true ∧ p ↔ p := iff.intro and.right (and.intro trivial)
  theorem and_false [simp] : p ∧ false ↔ false := iff_false_intro and.right
  theorem false_and [simp] : false ∧ p ↔ false := iff_false_intro and.left
  theorem and_self [simp] : p ∧ p ↔ p := iff.intro and.left (λ hp, and.intro hp hp)
  theorem and_not_self [simp] : p ∧ ¬p ↔ false := iff_false_intro (and.rec absurd)

  theorem or_true [simp] : p ∨ true ↔ true := iff_true_intro (or.inr trivial)
  theorem true_or [simp] : true ∨ p ↔ true := iff_true_intro (or.inl trivial)
  theorem or_false [simp] : p ∨ false ↔ p := iff.intro (or.rec id false.elim) or.inl
  theorem false_or [simp] : false ∨ p ↔ p := iff.intro (or.rec false.elim id) or.inr
  theorem or_self [simp] : p ∨ p ↔ p := iff.intro (or.rec id id) or.inl

  theorem iff_self [simp] : (p ↔ p) ↔ true := iff_true_intro iff.rfl
  theorem iff_true [simp] : (p ↔ true) ↔ p := iff.intro of_iff_true iff_true_intro
  theorem iff_false [simp] : (p ↔ false) ↔ ¬p := iff.intro not_of_iff_false iff_false_intro
  theorem true_iff [simp] : (true ↔ p) ↔ p := iff.trans and.comm (iff_true p)
  theorem false_iff [simp] : (false ↔ p) ↔ ¬p := iff.trans and.comm (iff_false p)

  theorem imp_true [simp] : (p → true) ↔ true := iff_true_intro (λ hp, trivial)
  theorem true_imp [simp] : (true → p) ↔ p := iff.intro (λ f, f trivial) (λ hp t, hp)
  theorem false_imp [simp] : (false → p) ↔ true := iff_true_intro false.elim
end

/- How `blast` treats the connectives. It reasons about them itself, so they trigger no lemma. -/

attribute eq heq ne not and or iff [no_pattern]
attribute and.intro iff.intro [intro!]
attribute Exists.intro [intro]
