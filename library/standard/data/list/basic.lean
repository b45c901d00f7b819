/- Lists: appending, reversing, measuring and membership. -/
import data.nat.order
open nat decidable

namespace list
  notation first :: rest := cons first rest
  notation `[` all:(foldr `, ` (first rest, cons first rest) nil `]`) := all

  variables {T : Type} {x y : T}

  theorem cons_ne_nil (x : T) (l : list T) : x :: l ≠ [] := by contradiction
  theorem head_eq_of_cons_eq {k l : list T} (e : x :: k = y :: l) : x = y := by injection e; assumption
  theorem tail_eq_of_cons_eq {k l : list T} (e : x :: k = y :: l) : k = l := by injection e; assumption

  protected definition is_inhabited [instance] (T : Type) : inhabited (list T) := inhabited.mk []

  protected definition has_decidable_eq [instance] [d : decidable_eq T] : Π k l : list T, decidable (k = l)
  | []       []       := inl rfl
  | []       (y :: l) := inr (ne.symm (cons_ne_nil y l))
  | (x :: k) []       := inr (cons_ne_nil x k)
  | (x :: k) (y :: l) :=
    decidable_of_decidable_of_iff (@decidable_and _ _ (d x y) (has_decidable_eq k l))
      (iff.intro (and.rec (congr_arg2 cons)) (λ e, and.intro (head_eq_of_cons_eq e) (tail_eq_of_cons_eq e)))

  /- Appending -/

  definition append : list T → list T → list T
  | []       l := l
  | (x :: k) l := x :: append k l

  notation k ++ l := append k l

  theorem append_nil_left [simp] (l : list T) : [] ++ l = l := rfl
  theorem append_cons [simp] (x : T) (k l : list T) : (x :: k) ++ l = x :: (k ++ l) := rfl

  theorem append_nil_right [simp] : ∀ l : list T, l ++ [] = l
  | []       := rfl
  | (x :: l) := congr_arg (cons x) (append_nil_right l)

  theorem append.assoc [simp] : ∀ j k l : list T, j ++ k ++ l = j ++ (k ++ l)
  | []       k l := rfl
  | (x :: j) k l := congr_arg (cons x) (append.assoc j k l)

  /- Length -/

  definition length : list T → ℕ
  | []       := 0
  | (x :: l) := length l + 1

  theorem length_nil [simp] : length ([] : list T) = 0 := rfl
  theorem length_cons [simp] (x : T) (l : list T) : length (x :: l) = length l + 1 := rfl

  theorem length_append [simp] (k l : list T) : length (k ++ l) = length k + length l :=
  by induction k with x rest ih: simp

  theorem eq_nil_of_length_eq_zero : ∀ {l : list T}, length l = 0 → l = []
  | []       e := rfl
  | (x :: l) e := absurd e (succ_ne_zero (length l))

  /- Reversing -/

  definition reverse : list T → list T
  | []       := []
  | (x :: l) := reverse l ++ [x]

  theorem reverse_nil [simp] : reverse ([] : list T) = [] := rfl
  theorem reverse_cons [simp] (x : T) (l : list T) : reverse (x :: l) = reverse l ++ [x] := rfl

  theorem reverse_append [simp] (k l : list T) : reverse (k ++ l) = reverse l ++ reverse k :=
  by induction k with x rest ih: simp

  theorem reverse_reverse [simp] (l : list T) : reverse (reverse l) = l := by induction l with x rest ih: simp
  theorem length_reverse [simp] (l : list T) : length (reverse l) = length l := by induction l with x rest ih: simp

  /- Taking apart -/

  definition head [i : inhabited T] : list T → T
  | []       := arbitrary T
  | (x :: l) := x

  definition tail : list T → list T
  | []       := []
  | (x :: l) := l

  definition nth : list T → ℕ → option T
  | []       n        := option.none
  | (x :: l) 0        := option.some x
  | (x :: l) (succ n) := nth l n

  definition firstn : ℕ → list T → list T
  | 0        l        := []
  | (succ n) []       := []
  | (succ n) (x :: l) := x :: firstn n l

  definition dropn : ℕ → list T → list T
  | 0        l := l
  | (succ n) l := dropn n (tail l)

  theorem length_tail : ∀ l : list T, length (tail l) = pred (length l)
  | []       := rfl
  | (x :: l) := rfl

  theorem dropn_nil : ∀ n : ℕ, dropn n ([] : list T) = []
  | 0        := rfl
  | (succ n) := dropn_nil n

  theorem firstn_append_dropn : ∀ (n : ℕ) (l : list T), firstn n l ++ dropn n l = l
  | 0        l        := rfl
  | (succ n) []       := dropn_nil n
  | (succ n) (x :: l) := congr_arg (cons x) (firstn_append_dropn n l)

  theorem nth_eq_some : ∀ {l : list T} {n : ℕ}, n < length l → ∃ x, nth l n = option.some x
  | []       n        less := absurd less (not_lt_zero n)
  | (x :: l) 0        less := exists.intro x rfl
  | (x :: l) (succ n) less := @nth_eq_some l n (lt_of_succ_lt_succ less)

  /- Membership -/

  definition mem (x : T) : list T → Prop
  | []       := false
  | (y :: l) := x = y ∨ mem l

  notation x ∈ l := mem x l
  notation x ∉ l := ¬mem x l

  variables {k l : list T}

  theorem not_mem_nil (x : T) : x ∉ [] := id
  theorem mem_cons (x : T) (l : list T) : x ∈ x :: l := or.inl rfl
  theorem mem_cons_of_mem (y : T) (h : x ∈ l) : x ∈ y :: l := or.inr h
  theorem eq_or_mem_of_mem_cons (h : x ∈ y :: l) : x = y ∨ x ∈ l := h
  theorem mem_nil_iff [simp] (x : T) : x ∈ [] ↔ false := iff.rfl
  theorem mem_cons_iff [simp] (x y : T) (l : list T) : x ∈ y :: l ↔ x = y ∨ x ∈ l := iff.rfl

  theorem mem_append_iff [simp] (x : T) (k l : list T) : x ∈ k ++ l ↔ x ∈ k ∨ x ∈ l :=
  by induction k with y rest ih: simp

  theorem mem_reverse_iff (x : T) (l : list T) : x ∈ reverse l ↔ x ∈ l := by induction l with y rest ih: simp

  theorem mem_split : x ∈ l → ∃ before after, l = before ++ (x :: after) :=
  begin
    induction l with y rest ih: intro h,
      {exact false.elim h},
    cases eq_or_mem_of_mem_cons h with here later,
      {existsi [], existsi rest, rewrite here},
      {exact obtain before after e, from ih later,
         exists.intro (y :: before) (exists.intro after (congr_arg (cons y) e))}
  end

  definition decidable_mem [instance] [d : decidable_eq T] (x : T) : Π l : list T, decidable (x ∈ l)
  | []       := decidable_false
  | (y :: l) := @decidable_or _ _ (d x y) (decidable_mem l)

  definition sublist (k l : list T) : Prop := ∀ ⦃x⦄, x ∈ k → x ∈ l

  infix ⊆ := sublist

  theorem sub.refl (l : list T) : l ⊆ l := λ x h, h
  theorem sub.trans {j : list T} (jk : j ⊆ k) (kl : k ⊆ l) : j ⊆ l := λ x h, kl (jk h)
  theorem nil_sub (l : list T) : [] ⊆ l := λ x h, false.elim h
  theorem sub_cons (y : T) (l : list T) : l ⊆ y :: l := λ x h, or.inr h
end list
