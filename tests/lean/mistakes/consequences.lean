-- Each mistake gives one error, whatever uses its result.
open nat

definition wrong_value : ℕ := bool.tt
theorem about_wrong_value : wrong_value = zero := rfl

definition wrong_type : nta := zero
definition uses_wrong_type : ℕ := succ wrong_type

theorem wrong_proof : zero = succ zero := rfl
theorem uses_wrong_proof : succ zero = zero := eq.symm wrong_proof

definition unparsed : ℕ := (zero
definition uses_unparsed : ℕ := succ unparsed

section
  variable (v : nta)
  definition uses_variable : ℕ := succ v
end

structure couple := (first second : nta)
definition uses_pair (p : couple) : ℕ := couple.first p

constant broken : nta
check broken
attribute wrong_type [reducible]

inductive tree := leaf : tree | node : tree → nta → tree
definition uses_tree : tree := tree.leaf
open tree
definition matches_tree : tree → ℕ
| matches_tree leaf := zero
| matches_tree (node t n) := n
definition also_uses_tree : tree := cases_on leaf leaf (λ t n, t)
definition unrelated : ℕ := succ zreo

-- An instance whose value cannot be read is not said to be missing.
structure sized [class] (A : Type) := (size : nat)
definition sized_bool [instance] : sized bool := sized.mk bool (
definition size_of_bool : nat := sized.size bool

-- The `end` of a section or a namespace that was refused closes nothing else.
namespace outer
  section dotted.name
    namespace inner
    end inner
  end dotted.name
end outer
