/- Lists without repetitions. -/
import .basic
open nat

namespace list
  variables {T : Type} {x : T}

  definition nodup : list T → Prop
  | []       := true
  | (x :: l) := x ∉ l ∧ nodup l

  theorem nodup_nil : nodup ([] : list T) := trivial
  theorem nodup_cons {l : list T} (new : x ∉ l) (rest : nodup l) : nodup (x :: l) := and.intro new rest

  -- The pigeonhole principle
  theorem length_le_of_nodup_of_sub : ∀ {k l : list T}, nodup k → k ⊆ l → length k ≤ length l
  | []       l distinct inside := zero_le (length l)
  | (x :: k) l distinct inside :=
    obtain before after (e : l = before ++ (x :: after)), from mem_split (inside x (mem_cons x k)),
    have others : k ⊆ before ++ after, from take y, assume hy : y ∈ k,
      have differ : y ≠ x, from λ same, and.left distinct (eq.subst same hy),
      have y ∈ before ++ (x :: after), from eq.subst e (inside y (mem_cons_of_mem x hy)),
      iff.mpr !mem_append_iff (or.imp_right (λ h, or.resolve_left h differ) (iff.mp !mem_append_iff this)),
    have longer : length l = succ (length (before ++ after)), by rewrite [e, *length_append],
    eq.substr longer (succ_le_succ (@length_le_of_nodup_of_sub k _ (and.right distinct) others))

  /- Removing repetitions -/

  variable [d : decidable_eq T]
  include d

  definition erase_dup : list T → list T
  | []       := []
  | (x :: l) := if x ∈ l then erase_dup l else x :: erase_dup l

  theorem erase_dup_cons_of_mem {l : list T} (old : x ∈ l) : erase_dup (x :: l) = erase_dup l := if_pos old
  theorem erase_dup_cons_of_not_mem {l : list T} (new : x ∉ l) : erase_dup (x :: l) = x :: erase_dup l := if_neg new

  theorem mem_erase_dup_iff (x : T) (l : list T) : x ∈ erase_dup l ↔ x ∈ l :=
  begin
    induction l with y rest ih,
      {reflexivity},
    cases decidable.em (y ∈ rest) with old new,
      {rewrite (erase_dup_cons_of_mem old),
       exact iff.trans ih (iff.symm (or_iff_right_of_imp (λ e : x = y, eq.substr e old)))},
      {rewrite (erase_dup_cons_of_not_mem new), exact or_congr iff.rfl ih}
  end

  theorem nodup_erase_dup (l : list T) : nodup (erase_dup l) :=
  begin
    induction l with y rest ih,
      {exact nodup_nil},
    cases decidable.em (y ∈ rest) with old new,
      {rewrite (erase_dup_cons_of_mem old), exact ih},
      {rewrite (erase_dup_cons_of_not_mem new), exact nodup_cons (mt (iff.mp !mem_erase_dup_iff) new) ih}
  end

  theorem length_erase_dup_le {k l : list T} (inside : k ⊆ l) : length (erase_dup k) ≤ length (erase_dup l) :=
  length_le_of_nodup_of_sub (nodup_erase_dup k)
    (λ x h, iff.mpr (mem_erase_dup_iff x l) (inside (iff.mp (mem_erase_dup_iff x k) h)))
end list
