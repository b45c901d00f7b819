variables {p : Prop} (h : p) (e : ∃ n : nat, p)
example : p := by+ exact h --! after: unknown identifier 'h'
example : p := begin+ exact h end --! after: unknown identifier 'h'
example : p := proof h qed --! after: unknown identifier 'h'
example : p := obtain n hn, from e, hn --! after: unknown identifier 'e'
example : p := by exact h --! before: unknown identifier 'h' --! after: unknown identifier 'h'
