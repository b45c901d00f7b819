namespace a
  definition z := nat.zero
  notation `⊙` := z
  definition flag [coercion] (b : bool) : nat := z
end a
section
  open [notations] [coercions] [reduce_hints] [unfold_hints] a --! after: was valid until 2015-12-28
  example : nat := bool.tt --! after: mismatch
  check z --! before: unknown identifier --! after: unknown identifier
end
section
  open [notation] a --! before: is written [notations]
end
open -[classes] [decls] a --! after: [classes], now [class], was valid until 2015-12-28
