/- Lists whose length is part of their type. -/
import data.list.comb
open nat list subtype

definition tuple [reducible] (T : Type) (n : ℕ) := {l : list T | length l = n}

namespace tuple
  variables {R S T : Type} {k m n : ℕ}

  definition to_list (v : tuple T n) : list T := elt_of v
  definition of_list (l : list T) : tuple T (length l) := tag l rfl

  theorem length_to_list (v : tuple T n) : length (to_list v) = n := has_property v
  protected theorem eq {v w : tuple T n} (e : to_list v = to_list w) : v = w := subtype.eq e

  protected theorem heq {v : tuple T m} {w : tuple T n} (e : to_list v = to_list w) : v == w :=
  have same : m = n, by rewrite [-length_to_list v, e, length_to_list],
  by subst same; exact heq_of_eq (tuple.eq e)

  /- Building and taking apart -/

  definition nil : tuple T 0 := of_list []

  definition cons (x : T) (v : tuple T n) : tuple T (succ n) :=
  tag (x :: to_list v) (congr_arg succ (length_to_list v))

  notation x :: v := cons x v

  definition head : tuple T (succ n) → T
  | (tag []             e) := absurd (eq.symm e) (succ_ne_zero n)
  | (tag (list.cons x l) e) := x

  definition tail (v : tuple T (succ n)) : tuple T n :=
  tag (list.tail (to_list v)) (eq.trans (length_tail (to_list v)) (congr_arg pred (length_to_list v)))

  theorem head_cons (x : T) (v : tuple T n) : head (cons x v) = x := rfl
  theorem tail_cons (x : T) (v : tuple T n) : tail (cons x v) = v := tuple.eq rfl

  theorem eq_nil (v : tuple T 0) : v = nil := tuple.eq (eq_nil_of_length_eq_zero (length_to_list v))

  theorem eta : ∀ v : tuple T (succ n), cons (head v) (tail v) = v
  | (tag []             e) := absurd (eq.symm e) (succ_ne_zero n)
  | (tag (list.cons x l) e) := by reflexivity

  /- The operations of lists, with their lengths -/

  definition append (v : tuple T m) (w : tuple T n) : tuple T (m + n) :=
  tag (to_list v ++ to_list w) (by rewrite [length_append, *length_to_list])

  notation v ++ w := append v w

  definition map (f : S → T) (v : tuple S n) : tuple T n :=
  tag (list.map f (to_list v)) (eq.trans !length_map (length_to_list v))

  definition reverse (v : tuple T n) : tuple T n :=
  tag (list.reverse (to_list v)) (eq.trans !length_reverse (length_to_list v))

  definition replicate (n : ℕ) (x : T) : tuple T n := tag (list.replicate n x) (length_replicate n x)

  theorem map_id (v : tuple T n) : map id v = v := tuple.eq (list.map_id (to_list v))
  theorem reverse_reverse (v : tuple T n) : reverse (reverse v) = v := tuple.eq (list.reverse_reverse (to_list v))

  theorem map_append (f : S → T) (v : tuple S m) (w : tuple S n) : map f (append v w) = append (map f v) (map f w) :=
  tuple.eq (list.map_append f (to_list v) (to_list w))

  theorem append.assoc (u : tuple T k) (v : tuple T m) (w : tuple T n) :
    append (append u v) w == append u (append v w) :=
  tuple.heq (list.append.assoc (to_list u) (to_list v) (to_list w))

  protected definition is_inhabited [instance] [i : inhabited T] : inhabited (tuple T n) :=
  inhabited.mk (replicate n (default T))
end tuple
