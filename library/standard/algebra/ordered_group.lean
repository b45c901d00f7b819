/- Commutative monoids and groups whose addition respects an order. -/
import algebra.group algebra.order

variable {G : Type}

structure ordered_cancel_comm_monoid [class] (G : Type)
  extends add_comm_monoid G, strong_order_pair G :=
(add_le_add_left : ∀ x y, le x y → ∀ z, le (add z x) (add z y))
(le_of_add_le_add_left : ∀ x y z, le (add x y) (add x z) → le y z)

section
  variables [s : ordered_cancel_comm_monoid G] {w x y z : G}
  include s

  theorem add_le_add_left (h : x ≤ y) (z : G) : z + x ≤ z + y :=
  ordered_cancel_comm_monoid.add_le_add_left x y h z

  theorem le_of_add_le_add_left (h : x + y ≤ x + z) : y ≤ z :=
  ordered_cancel_comm_monoid.le_of_add_le_add_left x y z h

  theorem add_le_add_right (h : x ≤ y) (z : G) : x + z ≤ y + z :=
  by rewrite [add.comm x, add.comm y]; exact add_le_add_left h z

  theorem le_of_add_le_add_right (h : x + y ≤ z + y) : x ≤ z :=
  by rewrite [add.comm x at h, add.comm z at h]; exact le_of_add_le_add_left h

  theorem add_le_add (wx : w ≤ x) (yz : y ≤ z) : w + y ≤ x + z :=
  le.trans (add_le_add_right wx y) (add_le_add_left yz x)

  theorem add_lt_add_left (less : x < y) (z : G) : z + x < z + y :=
  lt_of_le_of_ne (add_le_add_left (le_of_lt less) z)
    (λ e, not_le_of_gt less (le_of_add_le_add_left (le_of_eq (eq.symm e))))

  theorem add_lt_add_right (less : x < y) (z : G) : x + z < y + z :=
  by rewrite [add.comm x, add.comm y]; exact add_lt_add_left less z

  theorem add_lt_add (wx : w < x) (yz : y < z) : w + y < x + z :=
  lt.trans (add_lt_add_right wx y) (add_lt_add_left yz x)

  theorem lt_of_add_lt_add_left (less : x + y < x + z) : y < z :=
  lt_of_le_of_ne (le_of_add_le_add_left (le_of_lt less)) (mt (congr_arg (add x)) (ne_of_lt less))

  theorem le_add_of_nonneg_right (h : 0 ≤ y) : x ≤ x + y :=
  calc x = x + 0 : add_zero
     ... ≤ x + y : add_le_add_left h x

  theorem lt_add_of_pos_right (h : 0 < y) : x < x + y :=
  calc x = x + 0 : add_zero
     ... < x + y : add_lt_add_left h x

  theorem add_nonneg (hx : 0 ≤ x) (hy : 0 ≤ y) : 0 ≤ x + y := le.trans hx (le_add_of_nonneg_right hy)
  theorem add_pos (hx : 0 < x) (hy : 0 < y) : 0 < x + y := lt.trans hx (lt_add_of_pos_right hy)
end

/- In a group, cancelling is adding the inverse. -/

structure ordered_comm_group [class] (G : Type) extends add_comm_group G, strong_order_pair G :=
(add_le_add_left : ∀ x y, le x y → ∀ z, le (add z x) (add z y))

private theorem cancel [s : ordered_comm_group G] (x y z : G) (h : x + y ≤ x + z) : y ≤ z :=
have shifted : -x + (x + y) ≤ -x + (x + z), from ordered_comm_group.add_le_add_left _ _ h (-x),
by rewrite [*neg_add_cancel_left at shifted]; exact shifted

definition ordered_comm_group.to_ordered_cancel_comm_monoid [instance] [s : ordered_comm_group G] :
  ordered_cancel_comm_monoid G :=
⦃ ordered_cancel_comm_monoid, s, le_of_add_le_add_left := cancel ⦄

section
  variables [s : ordered_comm_group G] {x y : G}
  include s

  theorem sub_nonneg_of_le (h : x ≤ y) : 0 ≤ y - x :=
  calc 0 = x - x : sub_self
     ... ≤ y - x : add_le_add_right h (-x)

  theorem le_of_sub_nonneg (h : 0 ≤ y - x) : x ≤ y :=
  calc x = 0 + x     : zero_add
     ... ≤ y - x + x : add_le_add_right h x
     ... = y         : sub_add_cancel

  theorem neg_le_neg (h : x ≤ y) : -y ≤ -x :=
  le_of_sub_nonneg (by rewrite [sub_neg_eq_add, add.comm]; exact sub_nonneg_of_le h)

  theorem le_of_neg_le_neg (h : -y ≤ -x) : x ≤ y :=
  by rewrite [-neg_neg x, -neg_neg y]; exact neg_le_neg h

  theorem neg_lt_neg (less : x < y) : -y < -x :=
  lt_of_le_of_ne (neg_le_neg (le_of_lt less)) (mt neg.inj (ne_of_gt less))
end
