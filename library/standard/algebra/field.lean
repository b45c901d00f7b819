/- Division rings and fields. -/
import algebra.ring

variable {F : Type}

structure division_ring [class] (F : Type) extends ring F, has_inv F, zero_ne_one_class F :=
(mul_inv_cancel : ∀ {x}, x ≠ zero → mul x (inv x) = one)
(inv_mul_cancel : ∀ {x}, x ≠ zero → mul (inv x) x = one)

structure field [class] (F : Type) extends division_ring F, comm_ring F

structure discrete_field [class] (F : Type) extends field F :=
(has_decidable_eq : decidable_eq F)
(inv_zero : inv zero = zero)

attribute discrete_field.has_decidable_eq [instance]

section
  variables [s : division_ring F] {x y z : F}
  include s

  definition division_ring_has_div [instance] : has_div F := has_div.mk (λ x y, x * y⁻¹)

  theorem division.def (x y : F) : x / y = x * y⁻¹ := rfl
  theorem mul_inv_cancel (nonzero : x ≠ 0) : x * x⁻¹ = 1 := division_ring.mul_inv_cancel nonzero
  theorem inv_mul_cancel (nonzero : x ≠ 0) : x⁻¹ * x = 1 := division_ring.inv_mul_cancel nonzero
  theorem div_self (nonzero : x ≠ 0) : x / x = 1 := mul_inv_cancel nonzero
  theorem inv_eq_one_div (x : F) : x⁻¹ = 1 / x := eq.symm (one_mul x⁻¹)
  theorem zero_div (x : F) : 0 / x = 0 := zero_mul x⁻¹
  theorem mul_div_assoc (x y : F) : x * y / z = x * (y / z) := mul.assoc x y z⁻¹
  theorem div_add_div_same (x y z : F) : x / z + y / z = (x + y) / z := eq.symm (right_distrib x y z⁻¹)

  theorem mul_div_cancel (x : F) {y : F} (nonzero : y ≠ 0) : x * y / y = x :=
  by rewrite [mul_div_assoc, div_self nonzero, mul_one]

  theorem div_mul_cancel (x : F) {y : F} (nonzero : y ≠ 0) : x / y * y = x :=
  by rewrite [division.def, mul.assoc, inv_mul_cancel nonzero, mul_one]

  theorem div_one (x : F) : x / 1 = x := eq.trans (eq.symm (mul_one (x / 1))) (div_mul_cancel x (ne.symm zero_ne_one))

  theorem eq_div_of_mul_eq (x y : F) {z : F} (nonzero : z ≠ 0) (e : x * z = y) : x = y / z :=
  by rewrite [-e, mul_div_cancel x nonzero]
end

theorem div_mul_eq_mul_div [s : field F] (x y z : F) : y / z * x = y * x / z := mul.right_comm y z⁻¹ x
theorem inv_zero [s : discrete_field F] : 0⁻¹ = (0 : F) := discrete_field.inv_zero F
theorem div_zero [s : discrete_field F] (x : F) : x / 0 = 0 := by rewrite [division.def, inv_zero, mul_zero]

/- What `norm_num` needs to compute with fractions -/

namespace norm_num
  variable [s : field F]
  include s

  theorem div_helper (n d v : F) (nonzero : d ≠ 0) (e : v * d = n) : n / d = v :=
  eq.symm (eq_div_of_mul_eq v n nonzero e)

  theorem div_add_helper (n d x y v : F) (nonzero : d ≠ 0) (left : n + x * d = v) (right : y * d = v) :
    n / d + x = y :=
  by rewrite [-div_helper v d y nonzero right, -left, -div_add_div_same, mul_div_cancel x nonzero]

  theorem add_div_helper (n d x y v : F) (nonzero : d ≠ 0) (left : d * x + n = v) (right : d * y = v) :
    x + n / d = y :=
  eq.trans !add.comm
    (div_add_helper n d x y v nonzero (by rewrite [add.comm, mul.comm, left]) (eq.trans !mul.comm right))

  theorem div_mul_helper (n d x v : F) (nonzero : d ≠ 0) (e : n * x / d = v) : n / d * x = v :=
  eq.trans (div_mul_eq_mul_div x n d) e

  theorem mul_div_helper (x n d v : F) (nonzero : d ≠ 0) (e : x * n / d = v) : x * (n / d) = v :=
  eq.trans (eq.symm (mul_div_assoc x n)) e

  theorem nonzero_of_div_helper (x y : F) (hx : x ≠ 0) (hy : y ≠ 0) : x / y ≠ 0 :=
  λ e, hx (by rewrite [-div_mul_cancel x hy, e, zero_mul])

  theorem div_eq_div_helper (w x y z v : F) (left : w * z = v) (right : y * x = v) (hx : x ≠ 0) (hz : z ≠ 0) :
    w / x = y / z :=
  div_helper w x (y / z) hx (by rewrite [div_mul_eq_mul_div, right, -left, mul_div_cancel w hz])
end norm_num
