-- The type of a pattern's variable no longer shows an index, because the parameter ignores it.
inductive sort := base | arrow : sort → sort → sort
inductive program (slot : sort → Type₁) : sort → Type₁ :=
| stop : program slot sort.base
| bind : Π {s t}, (slot s → program slot t) → program slot (sort.arrow s t)

definition binders : Π {s}, program (λ s, unit) s → nat
| binders (program.bind body) := nat.succ (binders (body unit.star))
| binders _ := 0
