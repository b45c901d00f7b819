/- From semigroups to commutative groups, written with `*` and with `+`. -/
import algebra.binary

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
