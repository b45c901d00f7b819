/- The booleans. -/
prelude
import init.path
open eq decidable

namespace bool
  definition cond {T : Type} (test : bool) (yes no : T) : T := bool.rec_on test no yes

  definition bnot [unfold 1] (x : bool) : bool := bool.rec_on x tt ff
  definition band (x y : bool) : bool := cond x y ff
  definition bor (x y : bool) : bool := cond x tt y

  infix && := band
  infix || := bor

  definition bnot_bnot (x : bool) : bnot (bnot x) = x := bool.rec_on x idp idp

  definition ff_ne_tt : ff ≠ tt := λ p, transport (λ x, cond x empty unit) p unit.star

  protected definition has_decidable_eq [instance] : Π x y : bool, decidable (x = y)
  | ff ff := inl idp
  | ff tt := inr ff_ne_tt
  | tt ff := inr (mt inverse ff_ne_tt)
  | tt tt := inl idp
end bool
