/- The order of the rational numbers: `x ≤ y` if the numerator of `y - x` is not negative. -/
import .basic algebra.ordered_field
open int quot

namespace rat
  local notation `n` := prerat.num

  private theorem carry {a b : prerat} (e : prerat.equiv a b) (h : 0 ≤ n a) : 0 ≤ n b :=
  nonneg_of_mul_nonneg_right (eq.subst e (mul_nonneg h (le_of_lt (prerat.denom_pos b)))) (prerat.denom_pos a)

  protected definition nonneg : ℚ → Prop :=
  quot.lift (λ a, 0 ≤ n a) (λ a b e, propext (iff.intro (carry e) (carry (eq.symm e))))

  protected definition le (x y : ℚ) : Prop := rat.nonneg (y - x)
  protected definition lt (x y : ℚ) : Prop := rat.le x y ∧ x ≠ y
end rat

definition rat_has_le [instance] [priority rat.prio] : has_le ℚ := ⦃ has_le, le := rat.le ⦄
definition rat_has_lt [instance] [priority rat.prio] : has_lt ℚ := ⦃ has_lt, lt := rat.lt ⦄

namespace rat
  variables {x y z : ℚ}

  private theorem nonneg_add : rat.nonneg x → rat.nonneg y → rat.nonneg (x + y) :=
  quot.induction_on₂ x y (λ a b (ha : 0 ≤ prerat.num a) (hb : 0 ≤ prerat.num b),
    add_nonneg (mul_nonneg ha (le_of_lt (prerat.denom_pos b))) (mul_nonneg hb (le_of_lt (prerat.denom_pos a))))

  private theorem nonneg_mul : rat.nonneg x → rat.nonneg y → rat.nonneg (x * y) :=
  quot.induction_on₂ x y (λ a b, @int.mul_nonneg (prerat.num a) (prerat.num b))

  private theorem nonneg_total (x : ℚ) : rat.nonneg x ∨ rat.nonneg (-x) :=
  quot.induction_on x (λ a, or.imp_right neg_nonneg_of_nonpos (le.total 0 (prerat.num a)))

  private theorem nonneg_antisymm : rat.nonneg x → rat.nonneg (-x) → x = 0 :=
  quot.induction_on x (λ a (above : 0 ≤ prerat.num a) (below : 0 ≤ -prerat.num a),
    eq_zero_of_num_eq_zero (le.antisymm (le_of_neg_le_neg below) above))

  private theorem le_iff (x y : ℚ) : x ≤ y ↔ rat.nonneg (y - x) := iff.rfl

  protected theorem le_refl (x : ℚ) : x ≤ x := by rewrite [le_iff, sub_self]; exact int.le_refl 0

  protected theorem le_trans (xy : x ≤ y) (yz : y ≤ z) : x ≤ z :=
  have z - y + (y - x) = z - x, by rewrite [*sub_eq_add_neg, add.assoc, neg_add_cancel_left],
  by rewrite [le_iff, -this]; exact nonneg_add yz xy

  protected theorem le_antisymm (xy : x ≤ y) (yx : y ≤ x) : x = y :=
  eq_of_sub_eq_zero (@nonneg_antisymm (x - y) yx (by rewrite neg_sub; exact xy))

  protected theorem le_total (x y : ℚ) : x ≤ y ∨ y ≤ x :=
  by rewrite [*le_iff, -neg_sub y x]; exact nonneg_total (y - x)

  protected theorem le_iff_lt_or_eq (x y : ℚ) : x ≤ y ↔ x < y ∨ x = y :=
  iff.intro
    (λ h, or.imp_left (and.intro h) (or.swap (decidable.em (x = y))))
    (or.rec and.left (λ e, eq.subst e (rat.le_refl x)))

  protected theorem add_le_add_left (h : x ≤ y) (z : ℚ) : z + x ≤ z + y :=
  by rewrite [le_iff, add_sub_add_left_eq_sub]; exact h

  protected theorem mul_pos (hx : x > 0) (hy : y > 0) : x * y > 0 :=
  have signs : 0 ≤ x → 0 ≤ y → 0 ≤ x * y, by rewrite [*le_iff, *sub_zero]; exact nonneg_mul,
  and.intro (signs (and.left hx) (and.left hy))
    (λ e, and.right hx (by rewrite [-mul_div_cancel x (ne.symm (and.right hy)), -e, zero_div]))

  definition decidable_le [instance] (x y : ℚ) : decidable (x ≤ y) :=
  @quot.rec_on_subsingleton _ _ (λ z, decidable (rat.nonneg z)) _ (y - x : ℚ)
    (λ a, _root_.decidable_le 0 (prerat.num a))

  definition decidable_lt [instance] (x y : ℚ) : decidable (x < y) := show decidable (x ≤ y ∧ x ≠ y), from _
end rat

protected definition rat.discrete_linear_ordered_field [instance] : discrete_linear_ordered_field ℚ :=
⦃ discrete_linear_ordered_field, rat.discrete_field,
  le := rat.le, lt := rat.lt,
  le_refl := rat.le_refl, le_trans := @rat.le_trans, le_antisymm := @rat.le_antisymm, le_total := rat.le_total,
  le_iff_lt_or_eq := rat.le_iff_lt_or_eq, lt_irrefl := λ x less, and.right less rfl, decidable_lt := rat.decidable_lt,
  add_le_add_left := @rat.add_le_add_left, mul_pos := @rat.mul_pos,
  zero_lt_one := show (0 : ℚ) < 1, from and.intro (int.of_nat_nonneg 1) zero_ne_one ⦄
