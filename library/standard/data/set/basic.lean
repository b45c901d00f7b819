/- Sets as predicates. Two with the same members are equal, by extensionality. -/
import logic.connectives

definition set (T : Type) := T → Prop

namespace set
  variables {T : Type} {x y : T}

  definition mem (x : T) (s : set T) : Prop := s x
  definition subset (s t : set T) : Prop := ∀ ⦃x⦄, mem x s → mem x t

  infix ∈ := mem
  notation x ∉ s := ¬mem x s
  infix ⊆ := subset
  notation [parsing_only] s ⊇ t := subset t s

  theorem ext {s t : set T} (same : ∀ x, x ∈ s ↔ x ∈ t) : s = t := funext (λ x, propext (same x))

  theorem subset.refl [refl] (s : set T) : s ⊆ s := λ x h, h
  theorem subset.trans [trans] {r s t : set T} (rs : r ⊆ s) (st : s ⊆ t) : r ⊆ t := λ x h, st (rs h)

  theorem subset.antisymm {s t : set T} (st : s ⊆ t) (ts : t ⊆ s) : s = t :=
  ext (λ x, iff.intro (@st x) (@ts x))

  /- The operations -/

  definition set_of (P : T → Prop) : set T := P
  definition empty : set T := λ x, false
  definition univ : set T := λ x, true
  definition insert (y : T) (s : set T) : set T := λ x, x = y ∨ x ∈ s
  definition union (s t : set T) : set T := λ x, x ∈ s ∨ x ∈ t
  definition inter (s t : set T) : set T := λ x, x ∈ s ∧ x ∈ t
  definition compl (s : set T) : set T := λ x, x ∉ s
  definition diff (s t : set T) : set T := inter s (compl t)
  definition sep (P : T → Prop) (s : set T) : set T := inter s P
  definition powerset (s : set T) : set (set T) := λ t, t ⊆ s
  definition sUnion (family : set (set T)) : set T := λ x, ∃ s, s ∈ family ∧ x ∈ s
  definition sInter (family : set (set T)) : set T := λ x, ∀ s, s ∈ family → x ∈ s

  notation `∅` := empty
  notation `{` binder ` | ` body:(scoped:1 P, set_of P) `}` := body
  notation `'{`:max all:(foldr `, ` (first rest, insert first rest) ∅) `}`:0 := all
  infix ∪ := union
  infix ∩ := inter
  prefix - := compl
  infix ` \ `:70 := diff
  prefix `𝒫`:100 := powerset
  prefix `⋃₀`:110 := sUnion
  prefix `⋂₀`:110 := sInter

  variables (r s t : set T)

  theorem not_mem_empty (x : T) : x ∉ (∅ : set T) := id
  theorem mem_univ (x : T) : x ∈ (univ : set T) := trivial
  theorem mem_insert (x : T) (s : set T) : x ∈ insert x s := or.inl rfl
  theorem mem_singleton_iff (x y : T) : x ∈ '{y} ↔ x = y := or_false (x = y)

  /- Inclusions -/

  theorem empty_subset : ∅ ⊆ s := λ x, false.elim
  theorem subset_univ : s ⊆ univ := λ x h, trivial
  theorem subset_insert (y : T) (s : set T) : s ⊆ insert y s := λ x, or.inr
  theorem subset_union_left : s ⊆ s ∪ t := λ x, or.inl
  theorem subset_union_right : t ⊆ s ∪ t := λ x, or.inr
  theorem inter_subset_left : s ∩ t ⊆ s := λ x, and.left
  theorem inter_subset_right : s ∩ t ⊆ t := λ x, and.right
  theorem diff_subset : s \ t ⊆ s := λ x, and.left

  theorem union_subset {r s t : set T} (rt : r ⊆ t) (st : s ⊆ t) : r ∪ s ⊆ t := λ x h, or.elim h (@rt x) (@st x)
  theorem subset_inter {r s t : set T} (rs : r ⊆ s) (rt : r ⊆ t) : r ⊆ s ∩ t := λ x h, and.intro (rs h) (rt h)

  theorem subset_sUnion {family : set (set T)} {s : set T} (member : s ∈ family) : s ⊆ ⋃₀ family :=
  λ x h, exists.intro s (and.intro member h)

  theorem sInter_subset {family : set (set T)} {s : set T} (member : s ∈ family) : ⋂₀ family ⊆ s :=
  λ x h, h s member

  /- Each equation is a law of the connectives. -/

  theorem union_self : s ∪ s = s := ext (λ x, !or_self)
  theorem union_empty : s ∪ ∅ = s := ext (λ x, !or_false)
  theorem empty_union : ∅ ∪ s = s := ext (λ x, !false_or)
  theorem union_comm : s ∪ t = t ∪ s := ext (λ x, or.comm)
  theorem union_assoc : r ∪ s ∪ t = r ∪ (s ∪ t) := ext (λ x, or.assoc)

  theorem inter_self : s ∩ s = s := ext (λ x, !and_self)
  theorem inter_empty : s ∩ ∅ = ∅ := ext (λ x, !and_false)
  theorem inter_univ : s ∩ univ = s := ext (λ x, !and_true)
  theorem inter_comm : s ∩ t = t ∩ s := ext (λ x, and.comm)
  theorem inter_assoc : r ∩ s ∩ t = r ∩ (s ∩ t) := ext (λ x, and.assoc)

  theorem inter_distrib_left : r ∩ (s ∪ t) = (r ∩ s) ∪ (r ∩ t) := ext (λ x, !and.left_distrib)
  theorem union_distrib_left : r ∪ (s ∩ t) = (r ∪ s) ∩ (r ∪ t) := ext (λ x, !or.left_distrib)

  theorem inter_compl_self : s ∩ compl s = ∅ := ext (λ x, !and_not_self)
  theorem compl_union : compl (s ∪ t) = compl s ∩ compl t := ext (λ x, not_or_iff_not_and_not)

  /- These two need the excluded middle. -/

  theorem union_compl_self : s ∪ compl s = univ := ext (λ x, iff_true_intro (classical.em (x ∈ s)))
  theorem compl_compl : compl (compl s) = s := ext (λ x, iff.intro classical.by_contradiction not_not_intro)
end set
