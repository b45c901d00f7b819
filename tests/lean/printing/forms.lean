-- What is printed is read back as it was: no two tokens run together, and brackets stand where they must.
import data.int data.list data.set
open nat int list set function

variables (i j : ℤ) (s : set ℕ) (f g : ℕ → ℕ)
check -(-i)
check i - (j - i) * -(i + j)
check {x ∈ s | x > 0} ∪ {x | ∃ y, x = y + y}
check (λ x, x) ∘ f ∘ (g ∘ g)
check "say \"hi\"\n"
check nil
check let next := λ n : ℕ, n + 1, two := next 1 in next two
check ∀ n, n ∈ s → ∃ k : ℕ, n = k

structure point := (x y : ℕ)
print point
print option
print and.swap

definition double (n : ℕ) : ℕ := have half : ℕ, from n, show ℕ, from half + n
print double

set_option pp.binder_types true
check {x | ∀ {y z : ℕ}, x = y + z}
set_option pp.implicit true
check length [i]
set_option pp.purify_locals false
example (a : ℕ) (h : a = 0) : ℕ → true := λ a, begin state, exact trivial end
set_option pp.purify_metavars false
check (_ : ℕ)
set_option pp.all true
check λ (A : Type) (a : A), @nil A
