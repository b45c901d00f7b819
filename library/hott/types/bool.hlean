/- The booleans are a set. Negation is a loop in the universe, which is therefore not one. -/
open eq equiv is_trunc

namespace bool
  definition is_set_bool : is_set bool := is_set_of_decidable_eq bool

  definition equiv_bnot [constructor] : bool ≃ bool := equiv.MK bnot bnot bnot_bnot bnot_bnot
  definition eq_bnot : bool = bool := ua equiv_bnot

  definition eq_bnot_ne_idp : eq_bnot ≠ idp :=
  assume constant_loop,
  ff_ne_tt (calc
    ff  = cast eq_bnot tt : cast_ua equiv_bnot tt
    ... = tt              : ap (λ p : bool = bool, cast p tt) constant_loop)

  definition not_is_set_type : ¬is_set Type₀ := λ t, eq_bnot_ne_idp (@is_set.elim Type₀ t bool bool eq_bnot idp)
end bool
