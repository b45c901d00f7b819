-- The first line is a sentence even if its terms are too long for it.
open nat
constant a_function_with_a_long_name : nat → nat → nat → nat
constant a_predicate_with_a_long_name : nat → Prop
variable some_number : nat
check a_function_with_a_long_name (some_number + some_number) (some_number * some_number) bool.tt
example (h : a_predicate_with_a_long_name some_number) : a_predicate_with_a_long_name (some_number + 1) := h
