/- The interval: two points and a path between them. It is contractible. -/
import hit.quotient
open eq is_trunc quotient bool

namespace interval
  inductive edge : bool → bool → Type₀ :=
  | mk : edge ff tt
end interval

definition interval : Type₀ := quotient interval.edge

namespace interval
  definition zero : interval := class_of edge ff
  definition one : interval := class_of edge tt
  definition seg : zero = one := eq_of_rel edge edge.mk

  protected definition rec {P : interval → Type} (start : P zero) (finish : P one) (along : start =[seg] finish)
    (z : interval) : P z :=
  begin
    induction z with x x y e,
      {induction x, exact start, exact finish},
      {induction e, exact along}
  end

  protected definition elim {T : Type} {start finish : T} (along : start = finish) : interval → T :=
  interval.rec start finish (pathover_of_eq seg along)

  definition is_contr_interval [instance] : is_contr interval :=
  is_contr.mk zero (interval.rec idp seg (pathover_of_tr_eq (transport_eq_r seg idp ⬝ idp_con seg)))

  -- A homotopy is a map from the interval, and so is a path: function extensionality without univalence.
  definition naive_funext_of_interval {A : Type} {P : A → Type} {f g : Π x, P x} (h : f ~ g) : f = g :=
  ap (λ (z : interval) x, interval.elim (h x) z) seg
end interval
