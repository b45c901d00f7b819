-- Proofs by contradiction, by relations and by substitution.
prelude
import .base
open nat
variables {P : nat → Prop} {a b : Prop} {l m n : nat}

example : succ n = zero → a := by contradiction
example (h : a) (k : not a) : b := by contradiction
example (h : false) : a := begin exfalso, exact h end
example (h : l = m) (k : n = m) : l = n := begin transitivity m, exact h, symmetry, exact k end
example (h : l = m) (k : m = n) : n = l := by substvars
example (Q : m = n → Prop) (h : m = n) (q : Q h) : true := begin subst h, constructor end
example (h : P zero) : Exists P := begin existsi zero, exact h end
example (h : P m) : P (m + zero) := begin change P m, assumption end

-- The universe of `A` is still unknown here, and must not be taken for that of propositions.
inductive subsingleton [class] (A : Type) : Prop := intro : (Π x y : A, x = y) → subsingleton A
definition proofs_agree [instance] (p : Prop) : subsingleton p := subsingleton.intro (λ x y, eq.refl x)
definition some_agrees {A : Type} (x : A) : Π y, x = y → option.some x = option.some y
| y h := begin congruence, exact h end

inductive guarded (P : nat → Prop) := mk : Π n, P n → guarded P
example (h : m = n) (p : P m) (q : P n) : guarded.mk m p = guarded.mk n q := begin congruence, exact h end
