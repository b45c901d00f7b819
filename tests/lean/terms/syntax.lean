-- The sugar of the term language. Each example checks only if its form expands as it should.
prelude
notation `Prop` := Type.{0}
inductive eq {A : Type} (a : A) : A → Prop := refl : eq a a
infix ` = `:50 := eq
inductive N := | z : N | s : N → N
open N

theorem eq.trans [trans] {A : Type} {a b c : A} (p : a = b) (q : b = c) : a = c := eq.rec p q

section
  variables
  variables {a b c : N} (p : a = b) (q : b = c)

  example : a = c := calc a = b : p
                        ... = c : q

  example : a = c :=
  have a = b, from p,
  then have h : a = c, from eq.trans this q,
  show a = c, from h

  example : a = c := suffices h : b = c, from eq.trans p h, q
  example : c = a → c = b := suppose c = a, eq.trans this p
  example : a = b := using p, p
end

example : (let twice (f : N → N) (n : N) := f (f n), postfix `⁺`:1025 := s in twice s z⁺) = s (s (s z)) :=
eq.refl _

definition apply_both (f : N → N) (infixl ` & `:60 := λ a b : N, f b) : N := z & s z
example : apply_both s = s (s z) := eq.refl _

notation 0 := z
notation `⟪` l:(foldl `;`:0 (e r, e r) z `⟫`:0) := l
example : ⟪s; s⟫ = s (s 0) := eq.refl _
example : ⟪⟫ = 0 := eq.refl _

definition «an odd name» := s
example : «an odd name» = s := eq.refl _
