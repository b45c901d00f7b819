/- Types with a chosen equivalence relation. -/
prelude
import init.relation

structure setoid [class] (T : Type) :=
(r : T → T → Prop) (iseqv : equivalence r)

namespace setoid
  infix ≈ := setoid.r

  variables {T : Type} [s : setoid T]
  include s

  theorem refl [refl] (x : T) : x ≈ x := and.left (@iseqv T s) x
  theorem symm [symm] {x y : T} (xy : x ≈ y) : y ≈ x := and.left (and.right (@iseqv T s)) x y xy
  theorem trans [trans] {x y z : T} (xy : x ≈ y) (yz : y ≈ z) : x ≈ z :=
  and.right (and.right (@iseqv T s)) x y z xy yz
end setoid
