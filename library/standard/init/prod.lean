/- Notation for pairs, and their lexicographic order. -/
prelude
import init.wf

definition pair [constructor] := @prod.mk

notation S × T := prod S T
notation `(` first `, ` all:(foldl `, ` (next earlier, prod.mk earlier next) first) `)` := all

namespace prod
  notation `pr₁` := pr1
  notation `pr₂` := pr2

  namespace ops
    postfix `.1`:(max+1) := pr1
    postfix `.2`:(max+1) := pr2
  end ops

  variables {S T : Type}

  protected theorem eta (p : S × T) : (pr1 p, pr2 p) = p := prod.cases_on p (λ x y, rfl)

  inductive lex (Q : S → S → Prop) (R : T → T → Prop) : S × T → S × T → Prop :=
  | left  : ∀ {x} y {x'} y', Q x x' → lex Q R (x, y) (x', y')
  | right : ∀ x {y y'}, R y y' → lex Q R (x, y) (x, y')

  definition lex.wf {Q : S → S → Prop} {R : T → T → Prop} (wfQ : well_founded Q) (wfR : well_founded R) :
    well_founded (lex Q R) :=
  begin
    apply well_founded.intro, intro p, cases p with x y, revert y,
    induction (well_founded.apply wfQ x) with x smaller outer, intro y,
    induction (well_founded.apply wfR y) with y lower inner,
    apply acc.intro, intro below less, cases less,
      {apply outer, assumption},
      {apply inner, assumption}
  end
end prod
