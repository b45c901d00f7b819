/- Function extensionality, which follows from quotients. -/
prelude
import init.quot

section
  variables {S : Type} {T : S → Type}

  private definition pointwise (S : Type) (T : S → Type) : setoid (Π x, T x) :=
  setoid.mk (λ f g, ∀ x, f x = g x)
    (mk_equivalence _ (λ f x, rfl) (λ f g fg x, eq.symm (fg x)) (λ f g h fg gh x, eq.trans (fg x) (gh x)))

  -- Evaluation respects pointwise equality, so it takes each class back to its function.
  theorem funext {f g : Π x, T x} (agree : ∀ x, f x = g x) : f = g :=
  congr_arg (λ c x, @quot.lift _ _ (pointwise S T) (λ h : Π x, T x, h x) (λ h k hk, hk x) c)
    (@quot.sound _ (pointwise S T) f g agree)

  definition subsingleton_pi [instance] [s : ∀ x, subsingleton (T x)] : subsingleton (Π x, T x) :=
  subsingleton.intro (λ f g, funext (λ x, subsingleton.elim (f x) (g x)))
end

attribute funext [intro!]
