/- Hedberg's theorem: a type with decidable equality is a set. -/
prelude
import init.trunc
open eq is_trunc

section
  variables {A : Type} [d : decidable_eq A] {x y : A}
  include d

  -- The path that the decision procedure finds, which does not depend on `p`
  private definition chosen (p : x = y) : x = y := decidable.rec_on (d x y) id (absurd p)

  private definition chosen_constant (p q : x = y) : chosen p = chosen q :=
  begin
    unfold chosen, induction d x y with found no,
      {reflexivity},
      {exact absurd p no}
  end

  private definition chosen_determines (p : x = y) : (chosen (refl x))⁻¹ ⬝ chosen p = p :=
  by induction p; apply con.left_inv
end

definition is_set_of_decidable_eq [instance] [priority 500] (A : Type) [d : decidable_eq A] : is_set A :=
is_set.mk A (λ x y p q, (chosen_determines p)⁻¹ ⬝ whisker_left _ (chosen_constant p q) ⬝ chosen_determines q)
