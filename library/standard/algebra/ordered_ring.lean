/- Semirings and rings whose operations respect an order. -/
import algebra.ordered_group algebra.ring

variable {R : Type}

/- Semirings. The strict laws are enough, since `≤` is "less or equal". -/

structure ordered_semiring [class] (R : Type) extends semiring R, ordered_cancel_comm_monoid R :=
(mul_lt_mul_of_pos_left : ∀ x y z, lt x y → lt zero z → lt (mul z x) (mul z y))
(mul_lt_mul_of_pos_right : ∀ x y z, lt x y → lt zero z → lt (mul x z) (mul y z))

section
  variables [s : ordered_semiring R] {w x y z : R}
  include s

  theorem mul_lt_mul_of_pos_left (less : x < y) (positive : 0 < z) : z * x < z * y :=
  ordered_semiring.mul_lt_mul_of_pos_left x y z less positive

  theorem mul_lt_mul_of_pos_right (less : x < y) (positive : 0 < z) : x * z < y * z :=
  ordered_semiring.mul_lt_mul_of_pos_right x y z less positive

  private theorem weakly (f : R → R → R) (at_zero : ∀ x, f 0 x = 0) (strict : x < y → 0 < z → f z x < f z y)
    (h : x ≤ y) (hz : 0 ≤ z) : f z x ≤ f z y :=
  or.elim (lt_or_eq_of_le hz)
    (λ positive, or.elim (lt_or_eq_of_le h)
      (λ less, le_of_lt (strict less positive)) (λ e, le_of_eq (congr_arg (f z) e)))
    (λ e, le_of_eq (by rewrite [-e, *at_zero]))

  theorem mul_le_mul_of_nonneg_left (h : x ≤ y) (hz : 0 ≤ z) : z * x ≤ z * y :=
  weakly mul zero_mul mul_lt_mul_of_pos_left h hz

  theorem mul_le_mul_of_nonneg_right (h : x ≤ y) (hz : 0 ≤ z) : x * z ≤ y * z :=
  weakly (λ factor x, x * factor) mul_zero mul_lt_mul_of_pos_right h hz

  theorem mul_le_mul (wy : w ≤ y) (xz : x ≤ z) (hx : 0 ≤ x) (hy : 0 ≤ y) : w * x ≤ y * z :=
  le.trans (mul_le_mul_of_nonneg_right wy hx) (mul_le_mul_of_nonneg_left xz hy)

  theorem mul_lt_mul (wy : w < y) (xz : x ≤ z) (hx : 0 < x) (hy : 0 ≤ y) : w * x < y * z :=
  lt_of_lt_of_le (mul_lt_mul_of_pos_right wy hx) (mul_le_mul_of_nonneg_left xz hy)

  theorem mul_nonneg (hx : x ≥ 0) (hy : y ≥ 0) : x * y ≥ 0 :=
  by rewrite [-mul_zero x]; exact mul_le_mul_of_nonneg_left hy hx

  theorem mul_nonpos_of_nonneg_of_nonpos (hx : x ≥ 0) (hy : y ≤ 0) : x * y ≤ 0 :=
  by rewrite [-mul_zero x]; exact mul_le_mul_of_nonneg_left hy hx

  theorem mul_nonpos_of_nonpos_of_nonneg (hx : x ≤ 0) (hy : y ≥ 0) : x * y ≤ 0 :=
  by rewrite [-zero_mul y]; exact mul_le_mul_of_nonneg_right hx hy

  theorem mul_pos (hx : x > 0) (hy : y > 0) : x * y > 0 :=
  by rewrite [-mul_zero x]; exact mul_lt_mul_of_pos_left hy hx

  theorem mul_neg_of_pos_of_neg (hx : x > 0) (hy : y < 0) : x * y < 0 :=
  by rewrite [-mul_zero x]; exact mul_lt_mul_of_pos_left hy hx

  theorem mul_neg_of_neg_of_pos (hx : x < 0) (hy : y > 0) : x * y < 0 :=
  by rewrite [-zero_mul y]; exact mul_lt_mul_of_pos_right hx hy

  theorem mul_self_lt_mul_self (hx : 0 ≤ x) (less : x < y) : x * x < y * y :=
  lt_of_le_of_lt (mul_le_mul_of_nonneg_left (le_of_lt less) hx) (mul_lt_mul_of_pos_right less (lt_of_le_of_lt hx less))
end

structure linear_ordered_semiring [class] (R : Type) extends ordered_semiring R, linear_strong_order_pair R :=
(zero_lt_one : lt zero one)

structure decidable_linear_ordered_semiring [class] (R : Type)
  extends linear_ordered_semiring R, decidable_linear_order R

section
  variables [s : linear_ordered_semiring R] {x y z : R}
  include s

  theorem zero_lt_one : (0 : R) < 1 := linear_ordered_semiring.zero_lt_one R
  theorem zero_le_one : (0 : R) ≤ 1 := le_of_lt zero_lt_one

  theorem lt_of_mul_lt_mul_left (less : z * x < z * y) (hz : z ≥ 0) : x < y :=
  lt_of_not_ge (λ h, not_le_of_gt less (mul_le_mul_of_nonneg_left h hz))

  theorem lt_of_mul_lt_mul_right (less : x * z < y * z) (hz : z ≥ 0) : x < y :=
  lt_of_not_ge (λ h, not_le_of_gt less (mul_le_mul_of_nonneg_right h hz))

  theorem le_of_mul_le_mul_left (h : z * x ≤ z * y) (hz : z > 0) : x ≤ y :=
  le_of_not_gt (λ more, not_le_of_gt (mul_lt_mul_of_pos_left more hz) h)

  theorem le_of_mul_le_mul_right (h : x * z ≤ y * z) (hz : z > 0) : x ≤ y :=
  le_of_not_gt (λ more, not_le_of_gt (mul_lt_mul_of_pos_right more hz) h)

  theorem pos_of_mul_pos_left (h : 0 < x * y) (hx : 0 ≤ x) : 0 < y :=
  lt_of_not_ge (λ hy, not_le_of_gt h (mul_nonpos_of_nonneg_of_nonpos hx hy))

  theorem pos_of_mul_pos_right (h : 0 < x * y) (hy : 0 ≤ y) : 0 < x :=
  lt_of_not_ge (λ hx, not_le_of_gt h (mul_nonpos_of_nonpos_of_nonneg hx hy))

  theorem nonneg_of_mul_nonneg_left (h : 0 ≤ x * y) (hx : 0 < x) : 0 ≤ y :=
  le_of_not_gt (λ hy, not_le_of_gt (mul_neg_of_pos_of_neg hx hy) h)

  theorem nonneg_of_mul_nonneg_right (h : 0 ≤ x * y) (hy : 0 < y) : 0 ≤ x :=
  le_of_not_gt (λ hx, not_le_of_gt (mul_neg_of_neg_of_pos hx hy) h)
end

/- Rings. Here it is enough that the positive elements are closed under products. -/

structure ordered_ring [class] (R : Type) extends ring R, ordered_comm_group R, zero_ne_one_class R :=
(mul_pos : ∀ x y, lt zero x → lt zero y → lt zero (mul x y))

section
  variable [s : ordered_ring R]
  include s

  private theorem scale_left (x y z : R) (less : x < y) (hz : 0 < z) : z * x < z * y :=
  lt_of_sub_pos (by rewrite -mul_sub_left_distrib; exact ordered_ring.mul_pos z (y - x) hz (sub_pos_of_lt less))

  private theorem scale_right (x y z : R) (less : x < y) (hz : 0 < z) : x * z < y * z :=
  lt_of_sub_pos (by rewrite -mul_sub_right_distrib; exact ordered_ring.mul_pos (y - x) z (sub_pos_of_lt less) hz)

  definition ordered_ring.to_ordered_semiring [instance] : ordered_semiring R :=
  ⦃ ordered_semiring, s,
    zero_mul := zero_mul, mul_zero := mul_zero, le_of_add_le_add_left := @le_of_add_le_add_left R _,
    mul_lt_mul_of_pos_left := scale_left, mul_lt_mul_of_pos_right := scale_right ⦄

  variables {x y z : R}

  theorem mul_le_mul_of_nonpos_left (h : y ≤ x) (hz : z ≤ 0) : z * x ≤ z * y :=
  le_of_neg_le_neg (by rewrite *neg_mul_eq_neg_mul; exact mul_le_mul_of_nonneg_left h (neg_nonneg_of_nonpos hz))

  theorem mul_le_mul_of_nonpos_right (h : y ≤ x) (hz : z ≤ 0) : x * z ≤ y * z :=
  le_of_neg_le_neg (by rewrite *neg_mul_eq_mul_neg; exact mul_le_mul_of_nonneg_right h (neg_nonneg_of_nonpos hz))

  theorem mul_lt_mul_of_neg_left (less : y < x) (hz : z < 0) : z * x < z * y :=
  lt_of_neg_lt_neg (by rewrite *neg_mul_eq_neg_mul; exact mul_lt_mul_of_pos_left less (neg_pos_of_neg hz))

  theorem mul_lt_mul_of_neg_right (less : y < x) (hz : z < 0) : x * z < y * z :=
  lt_of_neg_lt_neg (by rewrite *neg_mul_eq_mul_neg; exact mul_lt_mul_of_pos_right less (neg_pos_of_neg hz))

  theorem mul_nonneg_of_nonpos_of_nonpos (hx : x ≤ 0) (hy : y ≤ 0) : 0 ≤ x * y :=
  by rewrite [-zero_mul y]; exact mul_le_mul_of_nonpos_right hx hy

  theorem mul_pos_of_neg_of_neg (hx : x < 0) (hy : y < 0) : 0 < x * y :=
  by rewrite [-zero_mul y]; exact mul_lt_mul_of_neg_right hx hy
end

structure linear_ordered_ring [class] (R : Type) extends ordered_ring R, linear_strong_order_pair R :=
(zero_lt_one : lt zero one)

definition linear_ordered_ring.to_linear_ordered_semiring [instance] [s : linear_ordered_ring R] :
  linear_ordered_semiring R :=
⦃ linear_ordered_semiring, s, @ordered_ring.to_ordered_semiring R _ ⦄

section
  variables [s : linear_ordered_ring R] {x y : R}
  include s

  theorem mul_self_nonneg (x : R) : x * x ≥ 0 :=
  or.elim (le.total 0 x) (λ h, mul_nonneg h h) (λ h, mul_nonneg_of_nonpos_of_nonpos h h)

  theorem zero_gt_neg_one : -1 < (0 : R) := neg_neg_of_pos zero_lt_one

  theorem linear_ordered_ring.eq_zero_or_eq_zero_of_mul_eq_zero (e : x * y = 0) : x = 0 ∨ y = 0 :=
  lt.by_cases
    (assume hx : x < 0, lt.by_cases
      (assume hy : y < 0, absurd e (ne_of_gt (mul_pos_of_neg_of_neg hx hy))) or.inr
      (assume hy : 0 < y, absurd e (ne_of_lt (mul_neg_of_neg_of_pos hx hy))))
    or.inl
    (assume hx : 0 < x, lt.by_cases
      (assume hy : y < 0, absurd e (ne_of_lt (mul_neg_of_pos_of_neg hx hy))) or.inr
      (assume hy : 0 < y, absurd e (ne_of_gt (mul_pos hx hy))))

  theorem mul_self_pos (nonzero : x ≠ 0) : x * x > 0 :=
  or.elim (lt_or_gt_of_ne nonzero) (λ h, mul_pos_of_neg_of_neg h h) (λ h, mul_pos h h)
end

structure linear_ordered_comm_ring [class] (R : Type) extends linear_ordered_ring R, comm_monoid R

definition linear_ordered_comm_ring.to_integral_domain [instance] [s : linear_ordered_comm_ring R] :
  integral_domain R :=
⦃ integral_domain, s, eq_zero_or_eq_zero_of_mul_eq_zero := @linear_ordered_ring.eq_zero_or_eq_zero_of_mul_eq_zero R _ ⦄

/- Signs and absolute values -/

structure decidable_linear_ordered_comm_ring [class] (R : Type)
  extends linear_ordered_comm_ring R, decidable_linear_ordered_comm_group R

section
  variables [s : decidable_linear_ordered_comm_ring R] {x : R}
  include s

  definition sign (x : R) : R := if x < 0 then -1 else if 0 < x then 1 else 0

  theorem sign_of_neg (h : x < 0) : sign x = -1 := if_pos h
  theorem sign_of_pos (h : x > 0) : sign x = 1 := eq.trans (if_neg (lt.asymm h)) (if_pos h)
  theorem sign_zero : sign 0 = (0 : R) := eq.trans (if_neg (lt.irrefl 0)) (if_neg (lt.irrefl 0))

  private theorem abs_nonneg_mul (hx : 0 ≤ x) (y : R) : abs (x * y) = x * abs y :=
  or.elim (le.total 0 y)
    (λ hy, by rewrite [abs_of_nonneg hy, abs_of_nonneg (mul_nonneg hx hy)])
    (λ hy, by rewrite [abs_of_nonpos hy, abs_of_nonpos (mul_nonpos_of_nonneg_of_nonpos hx hy), neg_mul_eq_mul_neg])

  theorem abs_mul (x y : R) : abs (x * y) = abs x * abs y :=
  or.elim (le.total 0 x)
    (λ hx, by rewrite [abs_nonneg_mul hx, abs_of_nonneg hx])
    (λ hx, by rewrite [-abs_neg, neg_mul_eq_neg_mul, abs_nonneg_mul (neg_nonneg_of_nonpos hx), abs_of_nonpos hx])

  theorem abs_mul_self (x : R) : abs (x * x) = x * x := abs_of_nonneg (mul_self_nonneg x)
  theorem abs_mul_abs_self (x : R) : abs x * abs x = x * x := by rewrite [-abs_mul, abs_mul_self]
end

/- What `norm_num` needs to see that a divisor is not zero -/

namespace norm_num
  theorem nonzero_of_neg_helper [s : linear_ordered_ring R] (x : R) (nonzero : x ≠ 0) : -x ≠ 0 :=
  λ e, nonzero (neg.inj (eq.trans e (eq.symm neg_zero)))

  variable [s : linear_ordered_semiring R]
  include s

  theorem nonzero_of_pos_helper (x : R) (h : x > 0) : x ≠ 0 := ne_of_gt h
  theorem pos_bit0_helper (x : R) (h : x > 0) : bit0 x > 0 := add_pos h h
  theorem nonneg_bit0_helper (x : R) (h : x ≥ 0) : bit0 x ≥ 0 := add_nonneg h h

  theorem pos_bit1_helper (x : R) (h : x ≥ 0) : bit1 x > 0 :=
  lt_of_le_of_lt (add_nonneg h h) (lt_add_of_pos_right zero_lt_one)

  theorem nonneg_bit1_helper (x : R) (h : x ≥ 0) : bit1 x ≥ 0 := le_of_lt (pos_bit1_helper x h)
end norm_num
