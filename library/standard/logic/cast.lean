/- Moving an element along an equation between types. -/

universe variable u
variables {R S T : Type.{u}}

theorem cast_eq (e : T = T) (x : T) : cast e x = x := eq_of_heq (cast_heq e x)

theorem cast_proof_irrel (e e' : S = T) (x : S) : cast e x = cast e' x := rfl

theorem cast_trans (rs : R = S) (st : S = T) (x : R) : cast st (cast rs x) = cast (eq.trans rs st) x :=
eq_of_heq (calc
  cast st (cast rs x) == cast rs x               : cast_heq
                  ... == x                       : cast_heq
                  ... == cast (eq.trans rs st) x : heq.symm (cast_heq _ x))

theorem heq.to_cast_eq {x : S} {y : T} (h : x == y) : cast (type_eq_of_heq h) x = y :=
eq_of_heq (heq.trans (cast_heq _ x) h)

theorem hcongr_arg {P : S → Type} (f : Π x, P x) {x y : S} (e : x = y) : f x == f y :=
by subst e
