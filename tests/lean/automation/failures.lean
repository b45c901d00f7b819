-- Automation gives up on what is false or loops, and rejects lemmas that it cannot use.
open nat
constants (f g : nat → nat) (p : nat → Prop)

example (h : ∀ n, f n = g (succ n)) (k : ∀ n, g n = f (succ n)) : p (f 0) := by simp
example (h : ∀ n, f n = f (f (succ n))) : p (f 0) := by inst_simp
example (h : f = λ n, g (succ n)) (k : g = λ n, f (succ n)) : p (f 0) := by inst_simp
example (A B : Prop) : A ∨ B → A := by blast
example (m n : nat) (h : m = succ n) : f m = f n := by rec_simp
example : true := by with_options [blast.strategy "guess"] blast

axiom shifted (a b : nat) : a = b → f (succ a) = f (succ b)
attribute shifted [congr]
axiom bare (a : nat) : a = a
attribute bare [forward]
axiom unproved (a : nat) : f a = a
attribute unproved [defeq]
axiom loose (a b : nat) : f a = b
attribute loose [simp]
axiom hinted (a : nat) : p (: a :)
