-- Goals show the name that `obtain` gave.
example (P : nat → nat → Prop) (h : ∃ x, P x x) : true :=
obtain y hy, from h,
begin state, exact trivial end
