/- Notation for dependent pairs. -/
prelude
import init.logic

definition dpair [constructor] := @sigma.mk

notation `Σ` binders `, ` body:(scoped B, sigma B) := body
notation `⟨`:max all:(foldr `, ` (next later, sigma.mk next later)) `⟩`:0 := all

namespace sigma
  notation `pr₁` := pr1
  notation `pr₂` := pr2

  namespace ops
    postfix `.1`:(max+1) := pr1
    postfix `.2`:(max+1) := pr2
  end ops
end sigma

theorem ex_of_sig {T : Type} {P : T → Prop} (p : Σ x, P x) : ∃ x, P x :=
exists.intro (sigma.pr1 p) (sigma.pr2 p)
