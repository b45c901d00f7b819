prelude
constant eq {A : Type} : A → A → Type.{0}
constant setoid.{u} : Type.{u} → Type.{u + 1}
constant setoid.r {A : Type} (s : setoid A) : A → A → Type.{0}
constant quot.{u} {A : Type.{u}} : setoid A → Type.{u}
constant quot.mk {A : Type} (s : setoid A) : A → quot s
constant quot.lift.{u v} {A : Type.{u}} {B : Type.{v}} (s : setoid A) (f : A → B) :
  (Π a b, setoid.r s a b → eq (f a) (f b)) → quot s → B
constant quot.ind {A : Type} (s : setoid A) (C : quot s → Type.{0}) : (Π a, C (quot.mk s a)) → Π q, C q
init_quotient
