namespace shapes
  constants (a b c d : Type₁) (ab : a → b) (bc : b → c) (cd : c → d)
  attribute ab bc cd [coercion]
  definition again [coercion] (x : b) : c := bc x
end shapes
example : shapes.a → shapes.c := shapes.a.to.c --! after: unknown identifier
example : shapes.a → shapes.c := shapes._trans_to_bc --! before: unknown identifier
-- The composition with `again` is equal by definition to the one with `bc`, and so is that one.
example : shapes.a → shapes.c := shapes.a.to.c_1 --! before: unknown identifier --! after: unknown identifier
