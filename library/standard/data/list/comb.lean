/- Functions that walk a list: `map`, `filter`, the folds, `zip` and `join`. -/
import .basic
open nat function

namespace list
  variables {R S T : Type}

  /- Mapping -/

  definition map (f : S → T) : list S → list T
  | []       := []
  | (x :: l) := f x :: map l

  theorem map_nil [simp] (f : S → T) : map f [] = [] := rfl
  theorem map_cons [simp] (f : S → T) (x : S) (l : list S) : map f (x :: l) = f x :: map f l := rfl

  theorem map_id : ∀ l : list T, map id l = l
  | []       := rfl
  | (x :: l) := congr_arg (cons x) (map_id l)

  theorem map_map (g : S → T) (f : R → S) : ∀ l : list R, map g (map f l) = map (g ∘ f) l
  | []       := rfl
  | (x :: l) := congr_arg (cons (g (f x))) (map_map l)

  theorem map_append [simp] (f : S → T) (k l : list S) : map f (k ++ l) = map f k ++ map f l :=
  by induction k with x rest ih: simp

  theorem map_reverse (f : S → T) (l : list S) : map f (reverse l) = reverse (map f l) :=
  by induction l with x rest ih: simp

  theorem length_map [simp] (f : S → T) : ∀ l : list S, length (map f l) = length l
  | []       := rfl
  | (x :: l) := congr_arg succ (length_map l)

  theorem mem_map (f : S → T) {x : S} : ∀ {l : list S}, x ∈ l → f x ∈ map f l
  | []       h := h
  | (y :: l) h := or.imp (congr_arg f) (@mem_map l) h

  theorem exists_of_mem_map {f : S → T} {y : T} : ∀ {l : list S}, y ∈ map f l → ∃ x, x ∈ l ∧ f x = y
  | []       h := false.elim h
  | (x :: l) h := or.elim h
    (λ here, exists.intro x (and.intro (mem_cons x l) (eq.symm here)))
    (λ later, exists_imp_exists (λ z, and.imp_left (mem_cons_of_mem x)) (@exists_of_mem_map l later))

  /- Filtering -/

  definition filter (P : T → Prop) [d : decidable_pred P] : list T → list T
  | []       := []
  | (x :: l) := if P x then x :: filter l else filter l

  section
    variables {P : T → Prop} [d : decidable_pred P] {x : T}
    include d

    theorem filter_cons_of_pos (l : list T) (kept : P x) : filter P (x :: l) = x :: filter P l := if_pos kept
    theorem filter_cons_of_neg (l : list T) (dropped : ¬P x) : filter P (x :: l) = filter P l := if_neg dropped

    theorem mem_filter_iff (l : list T) : x ∈ filter P l ↔ x ∈ l ∧ P x :=
    begin
      induction l with y rest ih,
        {exact iff.symm (false_and (P x))},
      refine iff.trans _ (iff.symm (and.right_distrib (x = y) (x ∈ rest) (P x))),
      cases decidable.em (P y) with kept dropped,
        {rewrite (filter_cons_of_pos rest kept),
         exact or_congr (iff.intro (λ e, and.intro e (eq.substr e kept)) and.left) ih},
        {rewrite (filter_cons_of_neg rest dropped),
         exact iff.trans ih (iff.symm (or_iff_right_of_imp (λ h, absurd (eq.subst (and.left h) (and.right h)) dropped)))}
    end

    theorem length_filter_le (l : list T) : length (filter P l) ≤ length l :=
    begin
      induction l with y rest ih,
        {apply nat.le_refl},
      cases decidable.em (P y) with kept dropped,
        {rewrite (filter_cons_of_pos rest kept), exact succ_le_succ ih},
        {rewrite (filter_cons_of_neg rest dropped), exact le_succ_of_le ih}
    end
  end

  /- Folding -/

  definition foldl (step : T → S → T) : T → list S → T
  | start []       := start
  | start (x :: l) := foldl (step start x) l

  definition foldr (step : S → T → T) (start : T) : list S → T
  | []       := start
  | (x :: l) := step x (foldr l)

  theorem foldl_append (step : T → S → T) : ∀ (start : T) (k l : list S),
    foldl step start (k ++ l) = foldl step (foldl step start k) l
  | start []       l := rfl
  | start (x :: k) l := foldl_append (step start x) k l

  theorem foldr_append (step : S → T → T) (start : T) : ∀ k l : list S,
    foldr step start (k ++ l) = foldr step (foldr step start l) k
  | []       l := rfl
  | (x :: k) l := congr_arg (step x) (foldr_append k l)

  theorem foldl_reverse (step : T → S → T) (start : T) (l : list S) :
    foldl step start (reverse l) = foldr (swap step) start l :=
  by induction l with x rest ih; reflexivity; rewrite [reverse_cons, foldl_append, ih]

  definition join (ls : list (list T)) : list T := foldr append [] ls

  theorem join_append : ∀ ks ls : list (list T), join (ks ++ ls) = join ks ++ join ls
  | []        ls := rfl
  | (k :: ks) ls := eq.trans (congr_arg (append k) (join_append ks ls)) (eq.symm !append.assoc)

  /- Building -/

  definition replicate : ℕ → T → list T
  | 0        x := []
  | (succ n) x := x :: replicate n x

  theorem length_replicate : ∀ (n : ℕ) (x : T), length (replicate n x) = n
  | 0        x := rfl
  | (succ n) x := congr_arg succ (length_replicate n x)

  -- The numbers below `n`, the largest first
  definition upto : ℕ → list ℕ
  | 0        := []
  | (succ n) := n :: upto n

  theorem length_upto : ∀ n : ℕ, length (upto n) = n
  | 0        := rfl
  | (succ n) := congr_arg succ (length_upto n)

  theorem mem_upto_iff (m : ℕ) : ∀ n : ℕ, m ∈ upto n ↔ m < n
  | 0        := iff.intro false.elim (not_lt_zero m)
  | (succ n) := iff.intro
    (or.rec (λ e, lt_succ_of_le (nat.le_of_eq e)) (λ h, lt.step (iff.mp (mem_upto_iff n) h)))
    (λ less, or.imp_right (iff.mpr (mem_upto_iff n)) (or.swap (lt_or_eq_of_lt_succ less)))

  definition zip : list S → list T → list (S × T)
  | []       l        := []
  | (x :: k) []       := []
  | (x :: k) (y :: l) := (x, y) :: zip k l

  theorem zip_unzip : ∀ l : list (S × T), zip (map prod.pr1 l) (map prod.pr2 l) = l
  | []            := rfl
  | ((x, y) :: l) := congr_arg (cons (x, y)) (zip_unzip l)
end list
