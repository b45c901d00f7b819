/- Propositions as types: negation, the type formers' notation, and decidability. -/
prelude
import init.tactic

definition id [reducible] [unfold_full] {T : Type} (x : T) : T := x

definition not [reducible] (T : Type) := T → empty
prefix ¬ := not

definition empty.elim {T : Type} (impossible : empty) : T := empty.rec (λ e, T) impossible
definition absurd {S T : Type} (yes : S) (no : ¬S) : T := empty.elim (no yes)
definition mt {S T : Type} (f : S → T) (no : ¬T) : ¬S := λ yes, no (f yes)
definition not_not_intro {T : Type} (yes : T) : ¬¬T := λ no, no yes

/- What tactics need to know of equality. `init.path` has the rest. -/

infix = := eq

definition rfl [constructor] {T : Type} {x : T} : x = x := eq.refl x

namespace eq
  variables {T : Type} {x y z : T}

  definition subst [unfold 5] {P : T → Type} (p : x = y) (u : P x) : P y := eq.rec u p
  definition trans [unfold 6] (p : x = y) (q : y = z) : x = z := eq.rec p q
  definition symm [unfold 4] (p : x = y) : y = x := eq.rec (refl x) p
end eq

attribute eq.refl [refl]
attribute eq.subst [subst]

-- `calc` joins a path to a step of any other relation with these.
section
  variables {T : Type} {x y z : T} (R : T → T → Type)

  definition trans_rel_left (related : R x y) (p : y = z) : R x z := eq.subst p related
  definition trans_rel_right (p : x = y) (related : R y z) : R x z := by induction p; exact related
end

definition ne [reducible] {T : Type} (x y : T) := ¬(x = y)
infix ≠ := ne

/- Pairs and sums -/

definition pair [constructor] := @prod.mk
definition dpair [constructor] := @sigma.mk

infixr × := prod
infixr ⊎ := sum
notation `(` first `, ` all:(foldl `, ` (next earlier, prod.mk earlier next) first) `)` := all
notation `Σ` binders `, ` body:(scoped B, sigma B) := body

namespace sigma
  notation `⟨`:max all:(foldr `, ` (next later, sigma.mk next later)) `⟩`:0 := all

  namespace ops
    postfix `.1`:(max+1) := pr1
    postfix `.2`:(max+1) := pr2
  end ops
end sigma

namespace prod.ops
  postfix `.1`:(max+1) := prod.pr1
  postfix `.2`:(max+1) := prod.pr2
end prod.ops

definition iff (S T : Type) := (S → T) × (T → S)
infix ↔ := iff
infix <-> := iff

namespace iff
  variables {R S T : Type}

  definition intro (there : S → T) (back : T → S) : S ↔ T := (there, back)
  definition mp (h : S ↔ T) : S → T := prod.pr1 h
  definition mpr (h : S ↔ T) : T → S := prod.pr2 h
  definition refl [refl] (T : Type) : T ↔ T := intro id id
  definition symm [symm] (h : S ↔ T) : T ↔ S := intro (mpr h) (mp h)
  definition trans [trans] (rs : R ↔ S) (st : S ↔ T) : R ↔ T :=
  intro (λ x, mp st (mp rs x)) (λ z, mpr rs (mpr st z))
end iff

/- Decidability -/

inductive decidable.{u} [class] (claim : Type.{u}) : Type.{u} :=
| inl : claim → decidable claim
| inr : ¬claim → decidable claim

definition decidable_eq [reducible] (T : Type) := Π x y : T, decidable (x = y)

definition dite (c : Type) [d : decidable c] {T : Type} : (c → T) → (¬c → T) → T :=
decidable.rec_on d

definition ite (c : Type) [d : decidable c] {T : Type} (yes no : T) : T :=
decidable.rec_on d (λ hc, yes) (λ hn, no)

definition decidable_of_decidable_of_iff {S T : Type} (d : decidable S) (same : S ↔ T) : decidable T :=
decidable.rec_on d (λ yes, decidable.inl (iff.mp same yes)) (λ no, decidable.inr (mt (iff.mpr same) no))

inductive inhabited [class] (T : Type) : Type :=
| mk : T → inhabited T

definition default (T : Type) [i : inhabited T] : T := inhabited.rec id i
