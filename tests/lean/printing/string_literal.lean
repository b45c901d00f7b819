-- `check` of a string literal shows a literal, not eight booleans for each character.
check "ok"
