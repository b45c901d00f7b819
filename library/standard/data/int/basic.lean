/- The integers are a commutative ring.

   Each has one representation, so equality is decidable and closed terms compute. The proofs avoid
   splitting on signs: they write an integer as a difference of two natural numbers. -/
import data.nat.sub
open nat

inductive int : Type :=
| of_nat          : ℕ → int
| neg_succ_of_nat : ℕ → int

notation `ℤ` := int

attribute int.of_nat [coercion]

namespace int
  notation `-[1+ ` n `]` := neg_succ_of_nat n

  -- Just below that of `nat`, so that a literal whose type is open stays a natural number
  protected definition prio : num := std.priority.default + 99

  definition sub_nat_nat (m n : ℕ) : ℤ := nat.cases_on (n - m) (of_nat (m - n)) neg_succ_of_nat

  definition pos_part (x : ℤ) : ℕ := int.cases_on x id (λ n, 0)
  definition neg_part (x : ℤ) : ℕ := int.cases_on x (λ n, 0) succ
  definition nat_abs (x : ℤ) : ℕ := int.cases_on x id succ

  local infix ` ⊖ `:60 := sub_nat_nat

  protected definition neg (x : ℤ) : ℤ := neg_part x ⊖ pos_part x

  protected definition add (x y : ℤ) : ℤ := (pos_part x + pos_part y) ⊖ (neg_part x + neg_part y)

  protected definition mul (x y : ℤ) : ℤ :=
  (pos_part x * pos_part y + neg_part x * neg_part y) ⊖ (pos_part x * neg_part y + neg_part x * pos_part y)
end int

definition int_has_zero [instance] [priority int.prio] : has_zero ℤ := ⦃ has_zero, zero := int.of_nat 0 ⦄
definition int_has_one [instance] [priority int.prio] : has_one ℤ := ⦃ has_one, one := int.of_nat 1 ⦄
definition int_has_neg [instance] [priority int.prio] : has_neg ℤ := ⦃ has_neg, neg := int.neg ⦄
definition int_has_add [instance] [priority int.prio] : has_add ℤ := ⦃ has_add, add := int.add ⦄
definition int_has_mul [instance] [priority int.prio] : has_mul ℤ := ⦃ has_mul, mul := int.mul ⦄

namespace int
  local infix ` ⊖ `:60 := sub_nat_nat

  theorem of_nat.inj {m n : ℕ} (e : of_nat m = of_nat n) : m = n := congr_arg nat_abs e

  protected definition has_decidable_eq [instance] [priority int.prio] : Π x y : ℤ, decidable (x = y)
  | (of_nat m) (of_nat n) :=
    decidable_of_decidable_of_iff (nat.has_decidable_eq m n) (iff.intro (congr_arg of_nat) of_nat.inj)
  | (of_nat m) -[1+ n]    := decidable.inr (by contradiction)
  | -[1+ m]    (of_nat n) := decidable.inr (by contradiction)
  | -[1+ m]    -[1+ n]    :=
    decidable_of_decidable_of_iff (nat.has_decidable_eq m n)
      (iff.intro (congr_arg neg_succ_of_nat) (λ e, succ.inj (congr_arg nat_abs e)))

  /- Differences -/

  theorem sub_nat_nat_zero (n : ℕ) : n ⊖ 0 = of_nat n := by rewrite [↑sub_nat_nat, nat.zero_sub]

  theorem sub_nat_nat_add_add (m n k : ℕ) : (m + k) ⊖ (n + k) = m ⊖ n :=
  by rewrite [↑sub_nat_nat, *nat.add_sub_add_right]

  theorem sub_nat_nat_eq {a b c d : ℕ} (crosswise : a + d = c + b) : a ⊖ b = c ⊖ d :=
  by rewrite [-sub_nat_nat_add_add a b d, crosswise, nat.add_comm b d, sub_nat_nat_add_add]

  theorem sub_nat_nat_parts : ∀ x : ℤ, pos_part x ⊖ neg_part x = x
  | (of_nat n) := sub_nat_nat_zero n
  | -[1+ n]    := rfl

  theorem by_differences {P : ℤ → Prop} (x : ℤ) (h : ∀ m n, P (m ⊖ n)) : P x :=
  eq.subst (sub_nat_nat_parts x) (h (pos_part x) (neg_part x))

  -- Normalizing a difference takes the same amount off both sides.
  theorem exists_excess : ∀ m n : ℕ, ∃ k, pos_part (m ⊖ n) + k = m ∧ neg_part (m ⊖ n) + k = n
  | 0        0        := exists.intro 0 (and.intro rfl rfl)
  | 0        (succ n) := exists.intro 0 (and.intro rfl rfl)
  | (succ m) 0        := exists.intro 0 (by rewrite sub_nat_nat_zero; exact and.intro rfl rfl)
  | (succ m) (succ n) :=
    obtain k left right, from exists_excess m n,
    have same : succ m ⊖ succ n = m ⊖ n, from sub_nat_nat_add_add m n 1,
    exists.intro (succ k) (by rewrite same; exact and.intro (congr_arg succ left) (congr_arg succ right))

  -- So an operation that ignores such an amount may be computed on any difference.
  private theorem on_parts (f : ℕ → ℕ → ℤ) (ignores : ∀ a b k, f (a + k) (b + k) = f a b) (m n : ℕ) :
    f (pos_part (m ⊖ n)) (neg_part (m ⊖ n)) = f m n :=
  obtain k left right, from exists_excess m n,
  eq.trans (eq.symm (ignores _ _ k)) (congr_arg2 f left right)

  private theorem on_parts₂ (f : ℕ → ℕ → ℕ → ℕ → ℤ) (comm : ∀ a b c d, f a b c d = f c d a b)
    (ignores : ∀ a b c d k, f a b (c + k) (d + k) = f a b c d) (a b c d : ℕ) :
    f (pos_part (a ⊖ b)) (neg_part (a ⊖ b)) (pos_part (c ⊖ d)) (neg_part (c ⊖ d)) = f a b c d :=
  by rewrite [on_parts (f _ _) (ignores _ _), comm, on_parts (f c d) (ignores c d), comm]

  theorem neg_sub_nat_nat (m n : ℕ) : -(m ⊖ n) = n ⊖ m :=
  on_parts (λ a b, b ⊖ a) (λ a b k, sub_nat_nat_add_add b a k) m n

  theorem sub_nat_nat_add (a b c d : ℕ) : (a ⊖ b) + (c ⊖ d) = (a + c) ⊖ (b + d) :=
  on_parts₂ (λ a b c d, (a + c) ⊖ (b + d))
    (λ a b c d, sub_nat_nat_eq (by simp)) (λ a b c d k, sub_nat_nat_eq (by simp)) a b c d

  local attribute left_distrib right_distrib [simp]

  theorem sub_nat_nat_mul (a b c d : ℕ) : (a ⊖ b) * (c ⊖ d) = (a * c + b * d) ⊖ (a * d + b * c) :=
  on_parts₂ (λ a b c d, (a * c + b * d) ⊖ (a * d + b * c))
    (λ a b c d, sub_nat_nat_eq (by simp)) (λ a b c d k, sub_nat_nat_eq (by simp)) a b c d

  /- The laws of a ring become laws of the natural numbers. -/

  private theorem zero_eq : (0 : ℤ) = 0 ⊖ 0 := rfl
  private theorem one_eq : (1 : ℤ) = 1 ⊖ 0 := rfl

  private definition by_arithmetic : tactic :=
  #tactic (rewrite [*zero_eq, *one_eq];
    repeat (rewrite neg_sub_nat_nat | rewrite sub_nat_nat_add | rewrite sub_nat_nat_mul);
    try (apply sub_nat_nat_eq; simp))

  attribute by_differences [recursor 2]

  section
    variables (x y z : ℤ)

    protected theorem add_comm : x + y = y + x :=
    by induction x using by_differences; induction y using by_differences; by_arithmetic

    protected theorem mul_comm : x * y = y * x :=
    by induction x using by_differences; induction y using by_differences; by_arithmetic

    protected theorem add_zero : x + 0 = x := by induction x using by_differences; by_arithmetic
    protected theorem mul_one : x * 1 = x := by induction x using by_differences; by_arithmetic
    protected theorem add_left_inv : -x + x = 0 := by induction x using by_differences; by_arithmetic

    protected theorem add_assoc : x + y + z = x + (y + z) :=
    begin
      induction x using by_differences, induction y using by_differences, induction z using by_differences,
      by_arithmetic
    end

    protected theorem mul_assoc : x * y * z = x * (y * z) :=
    begin
      induction x using by_differences, induction y using by_differences, induction z using by_differences,
      by_arithmetic
    end

    protected theorem left_distrib : x * (y + z) = x * y + x * z :=
    begin
      induction x using by_differences, induction y using by_differences, induction z using by_differences,
      by_arithmetic
    end
  end

  /- The natural numbers sit inside. -/

  theorem of_nat_add (m n : ℕ) : of_nat (m + n) = of_nat m + of_nat n := eq.symm (sub_nat_nat_zero (m + n))

  theorem of_nat_mul (m n : ℕ) : of_nat (m * n) = of_nat m * of_nat n :=
  by rewrite [-*sub_nat_nat_zero, sub_nat_nat_mul]; apply sub_nat_nat_eq; simp

  theorem neg_succ_of_nat_eq (n : ℕ) : -[1+ n] = -of_nat (succ n) := rfl
end int

protected definition int.comm_ring [instance] : comm_ring ℤ :=
⦃ comm_ring,
  add := int.add, zero := int.of_nat 0, neg := int.neg, mul := int.mul, one := int.of_nat 1,
  add_assoc := int.add_assoc, add_comm := int.add_comm, add_left_inv := int.add_left_inv,
  add_zero := int.add_zero, zero_add := λ x, eq.trans (int.add_comm 0 x) (int.add_zero x),
  mul_assoc := int.mul_assoc, mul_comm := int.mul_comm,
  mul_one := int.mul_one, one_mul := λ x, eq.trans (int.mul_comm 1 x) (int.mul_one x),
  left_distrib := int.left_distrib,
  right_distrib := λ x y z, show (x + y) * z = x * z + y * z,
    by rewrite [int.mul_comm (x + y), int.left_distrib, int.mul_comm z x, int.mul_comm z y] ⦄

namespace int
  /- Absolute values show that there are no zero divisors. -/

  theorem eq_nat_abs_or_neg : ∀ x : ℤ, x = of_nat (nat_abs x) ∨ x = -of_nat (nat_abs x)
  | (of_nat n) := or.inl rfl
  | -[1+ n]    := or.inr rfl

  theorem nat_abs_neg : ∀ x : ℤ, nat_abs (-x) = nat_abs x
  | (of_nat 0)        := rfl
  | (of_nat (succ n)) := rfl
  | -[1+ n]           := congr_arg nat_abs (sub_nat_nat_zero (succ n))

  theorem eq_zero_of_nat_abs_eq_zero : ∀ {x : ℤ}, nat_abs x = 0 → x = 0
  | (of_nat n) e := congr_arg of_nat e
  | -[1+ n]    e := absurd e (succ_ne_zero n)

  theorem nat_abs_mul (x y : ℤ) : nat_abs (x * y) = nat_abs x * nat_abs y :=
  begin
    cases x with m m: cases y with n n:
      rewrite [*neg_succ_of_nat_eq, -*neg_mul_eq_neg_mul, -*neg_mul_eq_mul_neg, *nat_abs_neg, -of_nat_mul]
  end

  protected theorem eq_zero_or_eq_zero_of_mul_eq_zero (x y : ℤ) (e : x * y = 0) : x = 0 ∨ y = 0 :=
  or.imp eq_zero_of_nat_abs_eq_zero eq_zero_of_nat_abs_eq_zero
    (nat.eq_zero_or_eq_zero_of_mul_eq_zero (by rewrite [-nat_abs_mul, e]))
end int

protected definition int.integral_domain [instance] : integral_domain ℤ :=
⦃ integral_domain, int.comm_ring,
  zero_ne_one := λ e, succ_ne_zero 0 (eq.symm (int.of_nat.inj e)),
  eq_zero_or_eq_zero_of_mul_eq_zero := int.eq_zero_or_eq_zero_of_mul_eq_zero ⦄
