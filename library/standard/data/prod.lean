/- Pairs. -/
open prod.ops

namespace prod
  variables {Q R S T : Type}

  theorem pair_eq {x x' : S} {y y' : T} (ex : x = x') (ey : y = y') : (x, y) = (x', y') := congr_arg2 mk ex ey

  protected theorem eq {p q : S × T} (first : p.1 = q.1) (second : p.2 = q.2) : p = q :=
  by rewrite [-prod.eta p, -prod.eta q]; exact pair_eq first second

  definition swap (p : S × T) : T × S := (p.2, p.1)
  protected definition map (f : Q → S) (g : R → T) (p : Q × R) : S × T := (f p.1, g p.2)

  theorem swap_swap (p : S × T) : swap (swap p) = p := prod.eta p

  theorem eq_of_swap_eq {p q : S × T} (e : swap p = swap q) : p = q :=
  by rewrite [-swap_swap p, e, swap_swap]

  protected definition is_inhabited [instance] [i : inhabited S] [j : inhabited T] : inhabited (S × T) :=
  inhabited.mk (default S, default T)

  protected definition has_decidable_eq [instance] [ds : decidable_eq S] [dt : decidable_eq T] (p q : S × T) :
    decidable (p = q) :=
  decidable_of_decidable_of_iff (_ : decidable (p.1 = q.1 ∧ p.2 = q.2))
    (iff.intro (and.rec prod.eq) (λ e, and.intro (congr_arg pr1 e) (congr_arg pr2 e)))
end prod
