/- Unions and intersections of families of sets. -/
import .basic

namespace set
  variables {T I : Type}

  definition Union (f : I → set T) : set T := λ x, ∃ i, x ∈ f i
  definition Inter (f : I → set T) : set T := λ x, ∀ i, x ∈ f i
  definition bUnion (s : set I) (f : I → set T) : set T := λ x, ∃₀ i ∈ s, x ∈ f i
  definition bInter (s : set I) (f : I → set T) : set T := λ x, ∀₀ i ∈ s, x ∈ f i

  notation `⋃` binders `, ` body:(scoped f, Union f) := body
  notation `⋂` binders `, ` body:(scoped f, Inter f) := body
  notation `⋃` binders ` ∈ ` s `, ` body:(scoped f, bUnion s f) := body
  notation `⋂` binders ` ∈ ` s `, ` body:(scoped f, bInter s f) := body

  theorem Union_subset {f : I → set T} {s : set T} (all : ∀ i, f i ⊆ s) : (⋃ i, f i) ⊆ s :=
  λ x h, exists.elim h (λ i, @all i x)

  theorem subset_Inter {f : I → set T} {s : set T} (all : ∀ i, s ⊆ f i) : s ⊆ ⋂ i, f i := λ x h i, @all i x h

  theorem compl_Union (f : I → set T) : -(⋃ i, f i) = ⋂ i, -f i :=
  ext (λ x, iff.intro (λ none i h, none (exists.intro i h)) (λ all some, exists.elim some all))

  theorem compl_Inter (f : I → set T) : -(⋂ i, f i) = ⋃ i, -f i :=
  have (λ i, -(-f i)) = f, from funext (λ i, compl_compl (f i)),
  by rewrite [-compl_compl (⋃ i, -f i), compl_Union, this]

  theorem inter_distrib_Union_left (f : I → set T) (s : set T) : s ∩ (⋃ i, f i) = ⋃ i, s ∩ f i :=
  ext (λ x, iff.intro
    (λ h, exists_imp_exists (λ i, and.intro (and.left h)) (and.right h))
    (λ h, exists.elim h (λ i, and.imp_right (exists.intro i))))

  theorem mem_bUnion {s : set I} {f : I → set T} {i : I} {x : T} (hi : i ∈ s) (h : x ∈ f i) : x ∈ ⋃ j ∈ s, f j :=
  exists.intro i (and.intro hi h)

  theorem mem_bInter {s : set I} {f : I → set T} {x : T} (all : ∀₀ i ∈ s, x ∈ f i) : x ∈ ⋂ i ∈ s, f i := all

  theorem mem_sUnion {x : T} {s : set T} {family : set (set T)} (h : x ∈ s) (member : s ∈ family) : x ∈ ⋃₀ family :=
  subset_sUnion member h

  theorem mem_sInter {x : T} {s : set T} {family : set (set T)} (all : ∀₀ t ∈ family, x ∈ t) : x ∈ ⋂₀ family :=
  λ t, @all t

  theorem subset_sUnion_of_mem {family : set (set T)} {s : set T} (member : s ∈ family) : s ⊆ ⋃₀ family :=
  subset_sUnion member

  theorem sInter_subset_of_mem {family : set (set T)} {s : set T} (member : s ∈ family) : ⋂₀ family ⊆ s :=
  sInter_subset member

  theorem sUnion_empty : ⋃₀ ∅ = (∅ : set T) := eq_empty_of_forall_not_mem (λ x h, exists.elim h (λ s, and.left))
  theorem sInter_empty : ⋂₀ ∅ = (univ : set T) := eq_univ_of_forall (λ x s, false.elim)
end set
