/- Disjoint unions. -/

infixl ⊎ := sum

namespace sum
  variables {R S T : Type}

  protected definition elim (left : R → T) (right : S → T) : R ⊎ S → T
  | (inl x) := left x
  | (inr y) := right y

  definition swap : S ⊎ T → T ⊎ S := sum.elim inr inl

  theorem swap_swap (s : S ⊎ T) : swap (swap s) = s := by cases s: reflexivity

  theorem inl_ne_inr (x : S) (y : T) : inl x ≠ inr y := by contradiction
  theorem inl_inj {x y : S} (e : inl x = (inl y : S ⊎ T)) : x = y := by injection e; assumption
  theorem inr_inj {x y : T} (e : inr x = (inr y : S ⊎ T)) : x = y := by injection e; assumption

  protected definition is_inhabited_left [instance] [i : inhabited S] : inhabited (S ⊎ T) :=
  inhabited.mk (inl (default S))

  protected definition is_inhabited_right [instance] [i : inhabited T] : inhabited (S ⊎ T) :=
  inhabited.mk (inr (default T))

  protected definition has_decidable_eq [instance] [ds : decidable_eq S] [dt : decidable_eq T] :
    Π s t : S ⊎ T, decidable (s = t)
  | (inl x) (inl y) := decidable_of_decidable_of_iff (ds x y) (iff.intro (congr_arg inl) inl_inj)
  | (inl x) (inr y) := decidable.inr (inl_ne_inr x y)
  | (inr x) (inl y) := decidable.inr (ne.symm (inl_ne_inr y x))
  | (inr x) (inr y) := decidable_of_decidable_of_iff (dt x y) (iff.intro (congr_arg inr) inr_inj)
end sum
