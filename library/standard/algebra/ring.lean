/- Semirings and rings, and divisibility in the commutative ones. -/
import algebra.group

variable {R : Type}

structure distrib [class] (R : Type) extends has_mul R, has_add R :=
(left_distrib : ∀ x y z, mul x (add y z) = add (mul x y) (mul x z))
(right_distrib : ∀ x y z, mul (add x y) z = add (mul x z) (mul y z))

structure mul_zero_class [class] (R : Type) extends has_mul R, has_zero R :=
(zero_mul : ∀ x, mul zero x = zero) (mul_zero : ∀ x, mul x zero = zero)

theorem left_distrib [s : distrib R] (x y z : R) : x * (y + z) = x * y + x * z := !distrib.left_distrib
theorem right_distrib [s : distrib R] (x y z : R) : (x + y) * z = x * z + y * z := !distrib.right_distrib
theorem zero_mul [simp] [s : mul_zero_class R] (x : R) : 0 * x = 0 := !mul_zero_class.zero_mul
theorem mul_zero [simp] [s : mul_zero_class R] (x : R) : x * 0 = 0 := !mul_zero_class.mul_zero

structure zero_ne_one_class [class] (R : Type) extends has_zero R, has_one R :=
(zero_ne_one : zero ≠ one)

theorem zero_ne_one [s : zero_ne_one_class R] : (0 : R) ≠ 1 := zero_ne_one_class.zero_ne_one R

/- Semirings -/

structure semiring [class] (R : Type)
  extends add_comm_monoid R, monoid R, distrib R, mul_zero_class R

structure comm_semiring [class] (R : Type) extends semiring R, comm_monoid R

theorem two_mul [s : semiring R] (x : R) : 2 * x = x + x :=
calc (1 + 1) * x = 1 * x + 1 * x : right_distrib
             ... = x + x         : by rewrite one_mul

section comm_semiring
  variable [s : comm_semiring R]
  include s

  definition comm_semiring_has_dvd [instance] : has_dvd R := has_dvd.mk (λ x y, ∃ factor, y = x * factor)

  theorem dvd.intro {x y z : R} (e : x * z = y) : x ∣ y := exists.intro z (eq.symm e)
  theorem dvd.elim {goal : Prop} {x y : R} (h : x ∣ y) (use : ∀ z, y = x * z → goal) : goal := exists.elim h use

  theorem dvd.refl (x : R) : x ∣ x := dvd.intro (mul_one x)
  theorem dvd_zero (x : R) : x ∣ 0 := dvd.intro (mul_zero x)
  theorem one_dvd (x : R) : 1 ∣ x := dvd.intro (one_mul x)
  theorem dvd_mul_right (x y : R) : x ∣ x * y := dvd.intro rfl
  theorem dvd_mul_left (x y : R) : x ∣ y * x := dvd.intro (mul.comm x y)

  theorem dvd.trans [trans] {x y z : R} (xy : x ∣ y) (yz : y ∣ z) : x ∣ z :=
  dvd.elim xy (λ u eu, dvd.elim yz (λ v ev, dvd.intro (show x * (u * v) = z, by rewrite [ev, eu, mul.assoc])))

  theorem eq_zero_of_zero_dvd {x : R} (h : 0 ∣ x) : x = 0 := dvd.elim h (λ u e, eq.trans e (zero_mul u))

  theorem dvd_mul_of_dvd_left {x y : R} (h : x ∣ y) (z : R) : x ∣ y * z := dvd.trans h (dvd_mul_right y z)
  theorem dvd_mul_of_dvd_right {x y : R} (h : x ∣ y) (z : R) : x ∣ z * y := dvd.trans h (dvd_mul_left y z)

  theorem dvd_add {x y z : R} (xy : x ∣ y) (xz : x ∣ z) : x ∣ y + z :=
  dvd.elim xy (λ u eu, dvd.elim xz (λ v ev,
    dvd.intro (show x * (u + v) = y + z, by rewrite [eu, ev, left_distrib])))

  theorem mul_dvd_mul {w x y z : R} (wx : w ∣ x) (yz : y ∣ z) : w * y ∣ x * z :=
  dvd.elim wx (λ u eu, dvd.elim yz (λ v ev,
    dvd.intro (show w * y * (u * v) = x * z, by rewrite [eu, ev]; simp)))
end comm_semiring

/- Rings. That zero annihilates follows from the other laws. -/

structure ring [class] (R : Type) extends add_comm_group R, monoid R, distrib R

private theorem eq_zero_of_add_self [s : add_group R] {x : R} (e : x + x = x) : x = 0 :=
add_left_cancel (eq.trans e (eq.symm (add_zero x)))

definition ring.to_semiring [instance] [s : ring R] : semiring R :=
⦃ semiring, s,
  zero_mul := λ x, eq_zero_of_add_self (show 0 * x + 0 * x = 0 * x, by rewrite [-right_distrib, add_zero]),
  mul_zero := λ x, eq_zero_of_add_self (show x * 0 + x * 0 = x * 0, by rewrite [-left_distrib, add_zero]) ⦄

section ring
  variable [s : ring R]
  include s

  theorem neg_mul_eq_neg_mul (x y : R) : -(x * y) = -x * y :=
  neg_eq_of_add_eq_zero (by rewrite [-right_distrib, add.right_inv, zero_mul])

  theorem neg_mul_eq_mul_neg (x y : R) : -(x * y) = x * -y :=
  neg_eq_of_add_eq_zero (by rewrite [-left_distrib, add.right_inv, mul_zero])

  theorem neg_mul_neg (x y : R) : -x * -y = x * y :=
  by rewrite [-neg_mul_eq_neg_mul, -neg_mul_eq_mul_neg, neg_neg]

  theorem neg_eq_neg_one_mul (x : R) : -x = -1 * x := by rewrite [-neg_mul_eq_neg_mul, one_mul]

  theorem mul_sub_left_distrib (x y z : R) : x * (y - z) = x * y - x * z :=
  by rewrite [*sub_eq_add_neg, left_distrib, neg_mul_eq_mul_neg]

  theorem mul_sub_right_distrib (x y z : R) : (x - y) * z = x * z - y * z :=
  by rewrite [*sub_eq_add_neg, right_distrib, neg_mul_eq_neg_mul]
end ring

structure comm_ring [class] (R : Type) extends ring R, comm_semigroup R

definition comm_ring.to_comm_semiring [instance] [s : comm_ring R] : comm_semiring R :=
⦃ comm_semiring, s, zero_mul := zero_mul, mul_zero := mul_zero ⦄

section comm_ring
  variable [s : comm_ring R]
  include s

  theorem mul_self_sub_mul_self_eq (x y : R) : x * x - y * y = (x + y) * (x - y) :=
  by rewrite [mul_sub_left_distrib, *right_distrib, mul.comm y x, add.comm (x * x), add_sub_add_left_eq_sub]

  theorem dvd_neg_of_dvd {x y : R} (h : x ∣ y) : x ∣ -y :=
  eq.substr (neg_eq_neg_one_mul y) (dvd_mul_of_dvd_right h (-1))

  theorem dvd_sub {x y z : R} (xy : x ∣ y) (xz : x ∣ z) : x ∣ y - z := dvd_add xy (dvd_neg_of_dvd xz)
end comm_ring

/- Integral domains -/

structure integral_domain [class] (R : Type) extends comm_ring R, zero_ne_one_class R :=
(eq_zero_or_eq_zero_of_mul_eq_zero : ∀ x y, mul x y = zero → x = zero ∨ y = zero)

section integral_domain
  variable [s : integral_domain R]
  include s

  theorem eq_zero_or_eq_zero_of_mul_eq_zero {x y : R} (e : x * y = 0) : x = 0 ∨ y = 0 :=
  integral_domain.eq_zero_or_eq_zero_of_mul_eq_zero x y e

  theorem mul_ne_zero {x y : R} (hx : x ≠ 0) (hy : y ≠ 0) : x * y ≠ 0 :=
  mt eq_zero_or_eq_zero_of_mul_eq_zero (not_or hx hy)

  theorem eq_of_mul_eq_mul_left {x y z : R} (nonzero : x ≠ 0) (e : x * y = x * z) : y = z :=
  have x * (y - z) = 0, by rewrite [mul_sub_left_distrib, e, sub_self],
  eq_of_sub_eq_zero (or.resolve_left (eq_zero_or_eq_zero_of_mul_eq_zero this) nonzero)

  theorem eq_of_mul_eq_mul_right {x y z : R} (nonzero : x ≠ 0) (e : y * x = z * x) : y = z :=
  eq_of_mul_eq_mul_left nonzero (by rewrite [*mul.comm x, e])
end integral_domain

/- What `norm_num` needs to multiply -/

namespace norm_num
  theorem mul_zero [s : mul_zero_class R] (x : R) : x * 0 = 0 := _root_.mul_zero x
  theorem zero_mul [s : mul_zero_class R] (x : R) : 0 * x = 0 := _root_.zero_mul x
  theorem mul_one [s : monoid R] (x : R) : x * 1 = x := _root_.mul_one x

  theorem mul_bit0_helper [s : distrib R] (x y z : R) (e : x * y = z) : x * bit0 y = bit0 z :=
  eq.trans (left_distrib x y y) (congr_arg bit0 e)

  theorem mul_bit1_helper [s : semiring R] (x y half z : R) (e : x * y = half) (total : bit0 half + x = z) :
    x * bit1 y = z :=
  by rewrite [↑bit1, left_distrib, mul_bit0_helper x y half e, mul_one, total]

  variable [s : ring R]
  include s

  theorem neg_mul_neg_helper (x y z : R) (e : x * y = z) : -x * -y = z := eq.trans (neg_mul_neg x y) e
  theorem neg_mul_pos_helper (x y z : R) (e : x * y = z) : -x * y = -z := by rewrite [-e, neg_mul_eq_neg_mul]
  theorem pos_mul_neg_helper (x y z : R) (e : x * y = z) : x * -y = -z := by rewrite [-e, neg_mul_eq_mul_neg]
end norm_num
