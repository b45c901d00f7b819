/- The types that the elaborator itself refers to. Their order matters: `no_confusion` and `brec_on`
   are generated for a type only once equality and pairs exist. -/
prelude

notation `Prop`  := Type.{0}
notation [parsing_only] `Type'` := Type.{_+1}
notation [parsing_only] `Type₊` := Type.{_+1}
notation `Type₁` := Type.{1}
notation `Type₂` := Type.{2}
notation `Type₃` := Type.{3}

/- Types with one element, or none -/

inductive poly_unit.{u} : Type.{u} :=
| star : poly_unit

inductive true : Prop :=
| intro : true

inductive false : Prop

inductive empty : Type₁

inductive unit : Type₁ :=
| star : unit

/- Equality. `heq` compares elements of different types. -/

inductive eq {A : Type} (x : A) : A → Prop :=
| refl : eq x x

inductive heq {A : Type} (x : A) : Π {B : Type}, B → Prop :=
| refl : heq x x

/- Pairs -/

inductive prod (A B : Type) :=
| mk : A → B → prod A B

section
  variables {A B : Type} (pair : prod A B)

  definition prod.pr1 [reducible] [unfold 3] : A := prod.rec (λ x y, x) pair
  definition prod.pr2 [reducible] [unfold 3] : B := prod.rec (λ x y, y) pair
end

definition prod.destruct [reducible] := @prod.cases_on

inductive and (p q : Prop) : Prop :=
| intro : p → q → and p q

section
  variables {p q : Prop} (both : and p q)

  definition and.elim_left : p := and.rec (λ hp hq, hp) both
  definition and.elim_right : q := and.rec (λ hp hq, hq) both
  definition and.left : p := and.elim_left both
  definition and.right : q := and.elim_right both
end

structure sigma {A : Type} (B : A → Type) :=
mk :: (pr1 : A) (pr2 : B pr1)

/- Alternatives -/

inductive sum (A B : Type) : Type :=
| inl {} : A → sum A B
| inr {} : B → sum A B

inductive or (p q : Prop) : Prop :=
| inl {} : p → or p q
| inr {} : q → or p q

definition or.intro_left {p : Prop} (q : Prop) (hp : p) : or p q := or.inl hp
definition or.intro_right (p : Prop) {q : Prop} (hq : q) : or p q := or.inr hq

inductive option (A : Type) : Type :=
| none {} : option A
| some    : A → option A

inductive bool : Type :=
| ff | tt

/- Numbers: binary ones for literals, and unary ones for reasoning -/

inductive pos_num : Type :=
| one  : pos_num
| bit1 : pos_num → pos_num
| bit0 : pos_num → pos_num

inductive num : Type :=
| zero : num
| pos  : pos_num → num

inductive nat :=
| zero : nat
| succ : nat → nat

/- Sequences. A character is a byte, with its highest bit first. -/

inductive list (A : Type) : Type :=
| nil {} : list A
| cons   : A → list A → list A

inductive char : Type :=
| mk : Π b₇ b₆ b₅ b₄ b₃ b₂ b₁ b₀ : bool, char

inductive string : Type :=
| empty : string
| str   : char → string → string
