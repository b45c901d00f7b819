/- The two higher inductive types that the kernel knows: truncations, and quotients by a family of
   types. All others are built from them. -/
prelude
import init.trunc
open eq is_trunc

constant trunc.{u} (level : ℕ₋₂) (A : Type.{u}) : Type.{u}

namespace trunc
  constant tr {n : ℕ₋₂} {A : Type} (x : A) : trunc n A
  constant is_trunc_trunc (level : ℕ₋₂) (T : Type) : is_trunc level (trunc level T)

  protected constant rec {n : ℕ₋₂} {A : Type} {P : trunc n A → Type} [t : Π z, is_trunc n (P z)]
    (points : Π x, P (tr x)) (z : trunc n A) : P z
end trunc

constant quotient.{u v} {A : Type.{u}} (R : A → A → Type.{v}) : Type.{max u v}

namespace quotient
  constant class_of {A : Type} (R : A → A → Type) (x : A) : quotient R
  constant eq_of_rel {A : Type} (R : A → A → Type) ⦃x y : A⦄ (r : R x y) : class_of R x = class_of R y

  protected constant rec {A : Type} {R : A → A → Type} {P : quotient R → Type}
    (points : Π x, P (class_of R x))
    (paths : Π ⦃x y : A⦄ (r : R x y), points x =[eq_of_rel R r] points y) (z : quotient R) : P z
end quotient

-- From here on, both recursors compute on points.
init_hits

-- On paths they compute only up to a path.
constant quotient.rec_eq_of_rel {A : Type} {R : A → A → Type} {P : quotient R → Type}
  (points : Π x, P (quotient.class_of R x))
  (paths : Π ⦃x y : A⦄ (r : R x y), points x =[quotient.eq_of_rel R r] points y) {x y : A} (r : R x y) :
  apd (quotient.rec points paths) (quotient.eq_of_rel R r) = paths r

attribute trunc.is_trunc_trunc [instance]
attribute trunc.tr quotient.class_of [constructor]
attribute trunc.rec quotient.rec [recursor]
