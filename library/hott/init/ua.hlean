/- Univalence, the library's one axiom: equivalent types are equal. -/
prelude
import init.equiv
open eq equiv is_equiv

axiom univalence.{u} (A B : Type.{u}) : is_equiv (@equiv_of_eq A B)

attribute univalence [instance]

definition ua.{u} [reducible] {A B : Type.{u}} (e : A ≃ B) : A = B := inv (@equiv_of_eq A B) e

section
  universe variable u
  variables {A B : Type.{u}}

  definition eq_equiv_equiv (A B : Type.{u}) : (A = B) ≃ (A ≃ B) := equiv.mk equiv_of_eq (univalence A B)

  definition equiv_of_eq_ua (e : A ≃ B) : equiv_of_eq (ua e) = e := right_inv equiv_of_eq e
  definition ua_equiv_of_eq (p : A = B) : ua (equiv_of_eq p) = p := left_inv equiv_of_eq p

  definition cast_ua_fn (e : A ≃ B) : cast (ua e) = to_fun e := ap to_fun (equiv_of_eq_ua e)
  definition cast_ua (e : A ≃ B) (x : A) : cast (ua e) x = e x := ap10 (cast_ua_fn e) x

  -- Every equivalence may be taken to come from a path.
  definition equiv.rec_on_ua {P : A ≃ B → Type} (e : A ≃ B) (paths : Π p : A = B, P (equiv_of_eq p)) : P e :=
  transport P (equiv_of_eq_ua e) (paths (ua e))
end
