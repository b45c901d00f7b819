/- The types that the elaborator itself refers to. There is no `Prop`: an equation is a type of paths,
   in the universe of its end points. -/
prelude

notation [parsing_only] `Type'` := Type.{_+1}
notation [parsing_only] `Type₊` := Type.{_+1}
notation `Type₀` := Type.{0}
notation `Type₁` := Type.{1}
notation `Type₂` := Type.{2}
notation `Type₃` := Type.{3}

inductive poly_unit.{u} : Type.{u} :=
| star : poly_unit

inductive unit : Type₀ :=
| star : unit

inductive empty : Type₀

inductive eq.{u} {A : Type.{u}} (x : A) : A → Type.{u} :=
| refl : eq x x

-- A copy of a type in a larger universe
structure lift.{u v} (A : Type.{u}) : Type.{max u v} :=
up :: (down : A)

inductive prod (A B : Type) :=
| mk : A → B → prod A B

section
  variables {A B : Type} (pair : prod A B)

  definition prod.pr1 [reducible] [unfold 3] : A := prod.rec (λ x y, x) pair
  definition prod.pr2 [reducible] [unfold 3] : B := prod.rec (λ x y, y) pair
end

structure sigma {A : Type} (B : A → Type) :=
mk :: (pr1 : A) (pr2 : B pr1)

inductive sum (A B : Type) : Type :=
| inl {} : A → sum A B
| inr {} : B → sum A B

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
