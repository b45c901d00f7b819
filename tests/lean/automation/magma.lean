-- Commutative groups, reached through two paths of instances, for the automation tests.
structure magma [class] (M : Type) extends has_mul M :=
(associates : ∀ x y z, mul (mul x y) z = mul x (mul y z))

structure abelian [class] (M : Type) extends magma M :=
(commutes : ∀ x y, mul x y = mul y x)

structure invertible [class] (M : Type) extends magma M, has_one M, has_inv M :=
(unit_left : ∀ x, mul one x = x)
(unit_right : ∀ x, mul x one = x)
(cancels : ∀ x, mul (inv x) x = one)

structure both [class] (M : Type) extends abelian M, invertible M

variable {M : Type}

theorem associates [simp] [magma M] (x y z : M) : (: x * y * z :) = (: x * (y * z) :) := !magma.associates
theorem commutes [simp] [abelian M] (x y : M) : x * y = y * x := !abelian.commutes
theorem rotates [simp] [abelian M] (x y z : M) : x * (y * z) = y * (x * z) :=
by rewrite [-associates, commutes x y, associates]
theorem unit_left [simp] [invertible M] (x : M) : 1 * x = x := !invertible.unit_left
theorem unit_right [simp] [invertible M] (x : M) : x * 1 = x := !invertible.unit_right
theorem cancels [simp] [invertible M] (x : M) : x⁻¹ * x = 1 := !invertible.cancels
