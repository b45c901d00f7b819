/- A finite set as a set. -/
import .card data.set.function

namespace finset
  variables {S T : Type}

  definition to_set [coercion] (s : finset T) : set T := λ x, x ∈ s

  abbreviation ts := @to_set

  theorem mem_eq_mem_to_set (x : T) (s : finset T) : (x ∈ s) = set.mem x (ts s) := rfl
  theorem subset_eq_to_set_subset (s t : finset T) : (s ⊆ t) = set.subset (ts s) (ts t) := rfl

  theorem to_set.inj {s t : finset T} (e : ts s = ts t) : s = t := ext (λ x, iff.of_eq (congr_fun e x))

  theorem to_set_empty : ts (∅ : finset T) = set.empty := rfl

  theorem to_set_insert (y : T) (s : finset T) : ts (insert y s) = set.insert y (ts s) :=
  set.ext (λ x, mem_insert_iff x y s)

  theorem to_set_union (s t : finset T) : ts (s ∪ t) = set.union (ts s) (ts t) :=
  set.ext (λ x, mem_union_iff x s t)

  theorem to_set_inter [d : decidable_eq T] (s t : finset T) : ts (s ∩ t) = set.inter (ts s) (ts t) :=
  set.ext (λ x, mem_inter_iff x s t)

  theorem to_set_image (f : S → T) (s : finset S) : ts (image f s) = set.image f (ts s) :=
  set.ext (mem_image_iff f s)
end finset
