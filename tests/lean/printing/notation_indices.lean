-- `print notation` numbers the arguments from the right, as Lean 2 does.
constant minus : nat → nat → nat
notation a ` ⊟ `:65 b:65 := minus a b
print notation ⊟
