-- Section 2.4 of the paper: type classes. Its declarations stand in namespaces, with some binders renamed.
import data.nat algebra.bundled

namespace notation_classes
  structure has_mul [class] (T : Type) := (mul : T → T → T)

  definition mul {A : Type} [s : has_mul A] : A → A → A :=
  has_mul.mul

  local infix * := mul

  definition nat_has_mul [instance] : has_mul nat :=
  has_mul.mk nat.mul

  example : mul (nat.succ 1) 3 = 6 := rfl

  -- A structure that extends a class is an instance of it.
  structure semigroup [class] (T : Type) extends has_mul T :=
  (mul_assoc : ∀ a b c, mul (mul a b) c = mul a (mul b c))

  example {A : Type} [s : semigroup A] (a b c : A) : mul (mul a b) c = mul a (mul b c) := !semigroup.mul_assoc
end notation_classes

namespace several_parents
  structure group [class] (T : Type) extends monoid T, has_inv T :=
  (mul_left_inv : ∀ a, mul (inv a) a = one)

  example {A : Type} [s : group A] (a : A) : a⁻¹ * a * a = a :=
  eq.trans (congr_arg (λ b, b * a) (group.mul_left_inv a)) (one_mul a)
end several_parents

namespace generic_theorems
  theorem inv_inv {A : Type} [s : group A] (a : A) : (a⁻¹)⁻¹ = a :=
  inv_eq_of_mul_eq_one (mul.left_inv a)

  -- `rewrite` finds the instance too.
  theorem eq_inv_of_eq_inv {A : Type} [s : group A] {a b : A} (H : a = b⁻¹) : b = a⁻¹ :=
  by rewrite [H, inv_inv]
end generic_theorems

namespace bundles
  structure Group := (carrier : Type) (struct : group carrier)

  attribute Group.carrier [coercion]
  attribute Group.struct  [instance]

  example (G : Group) (g : G) : g * g⁻¹ = 1 := mul.right_inv g
end bundles

-- Instances can be data that is computed with.
namespace decisions
  inductive decidable [class] (p : Prop) :=
  | inl :  p → decidable p
  | inr : ¬p → decidable p

  definition ite (c : Prop) [d : decidable c] {T : Type} (t e : T) : T :=
  decidable.rec_on d (λ Hc, t) (λ Hnc, e)

  definition true_is_decidable [instance] : decidable true := decidable.inl trivial

  example : ite true bool.tt bool.ff = bool.tt := rfl
end decisions

-- The paper calls this instance `nat.decidable_eq`.
example : ∀ x y : nat, decidable (x = y) := nat.has_decidable_eq

namespace proof_by_computation
  open nat eq.ops

  definition is_true (c : Prop) [d : decidable c] : Prop :=
  if c then true else false

  definition of_is_true {c : Prop} [H₁ : decidable c] (H₂ : is_true c) : c :=
  decidable.rec_on H₁ (λ Hc, Hc) (λ Hnc, !false.rec (if_neg Hnc ▸ H₂))

  local notation `dec_trivial` := of_is_true trivial

  example : ∀ x : nat, x < 10 → x ≠ 10 ∧ x < 12 := dec_trivial
end proof_by_computation
