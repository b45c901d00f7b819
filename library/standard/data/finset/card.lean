/- The number of elements of a finite set. -/
import .basic data.list.set
open nat

namespace finset
  variables {S T : Type} [d : decidable_eq T] {x : T}
  include d

  definition card (s : finset T) : ℕ :=
  quot.lift_on s (λ l, list.length (list.erase_dup l)) (λ k l same, nat.le_antisymm
    (list.length_erase_dup_le (λ x, iff.mp (same x)))
    (list.length_erase_dup_le (λ x, iff.mpr (same x))))

  theorem card_empty : card (∅ : finset T) = 0 := rfl

  theorem card_insert_of_mem {s : finset T} (old : x ∈ s) : card (insert x s) = card s :=
  congr_arg card (insert_eq_of_mem old)

  theorem card_insert_of_not_mem {s : finset T} : x ∉ s → card (insert x s) = card s + 1 :=
  begin
    induction s using finset.by_lists with l, intro new,
    exact congr_arg list.length (@list.erase_dup_cons_of_not_mem T x d l new)
  end

  theorem card_singleton (x : T) : card '{x} = 1 := card_insert_of_not_mem (not_mem_empty x)

  theorem card_le_card_of_subset {s t : finset T} : s ⊆ t → card s ≤ card t :=
  begin
    induction s using finset.by_lists with k, induction t using finset.by_lists with l,
    exact @list.length_erase_dup_le T d k l
  end

  theorem card_insert_le (x : T) (s : finset T) : card (insert x s) ≤ card s + 1 :=
  if old : x ∈ s then le_succ_of_le (nat.le_of_eq (card_insert_of_mem old))
  else nat.le_of_eq (card_insert_of_not_mem old)

  theorem eq_empty_of_card_eq_zero {s : finset T} : card s = 0 → s = ∅ :=
  begin
    induction s with x rest new ih: intro e,
      {reflexivity},
      {rewrite (card_insert_of_not_mem new) at e, exact absurd e (succ_ne_zero (card rest))}
  end

  theorem card_union_of_disjoint {s t : finset T} : (∀ x, x ∈ s → x ∉ t) → card (s ∪ t) = card s + card t :=
  begin
    induction s with x rest new ih: intro apart,
      {rewrite [empty_union, card_empty, nat.zero_add]},
    have outside : x ∉ rest ∪ t, from mt (iff.mp !mem_union_iff) (not_or new (apart x !mem_insert)),
    rewrite [insert_union, card_insert_of_not_mem outside, card_insert_of_not_mem new,
             ih (λ y h, apart y (subset_insert rest x h)), nat.add_right_comm]
  end

  theorem card_image_le [e : decidable_eq S] (f : T → S) (s : finset T) :
    @card S e (image f s) ≤ card s :=
  begin
    induction s with x rest new ih,
      {exact nat.le_refl 0},
    rewrite [image_insert, card_insert_of_not_mem new],
    exact nat.le_trans !card_insert_le (succ_le_succ ih)
  end

  omit d

  theorem card_upto : ∀ n : ℕ, card (upto n) = n
  | 0        := rfl
  | (succ n) :=
    have new : n ∉ upto n, from mt (iff.mp (mem_upto_iff n n)) (nat.lt_irrefl n),
    eq.trans (card_insert_of_not_mem new) (congr_arg succ (card_upto n))
end finset
