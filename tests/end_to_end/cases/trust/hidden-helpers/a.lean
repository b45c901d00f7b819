open tactic bool
definition yes : tactic := exact (abstract tt end)
definition by_tactic : bool := by yes
theorem in_proof : bool := by yes
example : by_tactic = tt := rfl
inductive indexed : bool → Type := mk : indexed (by yes)

structure A := (a : bool)
structure B := (b : bool)
definition to_B (x : A) : B := B.mk (A.a x)
definition to_bool [coercion] (x : B) : bool := B.b x
definition composed (x : A) : bool := by with_attributes to_B [coercion] exact (x : bool)
theorem stated (x : A) : (by with_attributes to_B [coercion] exact (x : bool)) = composed x := rfl
theorem proved (x : A) : bool := by with_attributes to_B [coercion] exact (x : bool)
attribute to_B [coercion]
example (x : A) : composed x = x := rfl
