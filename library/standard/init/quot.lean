/- Propositional extensionality and quotients: two of the library's three axioms. -/
prelude
import init.setoid init.decidable
open setoid

constant propext {p q : Prop} : (p ↔ q) → p = q

theorem iff_subst [subst] {p q : Prop} {P : Prop → Prop} (same : p ↔ q) (h : P p) : P q :=
eq.subst (propext same) h

constant quot.{u} {T : Type.{u}} (s : setoid T) : Type.{u}

namespace quot
  protected constant mk {T : Type} [s : setoid T] (x : T) : quot s
  notation `⟦`:max x `⟧`:0 := quot.mk x

  constant sound {T : Type} [s : setoid T] {x y : T} : x ≈ y → ⟦x⟧ = ⟦y⟧
  constant lift {S T : Type} [s : setoid S] (f : S → T) : (∀ x y, x ≈ y → f x = f y) → quot s → T
  constant ind {T : Type} [s : setoid T] {P : quot s → Prop} : (∀ x, P ⟦x⟧) → ∀ q, P q

  -- From here on, `lift f h ⟦x⟧` computes to `f x`.
  init_quotient

  variables {R S T : Type}

  protected definition lift_on [reducible] [s : setoid S] (q : quot s) (f : S → T)
    (respects : ∀ x y, x ≈ y → f x = f y) : T :=
  lift f respects q

  protected theorem induction_on [s : setoid S] {P : quot s → Prop} (q : quot s) (h : ∀ x, P ⟦x⟧) : P q :=
  ind h q

  theorem exists_rep [s : setoid S] (q : quot s) : ∃ x, ⟦x⟧ = q :=
  quot.induction_on q (λ x, exists.intro x rfl)

  protected definition lift₂ [reducible] [r : setoid R] [s : setoid S] (f : R → S → T)
    (respects : ∀ x y x' y', x ≈ x' → y ≈ y' → f x y = f x' y') (p : quot r) (q : quot s) : T :=
  lift (λ x, lift (f x) (λ y y', respects x y x y' (setoid.refl x)) q)
    (λ x x' related, begin induction q using quot.ind with y, exact respects x y x' y related (setoid.refl y) end)
    p

  protected definition lift_on₂ [reducible] [r : setoid R] [s : setoid S] (p : quot r) (q : quot s)
    (f : R → S → T) (respects : ∀ x y x' y', x ≈ x' → y ≈ y' → f x y = f x' y') : T :=
  quot.lift₂ f respects p q

  protected theorem induction_on₂ [r : setoid R] [s : setoid S] {P : quot r → quot s → Prop}
    (p : quot r) (q : quot s) (h : ∀ x y, P ⟦x⟧ ⟦y⟧) : P p q :=
  quot.induction_on p (λ x, quot.induction_on q (h x))

  protected theorem induction_on₃ [r : setoid R] [s : setoid S] [t : setoid T]
    {P : quot r → quot s → quot t → Prop} (o : quot r) (p : quot s) (q : quot t)
    (h : ∀ x y z, P ⟦x⟧ ⟦y⟧ ⟦z⟧) : P o p q :=
  quot.induction_on o (λ x, quot.induction_on₂ p q (h x))

  theorem exact [s : setoid S] {x y : S} (e : ⟦x⟧ = ⟦y⟧) : x ≈ y :=
  have respects : ∀ a b, a ≈ b → (x ≈ a) = (x ≈ b), from λ a b ab,
    propext (iff.intro (λ xa, setoid.trans xa ab) (λ xb, setoid.trans xb (setoid.symm ab))),
  eq.mp (congr_arg (lift (λ a, x ≈ a) respects) e) (setoid.refl x)

  -- A dependent function is lifted as one into pairs, whose first component is then the argument.
  protected definition rec [reducible] [s : setoid S] {C : quot s → Type} (f : Π x, C ⟦x⟧)
    (respects : ∀ x y (xy : x ≈ y), eq.rec (f x) (sound xy) = f y) (q : quot s) : C q :=
  have paired : ∀ x y, x ≈ y → sigma.mk ⟦x⟧ (f x) = sigma.mk ⟦y⟧ (f y), from λ x y xy,
    eq.subst (respects x y xy)
      (@eq.drec _ ⟦x⟧ (λ z e, sigma.mk ⟦x⟧ (f x) = @sigma.mk _ C z (eq.rec (f x) e)) rfl ⟦y⟧ (sound xy)),
  eq.rec (sigma.pr2 (lift (λ x, sigma.mk ⟦x⟧ (f x)) paired q))
    (show sigma.pr1 (lift (λ x, sigma.mk ⟦x⟧ (f x)) paired q) = q, from quot.induction_on q (λ x, rfl))

  protected definition rec_on_subsingleton [reducible] [s : setoid S] {C : quot s → Type}
    [unique : ∀ x, subsingleton (C ⟦x⟧)] (q : quot s) (f : Π x, C ⟦x⟧) : C q :=
  quot.rec f (λ x y xy, @subsingleton.elim _ (unique y) _ _) q
end quot

attribute quot.mk [constructor]
attribute quot.lift_on [unfold 4]
