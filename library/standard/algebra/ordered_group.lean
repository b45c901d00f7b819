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

  theorem sub_pos_of_lt (less : y < x) : 0 < x - y := eq.subst (sub_self y) (add_lt_add_right less (-y))

  theorem lt_of_sub_pos (h : 0 < x - y) : y < x :=
  calc y = 0 + y     : zero_add
     ... < x - y + y : add_lt_add_right h y
     ... = x         : sub_add_cancel

  theorem lt_of_neg_lt_neg (less : -y < -x) : x < y := by rewrite [-neg_neg x, -neg_neg y]; exact neg_lt_neg less
  theorem neg_nonneg_of_nonpos (h : x ≤ 0) : 0 ≤ -x := by rewrite -neg_zero; exact neg_le_neg h
  theorem neg_nonpos_of_nonneg (h : 0 ≤ x) : -x ≤ 0 := by rewrite -neg_zero; exact neg_le_neg h
  theorem neg_pos_of_neg (h : x < 0) : 0 < -x := by rewrite -neg_zero; exact neg_lt_neg h
  theorem neg_neg_of_pos (h : 0 < x) : -x < 0 := by rewrite -neg_zero; exact neg_lt_neg h
end

/- Absolute values -/

structure decidable_linear_ordered_comm_group [class] (G : Type)
  extends ordered_comm_group G, decidable_linear_order G

section
  variables [s : decidable_linear_ordered_comm_group G] {x y : G}
  include s

  definition abs (x : G) : G := max x (-x)

  theorem abs_of_nonneg (h : x ≥ 0) : abs x = x := max_eq_left (le.trans (neg_nonpos_of_nonneg h) h)
  theorem abs_of_nonpos (h : x ≤ 0) : abs x = -x := max_eq_right (le.trans h (neg_nonneg_of_nonpos h))
  theorem abs_of_pos (h : x > 0) : abs x = x := abs_of_nonneg (le_of_lt h)
  theorem abs_of_neg (h : x < 0) : abs x = -x := abs_of_nonpos (le_of_lt h)
  theorem abs_zero : abs 0 = (0 : G) := abs_of_nonneg (le.refl 0)
  theorem abs_neg (x : G) : abs (-x) = abs x := by rewrite [↑abs, neg_neg, max.comm]
  theorem abs_sub (x y : G) : abs (x - y) = abs (y - x) := by rewrite [-neg_sub, abs_neg]
  theorem le_abs_self (x : G) : x ≤ abs x := le_max_left x (-x)
  theorem neg_le_abs_self (x : G) : -x ≤ abs x := le_max_right x (-x)
  theorem abs_le_of_le_of_neg_le (above : x ≤ y) (below : -x ≤ y) : abs x ≤ y := max_le above below

  theorem abs_nonneg (x : G) : abs x ≥ 0 :=
  or.elim (le.total 0 x)
    (λ h, le.trans h (le_abs_self x)) (λ h, le.trans (neg_nonneg_of_nonpos h) (neg_le_abs_self x))

  theorem abs_add_le_abs_add_abs (x y : G) : abs (x + y) ≤ abs x + abs y :=
  abs_le_of_le_of_neg_le (add_le_add !le_abs_self !le_abs_self)
    (by rewrite neg_add; exact add_le_add !neg_le_abs_self !neg_le_abs_self)
end
