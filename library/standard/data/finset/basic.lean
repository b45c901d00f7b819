/- Finite sets: lists, of which those with the same members are identified. -/
import data.list.comb

definition list.same_members [instance] (T : Type) : setoid (list T) :=
setoid.mk (λ k l, ∀ x, list.mem x k ↔ list.mem x l)
  (mk_equivalence _ (λ l x, iff.rfl) (λ k l kl x, iff.symm (kl x)) (λ j k l jk kl x, iff.trans (jk x) (kl x)))

definition finset (T : Type) : Type := quot (list.same_members T)

namespace finset
  variables {S T : Type} {x y : T}

  definition to_finset (l : list T) : finset T := quot.mk l

  protected theorem by_lists {P : finset T → Prop} (s : finset T) (h : ∀ l, P (to_finset l)) : P s :=
  quot.induction_on s h

  definition mem (x : T) (s : finset T) : Prop := quot.lift_on s (list.mem x) (λ k l same, propext (same x))
  definition subset (s t : finset T) : Prop := ∀ ⦃x⦄, mem x s → mem x t

  infix ∈ := mem
  notation x ∉ s := ¬mem x s
  infix ⊆ := subset

  theorem ext {s t : finset T} : (∀ x, x ∈ s ↔ x ∈ t) → s = t :=
  by induction s using finset.by_lists; induction t using finset.by_lists; exact quot.sound

  theorem subset.refl [refl] (s : finset T) : s ⊆ s := λ x h, h
  theorem subset.trans [trans] {r s t : finset T} (rs : r ⊆ s) (st : s ⊆ t) : r ⊆ t := λ x h, st (rs h)

  theorem subset.antisymm {s t : finset T} (st : s ⊆ t) (ts : t ⊆ s) : s = t :=
  ext (λ x, iff.intro (@st x) (@ts x))

  definition decidable_mem [instance] [d : decidable_eq T] (x : T) (s : finset T) : decidable (x ∈ s) :=
  @quot.rec_on_subsingleton _ _ (λ s, decidable (mem x s)) _ s (list.decidable_mem x)

  /- The operations. Each is that of lists, whose members depend only on those of its arguments. -/

  definition empty : finset T := to_finset list.nil

  definition insert (y : T) (s : finset T) : finset T :=
  quot.lift_on s (λ l, to_finset (list.cons y l)) (λ k l same, quot.sound (λ x, or_congr iff.rfl (same x)))

  definition union (s t : finset T) : finset T :=
  quot.lift_on₂ s t (λ k l, to_finset (list.append k l)) (λ k l k' l' first second, quot.sound (λ x,
    iff.trans !list.mem_append_iff (iff.trans (or_congr (first x) (second x)) (iff.symm !list.mem_append_iff))))

  definition sep (P : T → Prop) [d : decidable_pred P] (s : finset T) : finset T :=
  quot.lift_on s (λ l, to_finset (list.filter P l)) (λ k l same, quot.sound (λ x,
    iff.trans !list.mem_filter_iff (iff.trans (and_congr (same x) iff.rfl) (iff.symm !list.mem_filter_iff))))

  private theorem mem_map_iff (f : S → T) (l : list S) (y : T) :
    list.mem y (list.map f l) ↔ ∃ x, list.mem x l ∧ f x = y :=
  iff.intro list.exists_of_mem_map (λ h, obtain x hx (e : f x = y), from h, eq.subst e (list.mem_map f hx))

  definition image (f : S → T) (s : finset S) : finset T :=
  quot.lift_on s (λ l, to_finset (list.map f l)) (λ k l same, quot.sound (λ y, iff.trans (mem_map_iff f k y)
    (iff.trans (exists_congr (λ x, and_congr (same x) iff.rfl)) (iff.symm (mem_map_iff f l y)))))

  definition inter [d : decidable_eq T] (s t : finset T) : finset T := sep (λ x, x ∈ t) s
  definition diff [d : decidable_eq T] (s t : finset T) : finset T := sep (λ x, x ∉ t) s
  definition upto (n : ℕ) : finset ℕ := to_finset (list.upto n)

  notation `∅` := empty
  notation `'{`:max all:(foldr `, ` (first rest, insert first rest) ∅) `}`:0 := all
  infix ∪ := union
  infix ∩ := inter
  infix ` \ `:70 := diff

  /- Their members -/

  theorem not_mem_empty (x : T) : x ∉ (∅ : finset T) := id
  theorem mem_empty_iff [simp] (x : T) : x ∈ (∅ : finset T) ↔ false := iff.rfl
  theorem mem_upto_iff (m n : ℕ) : m ∈ upto n ↔ m < n := list.mem_upto_iff m n

  theorem mem_insert_iff [simp] (x y : T) (s : finset T) : x ∈ insert y s ↔ x = y ∨ x ∈ s :=
  by induction s using finset.by_lists; exact iff.rfl

  theorem mem_union_iff [simp] (x : T) (s t : finset T) : x ∈ s ∪ t ↔ x ∈ s ∨ x ∈ t :=
  begin
    induction s using finset.by_lists with k, induction t using finset.by_lists with l,
    exact list.mem_append_iff x k l
  end

  theorem mem_sep_iff (P : T → Prop) [d : decidable_pred P] (x : T) (s : finset T) : x ∈ sep P s ↔ x ∈ s ∧ P x :=
  by induction s using finset.by_lists with l; exact list.mem_filter_iff l

  theorem mem_image_iff (f : S → T) (s : finset S) (y : T) : y ∈ image f s ↔ ∃ x, x ∈ s ∧ f x = y :=
  by induction s using finset.by_lists with l; exact mem_map_iff f l y

  theorem mem_inter_iff [simp] [d : decidable_eq T] (x : T) (s t : finset T) : x ∈ s ∩ t ↔ x ∈ s ∧ x ∈ t :=
  mem_sep_iff (λ z, z ∈ t) x s

  theorem mem_diff_iff [simp] [d : decidable_eq T] (x : T) (s t : finset T) : x ∈ s \ t ↔ x ∈ s ∧ x ∉ t :=
  mem_sep_iff (λ z, z ∉ t) x s

  theorem mem_insert (x : T) (s : finset T) : x ∈ insert x s := iff.mpr !mem_insert_iff (or.inl rfl)
  theorem subset_insert (s : finset T) (y : T) : s ⊆ insert y s := λ x h, iff.mpr !mem_insert_iff (or.inr h)
  theorem empty_subset (s : finset T) : ∅ ⊆ s := λ x h, absurd h (not_mem_empty x)

  /- Equations -/

  theorem insert_eq_of_mem {s : finset T} (old : y ∈ s) : insert y s = s :=
  ext (λ x, iff.trans !mem_insert_iff (or_iff_right_of_imp (λ e, eq.substr e old)))

  theorem insert.comm (x y : T) (s : finset T) : insert x (insert y s) = insert y (insert x s) := ext (by simp)
  theorem insert_union (x : T) (s t : finset T) : insert x s ∪ t = insert x (s ∪ t) := ext (by simp)

  theorem empty_union (s : finset T) : ∅ ∪ s = s := ext (by simp)
  theorem union_self (s : finset T) : s ∪ s = s := ext (by simp)
  theorem union_comm (s t : finset T) : s ∪ t = t ∪ s := ext (by simp)
  theorem union_assoc (r s t : finset T) : r ∪ s ∪ t = r ∪ (s ∪ t) := ext (by simp)

  theorem inter_self [d : decidable_eq T] (s : finset T) : s ∩ s = s := ext (by simp)
  theorem inter_comm [d : decidable_eq T] (s t : finset T) : s ∩ t = t ∩ s := ext (by simp)
  theorem inter_assoc [d : decidable_eq T] (r s t : finset T) : r ∩ s ∩ t = r ∩ (s ∩ t) := ext (by simp)

  theorem image_empty (f : S → T) : image f ∅ = ∅ := rfl

  theorem image_insert (f : S → T) (s : finset S) (x : S) : image f (insert x s) = insert (f x) (image f s) :=
  by induction s using finset.by_lists; reflexivity

  /- Induction, one new element at a time -/

  protected theorem induction [recursor 6] {T : Type} [d : decidable_eq T] {P : finset T → Prop} (at_empty : P ∅)
    (step : ∀ ⦃x : T⦄ {s : finset T}, x ∉ s → P s → P (insert x s)) : ∀ s, P s :=
  begin
    intro s, induction s using finset.by_lists with l, induction l with x rest ih,
      {exact at_empty},
    change P (insert x (to_finset rest)),
    cases decidable.em (x ∈ to_finset rest) with old new,
      {rewrite (insert_eq_of_mem old), exact ih},
      {exact step new ih}
  end
end finset
