-- Two different things never print alike in one message.
import data.int
open nat int

-- Variables: the innermost keeps its name.
example (a : ℕ) (h : a = 0) : ℕ → true := λ a, begin state, exact trivial end
variable x : ℕ
check let y := x in λ x : ℕ, x + y

-- Constants that a variable or a namespace hides
definition size : ℕ := 0
example (size : ℕ) : _root_.size = size := begin state, exact sorry end
namespace inner
  definition size : ℕ := 1
  check _root_.size + size
end inner

-- A definition of a section, with other arguments than the section's
section
  parameter k : ℕ
  definition shifted : ℕ := k + 1
  check λ j : ℕ, shifted + _root_.shifted j
end

-- Coercions, in a goal and within a mismatch
example (m n : ℕ) (h : m = n) : of_nat m = of_nat n := begin state, exact sorry end
example (m n : ℕ) (h : m = n ∧ 0 + 0 = m) : of_nat m = of_nat n ∧ 0 = m := h

-- Implicit arguments, between the sides of an equation
definition hidden {n : ℕ} : ℕ := n
example : @hidden 1 = @hidden 2 := begin state, exact sorry end

-- Overloaded notation
constants f g : ℕ → ℕ → ℕ
infix ` ⊞ `:65 := f
infix ` ⊞ `:65 := g
example (h : f 1 2 = 0) : g 1 2 = 0 := h

-- Notation that now means something else
section
  local infix ` ⊞ `:65 := nat.add
  check f 1 2
end

-- Levels and binder types
constant tagged.{u} : Prop
example (h : tagged.{1}) : tagged.{2} := h
example (h : ∀ x : ℕ, x = x) : ∀ x : bool, x = x := h
