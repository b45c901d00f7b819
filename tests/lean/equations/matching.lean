-- Equations hold by reduction, and the first one that matches wins.
prelude
notation `Prop` := Type.{0}
inductive poly_unit.{l} : Type.{l} := star : poly_unit
inductive true : Prop := intro : true
inductive eq {A : Type} (a : A) : A → Prop := refl : eq a a
inductive heq {A : Type} (a : A) : Π {B : Type}, B → Prop := refl : heq a a
structure prod (A B : Type) := (pr1 : A) (pr2 : B)
structure and (a b : Prop) : Prop := intro :: (elim_left : a) (elim_right : b)
infix ` = `:50 := eq
definition rfl {A : Type} {a : A} : a = a := eq.refl a
axiom eq_of_heq {A : Type} {a b : A} (h : heq a b) : a = b
theorem eq.symm {A : Type} {a b : A} (h : a = b) : b = a := eq.rec rfl h
inductive nat := zero | succ : nat → nat
open nat

inductive row (A : Type) : nat → Type :=
| empty {} : row A zero
| push : Π {n : nat}, A → row A n → row A (succ n)
open row

definition lesser : nat → nat → nat
| (succ m) (succ n) := succ (lesser m n)
| _        _        := zero
example (n : nat) : lesser (succ (succ n)) (succ zero) = succ zero := rfl

definition halve : nat → nat
| (succ (succ n)) := succ (halve n)
| n               := zero
example (n : nat) : halve (succ (succ n)) = succ (halve n) := rfl

-- The indices rule out the missing cases.
definition zip {A B : Type} : Π {n : nat}, row A n → row B n → row (prod A B) n
| ⌞zero⌟   empty      empty      := empty
| ⌞succ n⌟ (@push _ n a r) (push b s) := push (prod.mk a b) (zip r s)
example : zip (push zero empty) (push zero empty) = push (prod.mk zero zero) empty := rfl

definition absurd_index (P : Prop) : zero = succ zero → P
| [none]

-- The parameter of the type stays fixed, although it is an argument.
definition size : Π (A : Type) (n : nat), row A n → nat
| A ⌞zero⌟   empty           := zero
| A ⌞succ n⌟ (@push _ n a r) := succ (size A n r)
example : size nat _ (push zero empty) = succ zero := rfl

definition count_down : nat → nat
| zero     := zero
| (succ n) := match count_down n with | zero := succ zero | succ m := zero end
example : count_down (succ (succ (succ zero))) = succ zero := rfl
