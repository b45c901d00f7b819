-- Backtracking, focusing, and tactics that users define.
prelude
import .base
open nat
variables {a b c : Prop}

-- A failure after `constructor` goes back for the next constructor.
example (h : b) : or a b := by constructor; assumption
example (h : b) : or a b := begin discard constructor once, exact h end
example (h : a) : and a (and a a) := by repeat (split | assumption)
example (h : a) (k : b) : and a b := by split; all_goals assumption
example (h : a) (k : b) : and a b := begin split, rotate_left once, exact k, exact h end
example (h : a) (k : b) : and a b := begin split, focus_at (exact k; now) once, exact h end
example (h : a) : a := by (try_for (repeat id) (num.pos (pos_num.bit0 pos_num.one)) | exact h)

namespace tactic
  definition times (n : nat) (t : tactic) : tactic := nat.rec id (λ m rest, and_then t rest) n
  definition exact_all : expr_list → tactic
  | exact_all expr_list.nil           := now
  | exact_all (expr_list.cons e rest) := and_then (exact e) (exact_all rest)
  definition search : tactic := fixpoint (λ again, or_else assumption (and_then (constructor option.none) again))
end tactic
definition flip_with {A : Type} {x y : A} (h : x = y) : tactic := tactic.and_then tactic.symmetry (tactic.exact h)

example (h : a) : and a a := begin split, times (succ (succ zero)) exact h end
example (x y : nat) (h : x = y) : y = x := by flip_with h
example (h : a) (k : b) : and a b := begin split, exact_all [h, k] end
example (h : c) : or a (or b c) := by search

definition wrapped (p : Prop) := p
example (h : wrapped a) : a := by with_attributes wrapped [reducible] assumption
