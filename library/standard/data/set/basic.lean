/- Sets as predicates. Two with the same members are equal, by extensionality. -/
import logic.connectives algebra.priority

definition set (T : Type) := T → Prop

namespace set
  variables {T : Type} {x y : T}

  definition mem (x : T) (s : set T) : Prop := s x
  definition subset (s t : set T) : Prop := ∀ ⦃x⦄, mem x s → mem x t
  definition superset (s t : set T) : Prop := subset t s
  definition strict_subset (s t : set T) : Prop := subset s t ∧ s ≠ t

  infix ∈ := mem
  notation x ∉ s := ¬mem x s
  infix ⊆ := subset
  infix ⊇ := superset
  infix ` ⊂ `:50 := strict_subset

  abbreviation bounded_forall (s : set T) (P : T → Prop) : Prop := ∀ ⦃x⦄, x ∈ s → P x
  abbreviation bounded_exists (s : set T) (P : T → Prop) : Prop := ∃ x, x ∈ s ∧ P x

  notation `forallb` binders ` ∈ ` s `, ` body:(scoped:1 P, P) := bounded_forall s body
  notation `∀₀` binders ` ∈ ` s `, ` body:(scoped:1 P, P) := bounded_forall s body
  notation `existsb` binders ` ∈ ` s `, ` body:(scoped:1 P, P) := bounded_exists s body
  notation `∃₀` binders ` ∈ ` s `, ` body:(scoped:1 P, P) := bounded_exists s body

  theorem bounded_exists.intro {P : T → Prop} {s : set T} {x : T} (member : x ∈ s) (h : P x) : ∃₀ y ∈ s, P y :=
  exists.intro x (and.intro member h)

  theorem ext {s t : set T} (same : ∀ x, x ∈ s ↔ x ∈ t) : s = t := funext (λ x, propext (same x))

  theorem subset.refl [refl] (s : set T) : s ⊆ s := λ x h, h
  theorem subset.trans [trans] {r s t : set T} (rs : r ⊆ s) (st : s ⊆ t) : r ⊆ t := λ x h, st (rs h)

  theorem subset.antisymm {s t : set T} (st : s ⊆ t) (ts : t ⊆ s) : s = t :=
  ext (λ x, iff.intro (@st x) (@ts x))

  theorem eq_of_subset_of_subset {s t : set T} (st : s ⊆ t) (ts : t ⊆ s) : s = t := subset.antisymm st ts
  theorem mem_of_subset_of_mem {s t : set T} {x : T} (st : s ⊆ t) (h : x ∈ s) : x ∈ t := st h
  theorem strict_subset.irrefl (s : set T) : ¬s ⊂ s := λ h, and.right h rfl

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
  notation `{` binder ` ∈ ` s ` | ` body:(scoped:1 P, sep P s) `}` := body
  notation `'{`:max all:(foldr `, ` (first rest, insert first rest) ∅) `}`:0 := all
  infix ∪ := union
  infix ∩ := inter
  prefix - := compl
  infix ` \ `:70 := diff
  prefix `𝒫`:100 := powerset
  prefix `⋃₀`:110 := sUnion
  prefix `⋂₀`:110 := sInter

  /- Membership -/

  section
    variables {s t : set T}

    theorem not_mem_empty (x : T) : x ∉ (∅ : set T) := id
    theorem mem_univ (x : T) : x ∈ (univ : set T) := trivial
    theorem mem_union_left (t : set T) (h : x ∈ s) : x ∈ s ∪ t := or.inl h
    theorem mem_union_right (s : set T) (h : x ∈ t) : x ∈ s ∪ t := or.inr h
    theorem mem_unionl (h : x ∈ s) : x ∈ s ∪ t := or.inl h
    theorem mem_unionr (h : x ∈ t) : x ∈ s ∪ t := or.inr h
    theorem mem_or_mem_of_mem_union (h : x ∈ s ∪ t) : x ∈ s ∨ x ∈ t := h

    theorem mem_union.elim {goal : Prop} (h : x ∈ s ∪ t) (left : x ∈ s → goal) (right : x ∈ t → goal) : goal :=
    or.elim h left right

    theorem mem_inter (hs : x ∈ s) (ht : x ∈ t) : x ∈ s ∩ t := and.intro hs ht
    theorem mem_of_mem_inter_left (h : x ∈ s ∩ t) : x ∈ s := and.left h
    theorem mem_of_mem_inter_right (h : x ∈ s ∩ t) : x ∈ t := and.right h

    theorem mem_insert (x : T) (s : set T) : x ∈ insert x s := or.inl rfl
    theorem mem_insert_of_mem (y : T) (h : x ∈ s) : x ∈ insert y s := or.inr h
    theorem eq_or_mem_of_mem_insert (h : x ∈ insert y s) : x = y ∨ x ∈ s := h
    theorem mem_of_mem_insert_of_ne (h : x ∈ insert y s) (differ : x ≠ y) : x ∈ s := or.resolve_left h differ
    theorem mem_singleton (x : T) : x ∈ '{x} := or.inl rfl
    theorem mem_singleton_of_eq (e : x = y) : x ∈ '{y} := or.inl e
    theorem eq_of_mem_singleton (h : x ∈ '{y}) : x = y := or.resolve_right h id
  end

  section
    variables {s t : set T} {P : T → Prop} {z : T}

    theorem mem_sep (member : z ∈ s) (h : P z) : z ∈ {x ∈ s | P x} := and.intro member h
    theorem mem_sep_iff : z ∈ {x ∈ s | P x} ↔ z ∈ s ∧ P z := iff.rfl
    theorem mem_compl (h : z ∉ s) : z ∈ -s := h
    theorem not_mem_of_mem_compl (h : z ∈ -s) : z ∉ s := h
    theorem mem_diff (hs : z ∈ s) (ht : z ∉ t) : z ∈ s \ t := and.intro hs ht
    theorem mem_of_mem_diff (h : z ∈ s \ t) : z ∈ s := and.left h
    theorem not_mem_of_mem_diff (h : z ∈ s \ t) : z ∉ t := and.right h
    theorem mem_powerset (st : s ⊆ t) : s ∈ 𝒫 t := st
    theorem subset_of_mem_powerset (h : s ∈ 𝒫 t) : s ⊆ t := h

    theorem eq_empty_of_forall_not_mem (none : ∀ x, x ∉ s) : s = ∅ := ext (λ x, iff_false_intro (none x))
    theorem eq_empty_of_subset_empty (h : s ⊆ ∅) : s = ∅ := eq_empty_of_forall_not_mem (λ x, @h x)
    theorem eq_univ_of_forall (all : ∀ x, x ∈ s) : s = univ := ext (λ x, iff_true_intro (all x))
    theorem eq_univ_of_univ_subset (h : univ ⊆ s) : s = univ := eq_univ_of_forall (λ x, @h x trivial)
    theorem ne_empty_of_mem (h : z ∈ s) : s ≠ ∅ := λ e, not_mem_empty z (eq.subst e h)
  end

  variables (r s t : set T)

  theorem mem_empty_eq (x : T) : (x ∈ (∅ : set T)) = false := rfl
  theorem mem_univ_iff (x : T) : x ∈ (univ : set T) ↔ true := iff.rfl
  theorem mem_union_iff (x : T) (s t : set T) : x ∈ s ∪ t ↔ x ∈ s ∨ x ∈ t := iff.rfl
  theorem mem_union_eq (x : T) (s t : set T) : (x ∈ s ∪ t) = (x ∈ s ∨ x ∈ t) := rfl
  theorem mem_inter_iff (x : T) (s t : set T) : x ∈ s ∩ t ↔ x ∈ s ∧ x ∈ t := iff.rfl
  theorem mem_inter_eq (x : T) (s t : set T) : (x ∈ s ∩ t) = (x ∈ s ∧ x ∈ t) := rfl
  theorem mem_compl_iff (x : T) : x ∈ -s ↔ x ∉ s := iff.rfl
  theorem mem_diff_iff (x : T) : x ∈ s \ t ↔ x ∈ s ∧ x ∉ t := iff.rfl
  theorem mem_powerset_iff : s ∈ 𝒫 t ↔ s ⊆ t := iff.rfl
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
  theorem sep_subset (P : T → Prop) : {x ∈ s | P x} ⊆ s := λ x, and.left

  theorem inter_subset_inter_left {s t : set T} (r : set T) (st : s ⊆ t) : r ∩ s ⊆ r ∩ t := λ x, and.imp_right (@st x)
  theorem inter_subset_inter_right {s t : set T} (r : set T) (st : s ⊆ t) : s ∩ r ⊆ t ∩ r := λ x, and.imp_left (@st x)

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
  theorem union_left_comm : r ∪ (s ∪ t) = s ∪ (r ∪ t) := ext (λ x, or.left_comm)
  theorem union_right_comm : r ∪ s ∪ t = r ∪ t ∪ s := ext (λ x, or.right_comm)
  theorem insert_eq (x : T) (s : set T) : insert x s = '{x} ∪ s := ext (λ y, or_congr (iff.symm !or_false) iff.rfl)
  theorem insert.comm (x y : T) (s : set T) : insert x (insert y s) = insert y (insert x s) := ext (λ z, or.left_comm)

  theorem inter_self : s ∩ s = s := ext (λ x, !and_self)
  theorem inter_empty : s ∩ ∅ = ∅ := ext (λ x, !and_false)
  theorem inter_univ : s ∩ univ = s := ext (λ x, !and_true)
  theorem inter_comm : s ∩ t = t ∩ s := ext (λ x, and.comm)
  theorem inter_assoc : r ∩ s ∩ t = r ∩ (s ∩ t) := ext (λ x, and.assoc)
  theorem inter_left_comm : r ∩ (s ∩ t) = s ∩ (r ∩ t) := ext (λ x, and.left_comm)
  theorem inter_right_comm : r ∩ s ∩ t = r ∩ t ∩ s := ext (λ x, and.right_comm)
  theorem empty_inter : ∅ ∩ s = ∅ := ext (λ x, !false_and)
  theorem univ_inter : univ ∩ s = s := ext (λ x, !true_and)

  theorem inter_distrib_left : r ∩ (s ∪ t) = (r ∩ s) ∪ (r ∩ t) := ext (λ x, !and.left_distrib)
  theorem union_distrib_left : r ∪ (s ∩ t) = (r ∪ s) ∩ (r ∪ t) := ext (λ x, !or.left_distrib)
  theorem inter_distrib_right : (r ∪ s) ∩ t = (r ∩ t) ∪ (s ∩ t) := ext (λ x, !and.right_distrib)
  theorem union_distrib_right : (r ∩ s) ∪ t = (r ∪ t) ∩ (s ∪ t) := ext (λ x, !or.right_distrib)

  theorem inter_compl_self : s ∩ compl s = ∅ := ext (λ x, !and_not_self)
  theorem compl_union : compl (s ∪ t) = compl s ∩ compl t := ext (λ x, not_or_iff_not_and_not)
  theorem compl_inter_self : -s ∩ s = ∅ := eq.trans !inter_comm (inter_compl_self s)
  theorem compl_empty : -(∅ : set T) = univ := ext (λ x, not_false_iff)
  theorem compl_univ : -(univ : set T) = ∅ := ext (λ x, not_true)
  theorem diff_eq : s \ t = s ∩ -t := rfl
  theorem compl_eq_univ_diff : -s = univ \ s := eq.symm (univ_inter (-s))

  /- These need the excluded middle. -/

  theorem union_compl_self : s ∪ compl s = univ := ext (λ x, iff_true_intro (classical.em (x ∈ s)))
  theorem compl_compl : compl (compl s) = s := ext (λ x, iff.intro classical.by_contradiction not_not_intro)
  theorem compl_union_self : -s ∪ s = univ := eq.trans !union_comm (union_compl_self s)

  theorem compl_inter : -(s ∩ t) = -s ∪ -t := by rewrite [-compl_compl (-s ∪ -t), compl_union, *compl_compl]
  theorem union_eq_compl_compl_inter_compl : s ∪ t = -(-s ∩ -t) := by rewrite [-compl_union, compl_compl]
  theorem inter_eq_compl_compl_union_compl : s ∩ t = -(-s ∪ -t) := by rewrite [-compl_inter, compl_compl]

  theorem exists_mem_of_ne_empty {s : set T} (h : s ≠ ∅) : ∃ x, x ∈ s :=
  classical.by_contradiction (λ none, h (eq_empty_of_forall_not_mem (λ x member, none (exists.intro x member))))
end set
