-- `rewrite` reduces a projection of a reducible definition (`mor.v (pick m x) star` to `mor.v m x`) before it fills the lemma's holes from it.
structure gr := (V : Type₁) (E : V → V → Type₁) (cat : Π {x y z : V}, E x y → E y z → E x z)
structure mor (G H : gr) := (v : gr.V G → gr.V H) (e : Π {x y}, gr.E G x y → gr.E H (v x) (v y))
axiom law {G H : gr} (m : mor G H) {x y z : gr.V G} (p : gr.E G x y) (q : gr.E G y z) :
  gr.cat H (mor.e m p) (mor.e m q) = mor.e m (gr.cat G p q)
definition pt [reducible] : gr := gr.mk unit (λ x y, empty) (λ x y z p q, p)
definition pick [reducible] {G H : gr} (m : mor G H) (x : gr.V G) : mor pt H :=
mor.mk (λ u, mor.v m x) (λ a b p, empty.rec _ p)
open unit
example (G H : gr) (m : mor G H) (x y z : gr.V G) (p : gr.E G x y) (q : gr.E G y z) :
  @gr.cat H (mor.v (pick m x) star) (mor.v (pick m y) star) (mor.v (pick m z) star) (mor.e m p) (mor.e m q)
    = mor.e m (gr.cat G p q) :=
by rewrite law
