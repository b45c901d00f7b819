definition coerce [coercion] (b : bool) : nat := nat.zero
section
  set_option elaborator.coercions false
end
example : nat := bool.tt --! before: mismatch
