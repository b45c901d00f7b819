/- The rational numbers are a field: fractions with positive denominators, up to cross-multiplication. -/
import data.int algebra.field
open int quot

structure prerat := (num : ℤ) (denom : ℤ) (denom_pos : denom > 0)

namespace prerat
  variables {a b c a' b' : prerat}

  definition equiv (a b : prerat) : Prop := num a * denom b = num b * denom a

  private theorem equiv_trans (ab : equiv a b) (bc : equiv b c) : equiv a c :=
  eq_of_mul_eq_mul_right (ne_of_gt (denom_pos b)) (calc
    num a * denom c * denom b = num a * denom b * denom c : mul.right_comm
                          ... = num b * denom a * denom c : congr_arg (λ x, x * denom c) ab
                          ... = num b * denom c * denom a : mul.right_comm
                          ... = num c * denom b * denom a : congr_arg (λ x, x * denom a) bc
                          ... = num c * denom a * denom b : mul.right_comm)

  protected definition setoid : setoid prerat :=
  setoid.mk equiv (mk_equivalence equiv (λ a, rfl) (λ a b, eq.symm) @equiv_trans)

  protected definition of_int (x : ℤ) : prerat := mk x 1 zero_lt_one
  protected definition neg (a : prerat) : prerat := mk (-num a) (denom a) (denom_pos a)

  protected definition add (a b : prerat) : prerat :=
  mk (num a * denom b + num b * denom a) (denom a * denom b) (mul_pos (denom_pos a) (denom_pos b))

  protected definition mul (a b : prerat) : prerat :=
  mk (num a * num b) (denom a * denom b) (mul_pos (denom_pos a) (denom_pos b))

  -- Extending by the numerator makes the new denominator a square, whatever the sign.
  protected definition inv (a : prerat) : prerat :=
  if h : num a = 0 then prerat.of_int 0 else mk (denom a * num a) (num a * num a) (mul_self_pos h)

  local attribute left_distrib right_distrib [simp]

  theorem neg_equiv_neg (e : equiv a a') : equiv (prerat.neg a) (prerat.neg a') :=
  show -num a * denom a' = -num a' * denom a, by rewrite -*neg_mul_eq_neg_mul; exact congr_arg neg e

  theorem mul_equiv_mul (ea : equiv a a') (eb : equiv b b') : equiv (prerat.mul a b) (prerat.mul a' b') :=
  calc num a * num b * (denom a' * denom b') = num a * denom a' * (num b * denom b') : by clear ea eb; simp
    ... = num a' * denom a * (num b' * denom b)  : congr_arg2 mul ea eb
    ... = num a' * num b' * (denom a * denom b) : by clear ea eb; simp

  theorem add_equiv_add (ea : equiv a a') (eb : equiv b b') : equiv (prerat.add a b) (prerat.add a' b') :=
  calc (num a * denom b + num b * denom a) * (denom a' * denom b')
        = num a * denom a' * (denom b * denom b') + num b * denom b' * (denom a * denom a') : by clear ea eb; simp
    ... = num a' * denom a * (denom b * denom b') + num b' * denom b * (denom a * denom a') :
      congr_arg2 (λ x y, x * (denom b * denom b') + y * (denom a * denom a')) ea eb
    ... = (num a' * denom b' + num b' * denom a') * (denom a * denom b) : by clear ea eb; simp

  theorem num_eq_zero_of_equiv (e : equiv a b) (h : num a = 0) : num b = 0 :=
  eq_of_mul_eq_mul_right (ne_of_gt (denom_pos a)) (eq.trans (eq.symm e) (by rewrite [h, *zero_mul]))

  theorem inv_equiv_inv (e : equiv a b) : equiv (prerat.inv a) (prerat.inv b) :=
  if h : num a = 0 then by rewrite [↑prerat.inv, dif_pos h, dif_pos (num_eq_zero_of_equiv e h)]; exact rfl
  else begin
    rewrite [↑prerat.inv, dif_neg h, dif_neg (mt (num_eq_zero_of_equiv (eq.symm e)) h)],
    exact calc
      denom a * num a * (num b * num b) = num b * denom a * (num a * num b) : by clear e h; simp
                                    ... = num a * denom b * (num a * num b) : congr_arg (λ x, x * (num a * num b)) (eq.symm e)
                                    ... = denom b * num b * (num a * num a) : by clear e h; simp
  end
end prerat

attribute prerat.setoid [instance]

definition rat : Type₁ := quot prerat.setoid
notation `ℚ` := rat

namespace rat
  protected definition prio : num := std.priority.default + 98

  definition of_int [coercion] (x : ℤ) : ℚ := ⟦prerat.of_int x⟧
  definition of_nat (n : ℕ) : ℚ := of_int (int.of_nat n)

  protected definition neg : ℚ → ℚ := quot.lift (λ a, ⟦prerat.neg a⟧) (λ a b e, quot.sound (prerat.neg_equiv_neg e))
  protected definition inv : ℚ → ℚ := quot.lift (λ a, ⟦prerat.inv a⟧) (λ a b e, quot.sound (prerat.inv_equiv_inv e))

  protected definition add : ℚ → ℚ → ℚ :=
  quot.lift₂ (λ a b, ⟦prerat.add a b⟧) (λ a b a' b' ea eb, quot.sound (prerat.add_equiv_add ea eb))

  protected definition mul : ℚ → ℚ → ℚ :=
  quot.lift₂ (λ a b, ⟦prerat.mul a b⟧) (λ a b a' b' ea eb, quot.sound (prerat.mul_equiv_mul ea eb))
end rat

definition rat_has_zero [instance] [priority rat.prio] : has_zero ℚ := ⦃ has_zero, zero := rat.of_int 0 ⦄
definition rat_has_one [instance] [priority rat.prio] : has_one ℚ := ⦃ has_one, one := rat.of_int 1 ⦄
definition rat_has_neg [instance] [priority rat.prio] : has_neg ℚ := ⦃ has_neg, neg := rat.neg ⦄
definition rat_has_inv [instance] [priority rat.prio] : has_inv ℚ := ⦃ has_inv, inv := rat.inv ⦄
definition rat_has_add [instance] [priority rat.prio] : has_add ℚ := ⦃ has_add, add := rat.add ⦄
definition rat_has_mul [instance] [priority rat.prio] : has_mul ℚ := ⦃ has_mul, mul := rat.mul ⦄

namespace rat
  local notation `n` := prerat.num
  local notation `d` := prerat.denom
  local attribute left_distrib right_distrib [simp]

  definition has_decidable_eq [instance] (x y : ℚ) : decidable (x = y) :=
  quot.rec_on_subsingleton x (λ a, quot.rec_on_subsingleton y (λ b,
    decidable_of_decidable_of_iff (int.has_decidable_eq (n a * d b) (n b * d a))
      (iff.intro (@quot.sound _ _ a b) (@quot.exact _ _ a b))))

  /- Each law is one of the integers, after cross-multiplying. -/

  protected theorem add_comm (x y : ℚ) : x + y = y + x :=
  quot.induction_on₂ x y (λ a b, quot.sound
    (show (n a * d b + n b * d a) * (d b * d a) = (n b * d a + n a * d b) * (d a * d b), by simp))

  protected theorem add_assoc (x y z : ℚ) : x + y + z = x + (y + z) :=
  quot.induction_on₃ x y z (λ a b c, quot.sound
    (show ((n a * d b + n b * d a) * d c + n c * (d a * d b)) * (d a * (d b * d c)) =
      (n a * (d b * d c) + (n b * d c + n c * d b) * d a) * (d a * d b * d c), by simp))

  protected theorem add_zero (x : ℚ) : x + 0 = x :=
  quot.induction_on x (λ a, quot.sound (show (n a * 1 + 0 * d a) * d a = n a * (d a * 1), by simp))

  protected theorem add_left_inv (x : ℚ) : -x + x = 0 :=
  quot.induction_on x (λ a, quot.sound
    (show (-n a * d a + n a * d a) * 1 = 0 * (d a * d a), by rewrite [-right_distrib, add.left_inv, *zero_mul]))

  protected theorem mul_comm (x y : ℚ) : x * y = y * x :=
  quot.induction_on₂ x y (λ a b, quot.sound (show n a * n b * (d b * d a) = n b * n a * (d a * d b), by simp))

  protected theorem mul_assoc (x y z : ℚ) : x * y * z = x * (y * z) :=
  quot.induction_on₃ x y z (λ a b c, quot.sound
    (show n a * n b * n c * (d a * (d b * d c)) = n a * (n b * n c) * (d a * d b * d c), by simp))

  protected theorem mul_one (x : ℚ) : x * 1 = x :=
  quot.induction_on x (λ a, quot.sound (show n a * 1 * d a = n a * (d a * 1), by simp))

  protected theorem left_distrib (x y z : ℚ) : x * (y + z) = x * y + x * z :=
  quot.induction_on₃ x y z (λ a b c, quot.sound
    (show n a * (n b * d c + n c * d b) * (d a * d b * (d a * d c)) =
      (n a * n b * (d a * d c) + n a * n c * (d a * d b)) * (d a * (d b * d c)), by simp))

  theorem eq_zero_of_num_eq_zero {a : prerat} (h : n a = 0) : ⟦a⟧ = (0 : ℚ) :=
  quot.sound (show n a * 1 = 0 * d a, by rewrite [h, *zero_mul])

  protected theorem mul_inv_cancel {x : ℚ} : x ≠ 0 → x * x⁻¹ = 1 :=
  quot.induction_on x (λ a nonzero, quot.sound (show prerat.equiv (prerat.mul a (prerat.inv a)) (prerat.of_int 1),
    begin
      rewrite [↑prerat.inv, dif_neg (mt eq_zero_of_num_eq_zero nonzero)],
      exact show n a * (d a * n a) * 1 = 1 * (d a * (n a * n a)), by clear nonzero; simp
    end))

  protected theorem inv_zero : (0 : ℚ)⁻¹ = 0 := rfl

  /- The integers sit inside. -/

  theorem of_int.inj {x y : ℤ} (e : of_int x = of_int y) : x = y :=
  have x * 1 = y * 1, from quot.exact e,
  by rewrite *mul_one at this; exact this

  theorem of_int_add (x y : ℤ) : of_int (x + y) = of_int x + of_int y :=
  quot.sound (show (x + y) * (1 * 1) = (x * 1 + y * 1) * 1, by rewrite *mul_one)

  theorem of_int_mul (x y : ℤ) : of_int (x * y) = of_int x * of_int y := rfl
  theorem of_int_neg (x : ℤ) : of_int (-x) = -of_int x := rfl
end rat

protected definition rat.discrete_field [instance] : discrete_field ℚ :=
⦃ discrete_field,
  add := rat.add, zero := rat.of_int 0, neg := rat.neg, mul := rat.mul, one := rat.of_int 1, inv := rat.inv,
  add_assoc := rat.add_assoc, add_comm := rat.add_comm, add_left_inv := rat.add_left_inv,
  add_zero := rat.add_zero, zero_add := λ x, eq.trans (rat.add_comm 0 x) (rat.add_zero x),
  mul_assoc := rat.mul_assoc, mul_comm := rat.mul_comm,
  mul_one := rat.mul_one, one_mul := λ x, eq.trans (rat.mul_comm 1 x) (rat.mul_one x),
  left_distrib := rat.left_distrib,
  right_distrib := λ x y z, show (x + y) * z = x * z + y * z,
    by rewrite [rat.mul_comm (x + y), rat.left_distrib, rat.mul_comm z x, rat.mul_comm z y],
  mul_inv_cancel := @rat.mul_inv_cancel,
  inv_mul_cancel := λ x nonzero, eq.trans (rat.mul_comm x⁻¹ x) (rat.mul_inv_cancel nonzero),
  zero_ne_one := mt rat.of_int.inj zero_ne_one, inv_zero := rat.inv_zero, has_decidable_eq := rat.has_decidable_eq ⦄
