/- The order of the integers: `x ≤ y` if a natural number fills the gap. -/
import .basic
open nat

namespace int
  protected definition le (x y : ℤ) : Prop := ∃ gap : ℕ, x + of_nat gap = y
  protected definition lt (x y : ℤ) : Prop := int.le (x + 1) y
end int

definition int_has_le [instance] [priority int.prio] : has_le ℤ := ⦃ has_le, le := int.le ⦄
definition int_has_lt [instance] [priority int.prio] : has_lt ℤ := ⦃ has_lt, lt := int.lt ⦄

namespace int
  variables {x y z : ℤ}

  theorem le.intro {gap : ℕ} (e : x + of_nat gap = y) : x ≤ y := exists.intro gap e
  theorem le.elim (h : x ≤ y) : ∃ gap : ℕ, x + of_nat gap = y := h

  private theorem add_succ_gap (x : ℤ) (gap : ℕ) : x + 1 + of_nat gap = x + of_nat (succ gap) :=
  by rewrite [-add_one, of_nat_add, add.right_comm, add.assoc]

  theorem lt.intro {gap : ℕ} (e : x + of_nat (succ gap) = y) : x < y :=
  exists.intro gap (eq.trans (add_succ_gap x gap) e)

  theorem lt.elim (less : x < y) : ∃ gap : ℕ, x + of_nat (succ gap) = y :=
  exists_imp_exists (λ gap, eq.trans (eq.symm (add_succ_gap x gap))) less

  private theorem gap_eq_zero {gap : ℕ} (e : x + of_nat gap = x) : gap = 0 :=
  of_nat.inj (add_left_cancel (eq.trans e (eq.symm (add_zero x))))

  protected theorem le_refl (x : ℤ) : x ≤ x := le.intro (int.add_zero x)

  protected theorem le_trans (xy : x ≤ y) (yz : y ≤ z) : x ≤ z :=
  obtain m em, from le.elim xy, obtain n en, from le.elim yz,
  le.intro (show x + of_nat (m + n) = z, by rewrite [of_nat_add, -add.assoc, em, en])

  protected theorem le_antisymm (xy : x ≤ y) (yx : y ≤ x) : x = y :=
  obtain m em, from le.elim xy, obtain n en, from le.elim yx,
  have round_trip : x + of_nat (m + n) = x, by rewrite [of_nat_add, -add.assoc, em, en],
  have none : m = 0, from eq_zero_of_add_eq_zero_right (gap_eq_zero round_trip),
  by rewrite [-em, none]; exact eq.symm (int.add_zero x)

  protected theorem lt_irrefl (x : ℤ) : ¬x < x :=
  λ less, exists.elim (lt.elim less) (λ gap e, succ_ne_zero gap (gap_eq_zero e))

  protected theorem le_iff_lt_or_eq (x y : ℤ) : x ≤ y ↔ x < y ∨ x = y :=
  begin
    apply iff.intro,
      {intro h, cases le.elim h with gap e, cases gap with k,
         {exact or.inr (eq.trans (eq.symm (int.add_zero x)) e)},
         {exact or.inl (lt.intro e)}},
      {intro h, cases h with less e,
         {cases lt.elim less with gap e, exact le.intro e},
         {subst e, apply int.le_refl}}
  end

  /- The sign of `y - x` decides the comparison. -/

  private theorem le_of_sub_eq {n : ℕ} (e : y - x = of_nat n) : x ≤ y :=
  le.intro (show x + of_nat n = y, by rewrite [-e, add.comm, sub_add_cancel])

  private theorem gt_of_sub_eq {n : ℕ} (e : y - x = -[1+ n]) : y < x :=
  lt.intro (show y + of_nat (succ n) = x,
    by rewrite [-neg_neg (of_nat (succ n)), -neg_succ_of_nat_eq, -e, neg_sub, add.comm, sub_add_cancel])

  private theorem weaken (less : x < y) : x ≤ y := iff.mpr (int.le_iff_lt_or_eq x y) (or.inl less)

  private definition compare (x y : ℤ) : Π d : ℤ, y - x = d → sum (x ≤ y) (y < x)
  | (of_nat n) e := sum.inl (le_of_sub_eq e)
  | -[1+ n]    e := sum.inr (gt_of_sub_eq e)

  protected theorem le_total (x y : ℤ) : x ≤ y ∨ y ≤ x :=
  sum.cases_on (compare x y (y - x) rfl) or.inl (λ less, or.inr (weaken less))

  protected definition decidable_lt [instance] [priority int.prio] (x y : ℤ) : decidable (x < y) :=
  sum.cases_on (compare y x (x - y) rfl)
    (λ above, decidable.inr (λ less, int.lt_irrefl x (@int.le_trans (x + 1) y x less above)))
    decidable.inl

  protected theorem add_le_add_left (h : x ≤ y) (z : ℤ) : z + x ≤ z + y :=
  obtain gap e, from le.elim h,
  le.intro (show z + x + of_nat gap = z + y, by rewrite [add.assoc, e])
end int

protected definition int.decidable_linear_order [instance] : decidable_linear_order ℤ :=
⦃ decidable_linear_order,
  le := int.le, lt := int.lt,
  le_refl := int.le_refl, le_trans := @int.le_trans, le_antisymm := @int.le_antisymm,
  le_total := int.le_total, le_iff_lt_or_eq := int.le_iff_lt_or_eq,
  lt_irrefl := int.lt_irrefl, decidable_lt := int.decidable_lt ⦄

protected definition int.ordered_comm_group [instance] : ordered_comm_group ℤ :=
⦃ ordered_comm_group, int.comm_ring, int.decidable_linear_order, add_le_add_left := @int.add_le_add_left ⦄

namespace int
  variables {x y : ℤ} {m n : ℕ}

  theorem of_nat_le_of_nat_iff (m n : ℕ) : of_nat m ≤ of_nat n ↔ m ≤ n :=
  iff.intro
    (λ h, exists.elim (int.le.elim h) (λ gap e, nat.le.intro (of_nat.inj (eq.trans (of_nat_add m gap) e))))
    (λ h, exists.elim (nat.le.elim h) (λ gap e,
      int.le.intro (eq.trans (eq.symm (of_nat_add m gap)) (congr_arg of_nat e))))

  theorem of_nat_nonneg (n : ℕ) : 0 ≤ of_nat n := int.le.intro (zero_add (of_nat n))

  theorem exists_eq_of_nat (h : 0 ≤ x) : ∃ n : ℕ, x = of_nat n :=
  exists_imp_exists (λ n e, eq.trans (eq.symm e) (zero_add (of_nat n))) (int.le.elim h)

  theorem add_one_le_of_lt (less : x < y) : x + 1 ≤ y := less

  protected theorem mul_nonneg (hx : 0 ≤ x) (hy : 0 ≤ y) : 0 ≤ x * y :=
  obtain m em, from exists_eq_of_nat hx, obtain n en, from exists_eq_of_nat hy,
  by rewrite [em, en, -of_nat_mul]; apply of_nat_nonneg

  theorem mul_self_nonneg (x : ℤ) : 0 ≤ x * x :=
  begin
    cases x with n n,
      {exact int.mul_nonneg (of_nat_nonneg n) (of_nat_nonneg n)},
      {rewrite [neg_succ_of_nat_eq, neg_mul_neg], exact int.mul_nonneg !of_nat_nonneg !of_nat_nonneg}
  end
end int

protected definition int.decidable_linear_ordered_comm_ring [instance] : decidable_linear_ordered_comm_ring ℤ :=
⦃ decidable_linear_ordered_comm_ring, int.integral_domain, int.ordered_comm_group, int.decidable_linear_order,
  zero_lt_one := int.le_refl 1,
  mul_pos := λ x y hx hy, lt_of_le_of_ne (int.mul_nonneg (le_of_lt hx) (le_of_lt hy))
    (ne.symm (@mul_ne_zero ℤ _ x y (ne_of_gt hx) (ne_of_gt hy))) ⦄
