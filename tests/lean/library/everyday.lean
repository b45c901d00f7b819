-- The shipped library, used as Lean 2's introductory books use theirs.
import standard algebra.ordered_ring logic.eq data.rat data.encodable data.examples.vector
open algebra nat

example {R : Type} [s : ordered_ring R] (a b c : R) (h : a < b) (pos : 0 < c) : c * a < c * b :=
mul_lt_mul_of_pos_left h pos

example (a b : ℕ) (ha : a > 0) (hb : b > 0) : a * b > 0 := mul_pos ha hb
example (a : ℤ) : abs a * abs a = a * a := abs_mul_abs_self a
example (a b c : ℕ) (h : a = b) : a + c = b + c := congr2 add add rfl h rfl

example : even 4 ∧ odd (3 ^ 2) := dec_trivial
example (n : ℕ) (h : even (n ^ 2)) : ∃ k, n = 2 * k := exists_of_even (even_of_even_pow h)

example : (12 : ℕ) * 13 + 7 = 163 := by norm_num
example : (3 - 17 : ℤ) * -5 + -71 = -1 := by norm_num
example : (1 / 2 + 1 / 3 : ℚ) * 12 - 3 / 4 = 37 / 4 := by norm_num
example : (2 / 3 : ℚ) / (-4 / 9) = -3 / 2 := by norm_num
example (x y : ℚ) (h : y ≠ 0) : x / y * y = x := div_mul_cancel x h
example : (1 / 3 : ℚ) < 1 / 2 := dec_trivial

example (T : Type) (h : nonempty T) : ∃ x : T, true := classical.exists_true_of_nonempty h
example : inhabited (ℕ → bool) := _

section
  open encodable
  example : decode (list (ℕ × ℕ)) (encode (list.cons (prod.mk 1 0 : ℕ × ℕ) list.nil)) ≠ option.none :=
  by rewrite encodek; contradiction

  definition root (n : ℕ) (h : ∃ k, k * k = n) : ℕ := choose h
end

section
  open set
  variables {T : Type} (s t : set T) (f : ℕ → set T)

  example (h : ∀₀ x ∈ s, x ∈ t) : s ⊆ t := h
  example : {x ∈ s | x ∈ t} ⊆ s ∪ t := λ x h, mem_unionl (and.left h)
  example : -(⋃ i, f i) = ⋂ i, -f i := compl_Union f
end

section
  open vector
  example : reverse (map succ [1, 2]) = [3, 2] := rfl
end
