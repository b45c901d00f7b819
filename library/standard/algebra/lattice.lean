/- Orders in which any two elements have a greatest lower bound and a least upper bound. -/
import algebra.order

structure lattice [class] (L : Type) extends weak_order L :=
(inf sup : L → L → L)
(inf_le_left : ∀ x y, le (inf x y) x)
(inf_le_right : ∀ x y, le (inf x y) y)
(le_inf : ∀ x y z, le z x → le z y → le z (inf x y))
(le_sup_left : ∀ x y, le x (sup x y))
(le_sup_right : ∀ x y, le y (sup x y))
(sup_le : ∀ x y z, le x z → le y z → le (sup x y) z)

variable {L : Type}

definition inf [s : lattice L] : L → L → L := lattice.inf
definition sup [s : lattice L] : L → L → L := lattice.sup

infixl ` ⊓ `:70 := inf
infixl ` ⊔ `:65 := sup

section
  variable [s : lattice L]
  include s

  theorem inf_le_left (x y : L) : x ⊓ y ≤ x := !lattice.inf_le_left
  theorem inf_le_right (x y : L) : x ⊓ y ≤ y := !lattice.inf_le_right
  theorem le_inf {x y z : L} : z ≤ x → z ≤ y → z ≤ x ⊓ y := !lattice.le_inf
  theorem le_sup_left (x y : L) : x ≤ x ⊔ y := !lattice.le_sup_left
  theorem le_sup_right (x y : L) : y ≤ x ⊔ y := !lattice.le_sup_right
  theorem sup_le {x y z : L} : x ≤ z → y ≤ z → x ⊔ y ≤ z := !lattice.sup_le

  theorem inf_eq_left {x y : L} (h : x ≤ y) : x ⊓ y = x := le.antisymm !inf_le_left (le_inf !le.refl h)
  theorem sup_eq_left {x y : L} (h : y ≤ x) : x ⊔ y = x := le.antisymm (sup_le !le.refl h) !le_sup_left

  theorem inf_self (x : L) : x ⊓ x = x := inf_eq_left (le.refl x)
  theorem sup_self (x : L) : x ⊔ x = x := sup_eq_left (le.refl x)
  theorem inf_sup_self (x y : L) : x ⊓ (x ⊔ y) = x := inf_eq_left (le_sup_left x y)
  theorem sup_inf_self (x y : L) : x ⊔ x ⊓ y = x := sup_eq_left (inf_le_left x y)

  theorem inf.comm (x y : L) : x ⊓ y = y ⊓ x :=
  le.antisymm (le_inf !inf_le_right !inf_le_left) (le_inf !inf_le_right !inf_le_left)

  theorem sup.comm (x y : L) : x ⊔ y = y ⊔ x :=
  le.antisymm (sup_le !le_sup_right !le_sup_left) (sup_le !le_sup_right !le_sup_left)

  theorem inf_le_inf {w x y z : L} (wx : w ≤ x) (yz : y ≤ z) : w ⊓ y ≤ x ⊓ z :=
  le_inf (le.trans !inf_le_left wx) (le.trans !inf_le_right yz)

  theorem sup_le_sup {w x y z : L} (wx : w ≤ x) (yz : y ≤ z) : w ⊔ y ≤ x ⊔ z :=
  sup_le (le.trans wx !le_sup_left) (le.trans yz !le_sup_right)

  theorem inf.assoc (x y z : L) : x ⊓ y ⊓ z = x ⊓ (y ⊓ z) :=
  le.antisymm
    (le_inf (le.trans !inf_le_left !inf_le_left) (inf_le_inf !inf_le_right !le.refl))
    (le_inf (inf_le_inf !le.refl !inf_le_left) (le.trans !inf_le_right !inf_le_right))

  theorem sup.assoc (x y z : L) : x ⊔ y ⊔ z = x ⊔ (y ⊔ z) :=
  le.antisymm
    (sup_le (sup_le_sup !le.refl !le_sup_left) (le.trans !le_sup_right !le_sup_right))
    (sup_le (le.trans !le_sup_left !le_sup_left) (sup_le_sup !le_sup_right !le.refl))
end

-- It is no instance, so that a type's order is not found along two paths.
definition decidable_linear_order.to_lattice [s : decidable_linear_order L] : lattice L :=
⦃ lattice, s,
  inf := min, inf_le_left := min_le_left, inf_le_right := min_le_right, le_inf := λ x y z, le_min,
  sup := max, le_sup_left := le_max_left, le_sup_right := le_max_right, sup_le := λ x y z, max_le ⦄
