import data.nat
open nat

-- An argument that the match leaves open is named.
example (a b : nat) (h : ∀ factor : nat, a = b * factor) : a = b := by rewrite h
example (a b : nat) (h : ∀ {factor : nat}, a = b * factor) : a = b := by rewrite h
example (a b : nat) (h : a ≤ b → a = b) : a = b := by rewrite h

-- With a pattern, the side that fails is the lemma's.
example (a b c : nat) : a * b = c := by rewrite {a * _}add.comm
example (a b c : nat) (h : a = b) : a = c := by rewrite h at missing

structure tidy [class] (A : Type) := (same : ∀ x y : A, x = y)
theorem collapse {A : Type} [t : tidy A] (f : A → A) (x : A) : f (f x) = x := tidy.same (f (f x)) x
example (a : nat) : succ (succ a) = a := by rewrite (collapse succ)
