/- Fields with a linear order. -/
import algebra.ordered_ring algebra.field

structure linear_ordered_field [class] (F : Type) extends linear_ordered_ring F, field F

structure discrete_linear_ordered_field [class] (F : Type)
  extends linear_ordered_field F, decidable_linear_ordered_comm_ring F :=
(inv_zero : inv zero = zero)

section
  variables {F : Type} [s : linear_ordered_field F] {x y z : F}
  include s

  theorem div_pos_of_pos_of_pos (hx : 0 < x) (hy : 0 < y) : 0 < x / y :=
  pos_of_mul_pos_right (eq.substr (div_mul_cancel x (ne_of_gt hy)) hx) (le_of_lt hy)

  theorem one_div_pos_of_pos (h : 0 < x) : 0 < 1 / x := div_pos_of_pos_of_pos zero_lt_one h

  theorem le_div_of_mul_le (hz : 0 < z) (h : x * z ≤ y) : x ≤ y / z :=
  le_of_mul_le_mul_right (eq.substr (div_mul_cancel y (ne_of_gt hz)) h) hz

  theorem lt_div_of_mul_lt (hz : 0 < z) (less : x * z < y) : x < y / z :=
  lt_of_mul_lt_mul_right (eq.substr (div_mul_cancel y (ne_of_gt hz)) less) (le_of_lt hz)
end
