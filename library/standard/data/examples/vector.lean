/- Lists of a given length, as an inductive family. `data.tuple` has them as a subtype. -/
import data.list.comb data.fin
open nat prod

inductive vector (T : Type) : ℕ → Type :=
| nil {} : vector T 0
| cons   : Π {n}, T → vector T n → vector T (succ n)

namespace vector
  notation x :: v := cons x v
  notation `[` all:(foldr `, ` (first rest, cons first rest) nil `]`) := all

  variables {R S T : Type}

  /- Taking apart -/

  definition head : Π {n : ℕ}, vector T (succ n) → T
  | n (x :: v) := x

  definition tail : Π {n : ℕ}, vector T (succ n) → vector T n
  | n (x :: v) := v

  definition last : Π {n : ℕ}, vector T (succ n) → T
  | 0        v := head v
  | (succ n) v := last (tail v)

  definition nth : Π {n : ℕ}, vector T n → fin n → T
  | 0        v i                      := @fin.elim0 (λ j, T) i
  | (succ n) v (fin.mk 0 less)        := head v
  | (succ n) v (fin.mk (succ i) less) := nth (tail v) (fin.mk_pred i less)

  theorem vector0_eq_nil : ∀ v : vector T 0, v = []
  | [] := rfl

  theorem eta : ∀ {n : ℕ} (v : vector T (succ n)), head v :: tail v = v
  | n (x :: v) := rfl

  theorem head_cons {n : ℕ} (x : T) (v : vector T n) : head (x :: v) = x := rfl
  theorem tail_cons {n : ℕ} (x : T) (v : vector T n) : tail (x :: v) = v := rfl
  theorem last_singleton (x : T) : last [x] = x := rfl
  theorem last_cons {n : ℕ} (x : T) (v : vector T (succ n)) : last (x :: v) = last v := rfl

  /- Building -/

  definition const : Π n : ℕ, T → vector T n
  | 0        x := []
  | (succ n) x := x :: const n x

  definition tabulate : Π {n : ℕ}, (fin n → T) → vector T n
  | 0        f := []
  | (succ n) f := f (fin.mk 0 (succ_pos n)) :: tabulate (λ i, f (fin.succ i))

  definition append : Π {m n : ℕ}, vector T m → vector T n → vector T (m ⊕ n)
  | 0        n v w := w
  | (succ m) n v w := head v :: append (tail v) w

  definition concat : Π {n : ℕ}, vector T n → T → vector T (succ n)
  | 0        v y := [y]
  | (succ n) v y := head v :: concat (tail v) y

  definition reverse : Π {n : ℕ}, vector T n → vector T n
  | 0        v := []
  | (succ n) v := concat (reverse (tail v)) (head v)

  protected definition is_inhabited [instance] [i : inhabited T] (n : ℕ) : inhabited (vector T n) :=
  inhabited.mk (const n (default T))

  theorem head_const (n : ℕ) (x : T) : head (const (succ n) x) = x := rfl
  theorem last_const (n : ℕ) (x : T) : last (const (succ n) x) = x := by induction n with k ih; reflexivity; exact ih
  theorem append_nil_left {n : ℕ} (v : vector T n) : append [] v = v := rfl
  theorem append_cons {m n : ℕ} (x : T) (v : vector T m) (w : vector T n) : append (x :: v) w = x :: append v w := rfl
  theorem concat_nil (y : T) : concat [] y = [y] := rfl
  theorem concat_cons {n : ℕ} (x : T) (v : vector T n) (y : T) : concat (x :: v) y = x :: concat v y := rfl

  theorem last_concat {n : ℕ} (v : vector T n) (y : T) : last (concat v y) = y :=
  by induction v with k x rest ih; reflexivity; exact ih

  theorem reverse_concat {n : ℕ} (v : vector T n) (y : T) : reverse (concat v y) = y :: reverse v :=
  by induction v with k x rest ih; reflexivity; exact congr_arg (λ w, concat w x) ih

  theorem reverse_reverse {n : ℕ} (v : vector T n) : reverse (reverse v) = v :=
  by induction v with k x rest ih; reflexivity; exact eq.trans (reverse_concat (reverse rest) x) (congr_arg (cons x) ih)

  /- Entry by entry -/

  definition map (f : S → T) : Π {n : ℕ}, vector S n → vector T n
  | 0        v := []
  | (succ n) v := f (head v) :: map (tail v)

  definition map2 (f : R → S → T) : Π {n : ℕ}, vector R n → vector S n → vector T n
  | 0        v w := []
  | (succ n) v w := f (head v) (head w) :: map2 (tail v) (tail w)

  definition zip {n : ℕ} (v : vector S n) (w : vector T n) : vector (S × T) n := map2 prod.mk v w
  definition unzip {n : ℕ} (v : vector (S × T) n) : vector S n × vector T n := (map pr1 v, map pr2 v)

  theorem map_nil (f : S → T) : map f [] = [] := rfl
  theorem map_cons {n : ℕ} (f : S → T) (x : S) (v : vector S n) : map f (x :: v) = f x :: map f v := rfl

  theorem map_id {n : ℕ} (v : vector T n) : map id v = v :=
  by induction v with k x rest ih; reflexivity; exact congr_arg (cons x) ih

  theorem map_map (g : S → T) (f : R → S) {n : ℕ} (v : vector R n) : map g (map f v) = map (λ x, g (f x)) v :=
  by induction v with k x rest ih; reflexivity; exact congr_arg (cons (g (f x))) ih

  theorem map_append (f : S → T) {m n : ℕ} (v : vector S m) (w : vector S n) :
    map f (append v w) = append (map f v) (map f w) :=
  by induction v with k x rest ih; reflexivity; exact congr_arg (cons (f x)) ih

  theorem zip_unzip {n : ℕ} (v : vector (S × T) n) : zip (pr1 (unzip v)) (pr2 (unzip v)) = v :=
  by induction v with k x rest ih; reflexivity; cases x with a b; exact congr_arg (cons (a, b)) ih

  /- Lists -/

  definition to_list : Π {n : ℕ}, vector T n → list T
  | 0        v := list.nil
  | (succ n) v := list.cons (head v) (to_list (tail v))

  definition of_list : Π l : list T, vector T (list.length l)
  | list.nil        := []
  | (list.cons x l) := x :: of_list l

  theorem to_list_of_list (l : list T) : to_list (of_list l) = l :=
  by induction l with x rest ih; reflexivity; exact congr_arg (list.cons x) ih

  theorem length_to_list {n : ℕ} (v : vector T n) : list.length (to_list v) = n :=
  by induction v with k x rest ih; reflexivity; exact congr_arg succ ih
end vector
