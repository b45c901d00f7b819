/- From semigroups to commutative groups, written with `*` and with `+`. -/
import algebra.binary algebra.priority

variable {G : Type}

/- Semigroups and monoids -/

structure semigroup [class] (G : Type) extends has_mul G :=
(mul_assoc : ∀ x y z, mul (mul x y) z = mul x (mul y z))

structure comm_semigroup [class] (G : Type) extends semigroup G :=
(mul_comm : ∀ x y, mul x y = mul y x)

structure monoid [class] (G : Type) extends semigroup G, has_one G :=
(one_mul : ∀ x, mul one x = x) (mul_one : ∀ x, mul x one = x)

structure comm_monoid [class] (G : Type) extends monoid G, comm_semigroup G

theorem mul.assoc [simp] [s : semigroup G] (x y z : G) : x * y * z = x * (y * z) := !semigroup.mul_assoc
theorem mul.comm [simp] [s : comm_semigroup G] (x y : G) : x * y = y * x := !comm_semigroup.mul_comm
theorem one_mul [simp] [s : monoid G] (x : G) : 1 * x = x := !monoid.one_mul
theorem mul_one [simp] [s : monoid G] (x : G) : x * 1 = x := !monoid.mul_one

theorem mul.left_comm [simp] [s : comm_semigroup G] (x y z : G) : x * (y * z) = y * (x * z) :=
binary.left_comm (@mul.comm G s) (@mul.assoc G _) x y z

theorem mul.right_comm [s : comm_semigroup G] (x y z : G) : x * y * z = x * z * y :=
binary.right_comm (@mul.comm G s) (@mul.assoc G _) x y z

structure add_semigroup [class] (G : Type) extends has_add G :=
(add_assoc : ∀ x y z, add (add x y) z = add x (add y z))

structure add_comm_semigroup [class] (G : Type) extends add_semigroup G :=
(add_comm : ∀ x y, add x y = add y x)

structure add_monoid [class] (G : Type) extends add_semigroup G, has_zero G :=
(zero_add : ∀ x, add zero x = x) (add_zero : ∀ x, add x zero = x)

structure add_comm_monoid [class] (G : Type) extends add_monoid G, add_comm_semigroup G

theorem add.assoc [simp] [s : add_semigroup G] (x y z : G) : x + y + z = x + (y + z) := !add_semigroup.add_assoc
theorem add.comm [simp] [s : add_comm_semigroup G] (x y : G) : x + y = y + x := !add_comm_semigroup.add_comm
theorem zero_add [simp] [s : add_monoid G] (x : G) : 0 + x = x := !add_monoid.zero_add
theorem add_zero [simp] [s : add_monoid G] (x : G) : x + 0 = x := !add_monoid.add_zero

theorem add.left_comm [simp] [s : add_comm_semigroup G] (x y z : G) : x + (y + z) = y + (x + z) :=
binary.left_comm (@add.comm G s) (@add.assoc G _) x y z

theorem add.right_comm [s : add_comm_semigroup G] (x y z : G) : x + y + z = x + z + y :=
binary.right_comm (@add.comm G s) (@add.assoc G _) x y z

theorem add.comm4 [s : add_comm_semigroup G] (w x y z : G) : w + x + (y + z) = w + y + (x + z) :=
binary.comm4 (@add.comm G s) (@add.assoc G _) w x y z

/- Groups -/

structure group [class] (G : Type) extends monoid G, has_inv G :=
(mul_left_inv : ∀ x, mul (inv x) x = one)

structure comm_group [class] (G : Type) extends group G, comm_monoid G

section group
  variable [s : group G]
  include s

  theorem mul.left_inv [simp] (x : G) : x⁻¹ * x = 1 := !group.mul_left_inv

  theorem inv_mul_cancel_left [simp] (x y : G) : x⁻¹ * (x * y) = y :=
  by rewrite [-mul.assoc, mul.left_inv, one_mul]

  theorem inv_mul_cancel_right (x y : G) : x * y⁻¹ * y = x :=
  by rewrite [mul.assoc, mul.left_inv, mul_one]

  theorem mul_left_cancel {x y z : G} (e : x * y = x * z) : y = z :=
  by rewrite [-inv_mul_cancel_left x y, e, inv_mul_cancel_left]

  theorem inv_eq_of_mul_eq_one {x y : G} (e : x * y = 1) : x⁻¹ = y :=
  by rewrite [-inv_mul_cancel_left x y, e, mul_one]

  theorem one_inv [simp] : 1⁻¹ = (1 : G) := inv_eq_of_mul_eq_one (one_mul 1)
  theorem inv_inv [simp] (x : G) : x⁻¹⁻¹ = x := inv_eq_of_mul_eq_one (mul.left_inv x)

  theorem mul.right_inv [simp] (x : G) : x * x⁻¹ = 1 :=
  by rewrite [-mul.left_inv x⁻¹, inv_inv]

  theorem mul_inv_cancel_left [simp] (x y : G) : x * (x⁻¹ * y) = y :=
  by rewrite [-mul.assoc, mul.right_inv, one_mul]

  theorem mul_inv_cancel_right (x y : G) : x * y * y⁻¹ = x :=
  by rewrite [mul.assoc, mul.right_inv, mul_one]

  theorem mul_right_cancel {x y z : G} (e : x * y = z * y) : x = z :=
  by rewrite [-mul_inv_cancel_right x y, e, mul_inv_cancel_right]

  theorem mul_inv [simp] (x y : G) : (x * y)⁻¹ = y⁻¹ * x⁻¹ :=
  inv_eq_of_mul_eq_one (by rewrite [mul.assoc, mul_inv_cancel_left, mul.right_inv])

  theorem inv.inj {x y : G} (e : x⁻¹ = y⁻¹) : x = y := by rewrite [-inv_inv x, e, inv_inv]

  theorem eq_inv_of_eq_inv {x y : G} (e : x = y⁻¹) : y = x⁻¹ := by rewrite [e, inv_inv]

  theorem eq_of_mul_inv_eq_one {x y : G} (e : x * y⁻¹ = 1) : x = y :=
  inv.inj (inv_eq_of_mul_eq_one e)

  theorem eq_mul_inv_of_mul_eq {x y z : G} (e : x * z = y) : x = y * z⁻¹ :=
  by rewrite [-e, mul_inv_cancel_right]

  theorem eq_inv_mul_of_mul_eq {x y z : G} (e : y * x = z) : x = y⁻¹ * z :=
  by rewrite [-e, inv_mul_cancel_left]
end group

/- Additive groups. Their first laws are those of the same structure read as a `group`. -/

structure add_group [class] (G : Type) extends add_monoid G, has_neg G :=
(add_left_inv : ∀ x, add (neg x) x = zero)

structure add_comm_group [class] (G : Type) extends add_group G, add_comm_monoid G

definition add_group.to_group [s : add_group G] : group G :=
⦃ group, mul := add, one := 0, inv := neg,
  mul_assoc := add.assoc, one_mul := zero_add, mul_one := add_zero,
  mul_left_inv := add_group.add_left_inv ⦄

section add_group
  variable [s : add_group G]
  include s

  theorem add.left_inv [simp] (x : G) : -x + x = 0 := @mul.left_inv G add_group.to_group x
  theorem add.right_inv [simp] (x : G) : x + -x = 0 := @mul.right_inv G add_group.to_group x
  theorem neg_zero [simp] : -0 = (0 : G) := @one_inv G add_group.to_group
  theorem neg_neg [simp] (x : G) : -(-x) = x := @inv_inv G add_group.to_group x
  theorem neg_add_rev (x y : G) : -(x + y) = -y + -x := @mul_inv G add_group.to_group x y

  theorem neg_add_cancel_left [simp] (x y : G) : -x + (x + y) = y :=
  @inv_mul_cancel_left G add_group.to_group x y

  theorem add_neg_cancel_left [simp] (x y : G) : x + (-x + y) = y :=
  @mul_inv_cancel_left G add_group.to_group x y

  theorem neg_add_cancel_right (x y : G) : x + -y + y = x :=
  @inv_mul_cancel_right G add_group.to_group x y

  theorem add_neg_cancel_right (x y : G) : x + y + -y = x :=
  @mul_inv_cancel_right G add_group.to_group x y

  theorem neg_eq_of_add_eq_zero {x y : G} : x + y = 0 → -x = y :=
  @inv_eq_of_mul_eq_one G add_group.to_group x y

  theorem add_left_cancel {x y z : G} : x + y = x + z → y = z :=
  @mul_left_cancel G add_group.to_group x y z

  theorem add_right_cancel {x y z : G} : x + y = z + y → x = z :=
  @mul_right_cancel G add_group.to_group x y z

  theorem neg.inj {x y : G} : -x = -y → x = y := @inv.inj G add_group.to_group x y

  /- Subtraction -/

  definition add_group_has_sub [instance] : has_sub G := has_sub.mk (λ x y, x + -y)

  theorem sub_eq_add_neg [simp] (x y : G) : x - y = x + -y := rfl
  theorem sub_self (x : G) : x - x = 0 := add.right_inv x
  theorem zero_sub (x : G) : 0 - x = -x := zero_add (-x)
  theorem sub_add_cancel (x y : G) : x - y + y = x := neg_add_cancel_right x y
  theorem add_sub_cancel (x y : G) : x + y - y = x := add_neg_cancel_right x y
  theorem sub_zero (x : G) : x - 0 = x := by rewrite [sub_eq_add_neg, neg_zero, add_zero]
  theorem sub_neg_eq_add (x y : G) : x - -y = x + y := by rewrite [sub_eq_add_neg, neg_neg]
  theorem neg_sub (x y : G) : -(x - y) = y - x := by rewrite [sub_eq_add_neg, neg_add_rev, neg_neg]

  theorem eq_of_sub_eq_zero {x y : G} (e : x - y = 0) : x = y := neg.inj (neg_eq_of_add_eq_zero e)
end add_group

section add_comm_group
  variable [s : add_comm_group G]
  include s

  theorem neg_add [simp] (x y : G) : -(x + y) = -x + -y := by rewrite [neg_add_rev, add.comm]

  theorem sub_sub (x y z : G) : x - y - z = x - (y + z) :=
  by rewrite [*sub_eq_add_neg, neg_add, add.assoc]

  theorem add_sub_add_left_eq_sub (x y z : G) : (z + x) - (z + y) = x - y :=
  by rewrite [*sub_eq_add_neg, neg_add, add.comm4, add.right_inv, zero_add]
end add_comm_group

/- What `norm_num` needs to add binary numerals. A helper takes the results for the halves as premises. -/

namespace norm_num
  definition add1 [s : has_add G] [t : has_one G] (x : G) : G := x + 1

  theorem one_add_one [s : has_add G] [t : has_one G] : (1 : G) + 1 = 2 := rfl
  theorem add1_one [s : has_add G] [t : has_one G] : add1 (1 : G) = 2 := rfl
  theorem add1_zero [s : add_monoid G] [t : has_one G] : add1 (0 : G) = 1 := zero_add 1
  theorem bin_add_zero [s : add_monoid G] (x : G) : x + 0 = x := add_zero x
  theorem bin_zero_add [s : add_monoid G] (x : G) : 0 + x = x := zero_add x

  theorem bit0_add_bit0_helper [s : add_comm_semigroup G] (x y z : G) (e : x + y = z) : bit0 x + bit0 y = bit0 z :=
  eq.trans (add.comm4 x x y y) (congr_arg bit0 e)

  section
    variables [s : add_comm_semigroup G] [t : has_one G]
    include s t

    theorem bit0_add_one (x : G) : bit0 x + 1 = bit1 x := rfl
    theorem add1_bit0 (x : G) : add1 (bit0 x) = bit1 x := rfl
    theorem one_add_bit0 (x : G) : 1 + bit0 x = bit1 x := add.comm 1 (bit0 x)
    theorem bit1_add_one_helper (x z : G) (e : add1 (bit1 x) = z) : bit1 x + 1 = z := e
    theorem one_add_bit1_helper (x z : G) (e : add1 (bit1 x) = z) : 1 + bit1 x = z := eq.trans !add.comm e

    theorem add1_bit1_helper (x z : G) (e : add1 x = z) : add1 (bit1 x) = bit0 z :=
    eq.trans (add.assoc (bit0 x) 1 1) (bit0_add_bit0_helper x 1 z e)

    theorem bit0_add_bit1_helper (x y z : G) (e : x + y = z) : bit0 x + bit1 y = bit1 z :=
    eq.trans (eq.symm (add.assoc (bit0 x) (bit0 y) 1)) (congr_arg add1 (bit0_add_bit0_helper x y z e))

    theorem bit1_add_bit0_helper (x y z : G) (e : x + y = z) : bit1 x + bit0 y = bit1 z :=
    eq.trans !add.comm (bit0_add_bit1_helper y x z (eq.trans (add.comm y x) e))

    theorem bit1_add_bit1_helper (x y z w : G) (e : x + y = z) (carry : add1 z = w) : bit1 x + bit1 y = bit0 w :=
    calc bit1 x + bit1 y = add1 (bit1 x + bit0 y) : eq.symm (add.assoc (bit1 x) (bit0 y) 1)
                     ... = add1 (bit1 z)          : congr_arg add1 (bit1_add_bit0_helper x y z e)
                     ... = bit0 w                 : add1_bit1_helper z w carry
  end

  variable [s : add_comm_group G]
  include s

  theorem subst_into_subtr (x y z : G) (e : x + -y = z) : x - y = z := e
  theorem pos_add_neg_helper (x y z : G) (e : y + x = z) : x + y = z := eq.trans (add.comm x y) e
  theorem neg_add_neg_helper (x y z : G) (e : x + y = z) : -x + -y = -z := by rewrite [-e, neg_add]
  theorem neg_add_pos_helper2 (x y z : G) (e : x + z = y) : -x + y = z := by rewrite [-e, neg_add_cancel_left]

  theorem neg_add_pos_helper1 (x y z : G) (e : y + z = x) : -x + y = -z :=
  by rewrite [-e, neg_add_rev, neg_add_cancel_right]
end norm_num
