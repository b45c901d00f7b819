/- Partial and linear orders, with `≤`, with `<`, and with both. -/
import logic.connectives algebra.priority

variable {T : Type}

/- Weak orders -/

structure weak_order [class] (T : Type) extends has_le T :=
(le_refl : ∀ x, le x x)
(le_trans : ∀ x y z, le x y → le y z → le x z)
(le_antisymm : ∀ x y, le x y → le y x → x = y)

structure linear_weak_order [class] (T : Type) extends weak_order T :=
(le_total : ∀ x y, le x y ∨ le y x)

section
  variable [s : weak_order T]
  include s

  theorem le.refl [refl] (x : T) : x ≤ x := !weak_order.le_refl
  theorem le.trans [trans] {x y z : T} : x ≤ y → y ≤ z → x ≤ z := !weak_order.le_trans
  theorem le.antisymm {x y : T} : x ≤ y → y ≤ x → x = y := !weak_order.le_antisymm
  theorem le_of_eq {x y : T} (e : x = y) : x ≤ y := eq.subst e (le.refl x)
  theorem ge.trans [trans] {x y z : T} (xy : x ≥ y) (yz : y ≥ z) : x ≥ z := le.trans yz xy
end

theorem le.total [s : linear_weak_order T] (x y : T) : x ≤ y ∨ y ≤ x := !linear_weak_order.le_total

/- Strict orders -/

structure strict_order [class] (T : Type) extends has_lt T :=
(lt_irrefl : ∀ x, ¬lt x x)
(lt_trans : ∀ x y z, lt x y → lt y z → lt x z)

section
  variable [s : strict_order T]
  include s

  theorem lt.irrefl (x : T) : ¬x < x := !strict_order.lt_irrefl
  theorem lt.trans [trans] {x y z : T} : x < y → y < z → x < z := !strict_order.lt_trans
  theorem gt.trans [trans] {x y z : T} (xy : x > y) (yz : y > z) : x > z := lt.trans yz xy
  theorem lt.asymm {x y : T} (xy : x < y) : ¬y < x := λ yx, lt.irrefl x (lt.trans xy yx)
  theorem ne_of_lt {x y : T} (less : x < y) : x ≠ y := λ e, lt.irrefl y (eq.subst e less)
  theorem ne_of_gt {x y : T} (more : x > y) : x ≠ y := ne.symm (ne_of_lt more)
end

/- Both together -/

structure order_pair [class] (T : Type) extends weak_order T, has_lt T :=
(le_of_lt : ∀ x y, lt x y → le x y)
(lt_of_lt_of_le : ∀ x y z, lt x y → le y z → lt x z)
(lt_of_le_of_lt : ∀ x y z, le x y → lt y z → lt x z)
(lt_irrefl : ∀ x, ¬lt x x)

section
  variable [s : order_pair T]
  include s

  theorem le_of_lt {x y : T} : x < y → x ≤ y := !order_pair.le_of_lt
  theorem lt_of_lt_of_le [trans] {x y z : T} : x < y → y ≤ z → x < z := !order_pair.lt_of_lt_of_le
  theorem lt_of_le_of_lt [trans] {x y z : T} : x ≤ y → y < z → x < z := !order_pair.lt_of_le_of_lt

  definition order_pair.to_strict_order [instance] : strict_order T :=
  ⦃ strict_order, s, lt_trans := λ x y z xy yz, lt_of_lt_of_le xy (le_of_lt yz) ⦄

  theorem not_le_of_gt {x y : T} (more : x > y) : ¬x ≤ y := λ h, lt.irrefl y (lt_of_lt_of_le more h)
  theorem not_lt_of_ge {x y : T} (above : x ≥ y) : ¬x < y := λ h, not_le_of_gt h above
end

-- Here `≤` is exactly "less or equal".
structure strong_order_pair [class] (T : Type) extends weak_order T, has_lt T :=
(le_iff_lt_or_eq : ∀ x y, le x y ↔ lt x y ∨ x = y)
(lt_irrefl : ∀ x, ¬lt x x)

section
  variable [s : strong_order_pair T]
  include s

  theorem le_iff_lt_or_eq {x y : T} : x ≤ y ↔ x < y ∨ x = y := !strong_order_pair.le_iff_lt_or_eq
  theorem lt_or_eq_of_le {x y : T} : x ≤ y → x < y ∨ x = y := iff.mp le_iff_lt_or_eq

  theorem lt_of_le_of_ne {x y : T} (h : x ≤ y) (differ : x ≠ y) : x < y :=
  or.resolve_right (lt_or_eq_of_le h) differ

  private theorem weaken {x y : T} (less : x < y) : x ≤ y := iff.mpr le_iff_lt_or_eq (or.inl less)

  private theorem not_back {x y : T} (less : x < y) : ¬y ≤ x :=
  λ back, strong_order_pair.lt_irrefl y (eq.subst (le.antisymm (weaken less) back) less)

  definition strong_order_pair.to_order_pair [instance] : order_pair T :=
  ⦃ order_pair, s,
    le_of_lt := λ x y, weaken,
    lt_of_lt_of_le := λ x y z xy yz,
      lt_of_le_of_ne (le.trans (weaken xy) yz) (λ e, not_back xy (le.trans yz (le_of_eq (eq.symm e)))),
    lt_of_le_of_lt := λ x y z xy yz,
      lt_of_le_of_ne (le.trans xy (weaken yz)) (λ e, not_back yz (le.trans (le_of_eq (eq.symm e)) xy)) ⦄
end

/- Linear orders -/

structure linear_strong_order_pair [class] (T : Type)
  extends strong_order_pair T, linear_weak_order T

section
  variable [s : linear_strong_order_pair T]
  include s

  theorem lt.trichotomy (x y : T) : x < y ∨ x = y ∨ y < x :=
  or.elim (le.total x y)
    (λ xy, or.imp_right or.inl (lt_or_eq_of_le xy))
    (λ yx, or.inr (or.imp_left eq.symm (or.swap (lt_or_eq_of_le yx))))

  theorem lt.by_cases {x y : T} {goal : Prop} (less : x < y → goal) (equal : x = y → goal)
    (more : y < x → goal) : goal :=
  or.elim3 (lt.trichotomy x y) less equal more

  theorem lt_or_ge (x y : T) : x < y ∨ x ≥ y :=
  or.imp_right (or.rec (λ e, le_of_eq (eq.symm e)) le_of_lt) (lt.trichotomy x y)

  theorem le_or_gt (x y : T) : x ≤ y ∨ x > y := or.swap (lt_or_ge y x)
  theorem le_of_not_gt {x y : T} (h : ¬x > y) : x ≤ y := or.resolve_right (le_or_gt x y) h
  theorem lt_of_not_ge {x y : T} (h : ¬x ≥ y) : x < y := or.resolve_right (lt_or_ge x y) h

  theorem lt_or_gt_of_ne {x y : T} (differ : x ≠ y) : x < y ∨ x > y :=
  or.imp_right (λ h, or.resolve_left h differ) (lt.trichotomy x y)
end

structure decidable_linear_order [class] (T : Type) extends linear_strong_order_pair T :=
(decidable_lt : decidable_rel lt)

section
  variable [s : decidable_linear_order T]
  include s

  definition decidable_lt [instance] (x y : T) : decidable (x < y) := !decidable_linear_order.decidable_lt

  definition decidable_le [instance] (x y : T) : decidable (x ≤ y) :=
  if more : y < x then decidable.inr (not_le_of_gt more) else decidable.inl (le_of_not_gt more)

  definition min (x y : T) : T := if x ≤ y then x else y
  definition max (x y : T) : T := if x ≤ y then y else x

  theorem min_eq_left {x y : T} (h : x ≤ y) : min x y = x := if_pos h
  theorem max_eq_right {x y : T} (h : x ≤ y) : max x y = y := if_pos h

  theorem min_eq_right {x y : T} (h : y ≤ x) : min x y = y :=
  if back : x ≤ y then eq.trans (min_eq_left back) (le.antisymm back h) else if_neg back

  theorem max_eq_left {x y : T} (h : y ≤ x) : max x y = x :=
  if back : x ≤ y then eq.trans (max_eq_right back) (le.antisymm h back) else if_neg back

  theorem min.comm (x y : T) : min x y = min y x :=
  by cases le.total x y with h h: rewrite [min_eq_left h, min_eq_right h]

  theorem max.comm (x y : T) : max x y = max y x :=
  by cases le.total x y with h h: rewrite [max_eq_left h, max_eq_right h]

  theorem min_le_left (x y : T) : min x y ≤ x :=
  or.elim (le.total x y) (λ h, le_of_eq (min_eq_left h)) (λ h, le.trans (le_of_eq (min_eq_right h)) h)

  theorem le_max_left (x y : T) : x ≤ max x y :=
  or.elim (le.total x y) (λ h, by rewrite (max_eq_right h); exact h) (λ h, by rewrite (max_eq_left h))

  theorem min_le_right (x y : T) : min x y ≤ y := by rewrite min.comm; apply min_le_left
  theorem le_max_right (x y : T) : y ≤ max x y := by rewrite max.comm; apply le_max_left

  theorem le_min {x y z : T} (zx : z ≤ x) (zy : z ≤ y) : z ≤ min x y :=
  or.elim (le.total x y) (λ h, eq.substr (min_eq_left h) zx) (λ h, eq.substr (min_eq_right h) zy)

  theorem max_le {x y z : T} (xz : x ≤ z) (yz : y ≤ z) : max x y ≤ z :=
  or.elim (le.total x y) (λ h, eq.substr (max_eq_right h) yz) (λ h, eq.substr (max_eq_left h) xz)
end
