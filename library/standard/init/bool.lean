/- The operations on booleans. -/
prelude
import init.decidable

namespace bool
  definition cond {T : Type} (test : bool) (yes no : T) : T := bool.rec_on test no yes

  definition bnot (x : bool) : bool := cond x ff tt
  definition band (x y : bool) : bool := cond x y ff
  definition bor (x y : bool) : bool := cond x tt y
  definition bxor (x y : bool) : bool := cond x (bnot y) y

  infix && := band
  infix || := bor

  theorem ff_ne_tt : ff ≠ tt := λ e, bool.no_confusion e
end bool

open bool decidable

protected definition bool.is_inhabited [instance] : inhabited bool := inhabited.mk (ff : bool)

protected definition bool.has_decidable_eq [instance] : Π x y : bool, decidable (x = y)
| ff ff := inl rfl
| ff tt := inr ff_ne_tt
| tt ff := inr (ne.symm ff_ne_tt)
| tt tt := inl rfl
