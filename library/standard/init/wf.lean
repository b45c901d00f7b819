/- Well-founded relations, and recursion along them. -/
prelude
import init.relation

-- `x` is accessible if everything below it is.
inductive acc {T : Type} (R : T → T → Prop) : T → Prop :=
| intro : ∀ x, (∀ below, R below x → acc R below) → acc R x

namespace acc
  variables {T : Type} {R : T → T → Prop}

  definition inv {x y : T} (ax : acc R x) : R y x → acc R y :=
  acc.rec_on ax (λ top smaller ih, smaller y)

  protected definition drec {C : Π x, acc R x → Type}
    (step : Π x (smaller : ∀ y, R y x → acc R y), (Π y (r : R y x), C y (smaller y r)) → C x (acc.intro x smaller))
    {x : T} (ax : acc R x) : C x ax :=
  @acc.rec T R (λ z, Π az : acc R z, C z az)
    (λ z smaller ih az, step z smaller (λ y r, ih y r (smaller y r))) x ax ax
end acc

inductive well_founded [class] {T : Type} (R : T → T → Prop) : Prop :=
| intro : (∀ x, acc R x) → well_founded R

namespace well_founded
  definition apply [coercion] {T : Type} {R : T → T → Prop} (wf : well_founded R) : ∀ x, acc R x :=
  λ x, well_founded.rec_on wf (λ all, all x)

  section
    variables {T : Type} {C : T → Type} {R : T → T → Prop}

    definition fix_F (step : Π x, (Π y, R y x → C y) → C x) (x : T) (ax : acc R x) : C x :=
    acc.rec_on ax (λ z smaller ih, step z ih)

    theorem fix_F_eq (step : Π x, (Π y, R y x → C y) → C x) (x : T) (ax : acc R x) :
      fix_F step x ax = step x (λ y r, fix_F step y (acc.inv ax r)) :=
    @acc.drec T R (λ z az, fix_F step z az = step z (λ y r, fix_F step y (acc.inv az r)))
      (λ z smaller ih, rfl) x ax

    definition fix [wf : well_founded R] (step : Π x, (Π y, R y x → C y) → C x) (x : T) : C x :=
    fix_F step x (apply wf x)

    theorem fix_eq [wf : well_founded R] (step : Π x, (Π y, R y x → C y) → C x) (x : T) :
      fix step x = step x (λ y r, fix step y) :=
    fix_F_eq step x (apply wf x)
  end

  theorem induction {T : Type} {R : T → T → Prop} [wf : well_founded R] {P : T → Prop} (x : T)
    (step : ∀ x, (∀ y, R y x → P y) → P x) : P x :=
  fix step x
end well_founded

definition subrelation.wf {T : Type} {R Q : T → T → Prop} (sub : subrelation Q R) (wf : well_founded R) :
  well_founded Q :=
well_founded.intro (λ x,
  acc.rec_on (well_founded.apply wf x) (λ z smaller ih, acc.intro z (λ y q, ih y (sub q))))

definition inv_image.wf {S T : Type} {R : T → T → Prop} (f : S → T) (wf : well_founded R) :
  well_founded (inv_image R f) :=
have fibres : ∀ t, acc R t → ∀ x, f x = t → acc (inv_image R f) x, from
  λ t at', acc.rec_on at' (λ z smaller ih x e, acc.intro x (λ y r, ih (f y) (eq.rec r e) y rfl)),
well_founded.intro (λ x, fibres (f x) (well_founded.apply wf (f x)) x rfl)
