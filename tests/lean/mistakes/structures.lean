structure range := (low : nat) (high : nat)

-- Structure notation is a pattern too.
definition upper (r : range) : nat := match r with ⦃ range, high := top ⦄ := top end
definition lower : range → nat
| ⦃ range, low := bottom, high := top ⦄ := bottom
example (a b : nat) : upper (range.mk a b) = b ∧ lower (range.mk a b) = a := and.intro rfl rfl

definition interval := range
check ⦃ interval, low := nat.zero, high := nat.zero ⦄
check λ r, ⦃ range, low := nat.zero, r ⦄
check ⦃ bool, low := nat.zero ⦄
check ⦃ range, low := nat.zero, hihg := nat.zero ⦄
check ⦃ range, low := nat.zero, low := nat.zero ⦄
check λ h, obtain x hx, from h, trivial
