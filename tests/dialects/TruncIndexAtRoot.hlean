prelude
inductive eq.{l} {A : Type.{l}} (a : A) : A → Type.{l} := refl : eq a a
inductive is_trunc.trunc_index : Type.{0} := low
open is_trunc
constant is_trunc.{u} : trunc_index → Type.{u} → Type.{u}
constant eq.pathover.{u v} {A : Type.{u}} {a : A} (B : A → Type.{v}) (b : B a) {c : A} : eq a c → B c → Type.{v}

constant trunc.{u} (n : trunc_index) (A : Type.{u}) : Type.{u}
constant trunc.tr.{u} {n : trunc_index} {A : Type.{u}} (a : A) : trunc n A
constant trunc.rec.{u v} {n : trunc_index} {A : Type.{u}} {P : trunc n A → Type.{v}}
  (t : Π z, is_trunc n (P z)) (f : Π a, P (trunc.tr a)) (z : trunc n A) : P z

constant quotient.{u v} {A : Type.{u}} (R : A → A → Type.{v}) : Type.{max u v}
constant quotient.class_of.{u v} {A : Type.{u}} (R : A → A → Type.{v}) (a : A) : quotient R
open quotient
constant quotient.eq_of_rel.{u v} {A : Type.{u}} (R : A → A → Type.{v}) {a b : A} (r : R a b) :
  eq (class_of R a) (class_of R b)
constant quotient.rec.{u v w} {A : Type.{u}} {R : A → A → Type.{v}} {P : quotient R → Type.{w}}
  (f : Π a, P (class_of R a)) (g : Π a b (r : R a b), eq.pathover P (f a) (quotient.eq_of_rel R r) (f b))
  (z : quotient R) : P z

init_hits --! after: 'is_trunc.trunc_index' was valid until 2016-03-03
