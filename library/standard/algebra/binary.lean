/- Properties of binary operations, whatever their notation. -/

namespace binary
  section
    variables {T : Type} (op : T → T → T)

    definition commutative : Prop := ∀ x y, op x y = op y x
    definition associative : Prop := ∀ x y z, op (op x y) z = op x (op y z)
    definition left_commutative : Prop := ∀ x y z, op x (op y z) = op y (op x z)
    definition right_commutative : Prop := ∀ x y z, op (op x y) z = op (op x z) y
    definition left_identity (unit : T) : Prop := ∀ x, op unit x = x
    definition right_identity (unit : T) : Prop := ∀ x, op x unit = x
  end

  variables {T : Type} {op : T → T → T}

  theorem left_comm (comm : commutative op) (assoc : associative op) : left_commutative op :=
  λ x y z, by rewrite [-assoc x y z, comm x y, assoc y x z]

  theorem right_comm (comm : commutative op) (assoc : associative op) : right_commutative op :=
  λ x y z, by rewrite [assoc x y z, comm y z, -assoc x z y]

  theorem comm4 (comm : commutative op) (assoc : associative op) (w x y z : T) :
    op (op w x) (op y z) = op (op w y) (op x z) :=
  by rewrite [assoc w x, left_comm comm assoc x y z, -assoc w y]

  theorem identity_unique {l r : T} (left : left_identity op l) (right : right_identity op r) : l = r :=
  eq.trans (eq.symm (right l)) (left r)
end binary
