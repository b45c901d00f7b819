import a
example : in_proof = bool.tt := rfl
example : proved (A.mk bool.ff) = bool.ff := rfl
definition imported : bool := by yes
