/- Insertion sort, and that it gives a sorted permutation of its input. -/
import .perm
open perm

namespace list
  variables {T : Type} [s : decidable_linear_order T]
  include s

  definition sorted : list T → Prop
  | []       := true
  | (x :: l) := (∀ y, y ∈ l → x ≤ y) ∧ sorted l

  definition insert_sorted (x : T) : list T → list T
  | []       := [x]
  | (y :: l) := if x ≤ y then x :: y :: l else y :: insert_sorted l

  definition sort (l : list T) : list T := foldr insert_sorted [] l

  private theorem insert_here {x y : T} (l : list T) (h : x ≤ y) : insert_sorted x (y :: l) = x :: y :: l :=
  if_pos h

  private theorem insert_later {x y : T} (l : list T) (h : ¬x ≤ y) :
    insert_sorted x (y :: l) = y :: insert_sorted x l :=
  if_neg h

  theorem insert_sorted_perm (x : T) (l : list T) : insert_sorted x l ~ x :: l :=
  begin
    induction l with y rest ih,
      {exact perm.refl [x]},
    cases decidable.em (x ≤ y) with here later,
      {rewrite (insert_here rest here)},
      {rewrite (insert_later rest later), exact perm.trans (skip y ih) (swap x y rest)}
  end

  theorem sorted_insert_sorted (x : T) {l : list T} : sorted l → sorted (insert_sorted x l) :=
  begin
    induction l with y rest ih: intro h,
      {exact and.intro (λ z hz, false.elim hz) trivial},
    cases decidable.em (x ≤ y) with here later,
      {rewrite (insert_here rest here), refine and.intro _ h, intro z hz,
       exact or.elim hz (λ e, eq.substr e here) (λ inside, le.trans here (and.left h z inside))},
      {rewrite (insert_later rest later), refine and.intro _ (ih (and.right h)), intro z hz,
       exact or.elim (mem_perm (insert_sorted_perm x rest) hz)
         (λ e, eq.substr e (or.resolve_left (le.total x y) later)) (and.left h z)}
  end

  theorem sort_perm : ∀ l : list T, sort l ~ l
  | []       := perm.nil
  | (x :: l) := perm.trans (insert_sorted_perm x (sort l)) (skip x (sort_perm l))

  theorem sorted_sort : ∀ l : list T, sorted (sort l)
  | []       := trivial
  | (x :: l) := @sorted_insert_sorted T s x (sort l) (sorted_sort l)
end list
