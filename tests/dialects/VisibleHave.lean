variables {p : Prop} (h : p ∧ p)
example : p := have l : p, from and.left h, by exact l --! before: unknown identifier 'l'
example : p := have l : p, from and.left h, by+ exact l
example : p := have l : p, from and.left h, proof l qed
example : p := have p, from and.left h, `p`
example : p := assert l : p, from and.left h, by assumption
example : p := have l : p, from and.left h, then assert r : p, from l, by exact r
example : p := have l : p, from and.left h, show p, using l, by exact l --! after: was valid until 2016-02-29

structure marked [class] := (mark : nat)
example : nat := have m : marked, from marked.mk nat.zero, @marked.mark _ --! before: determines

-- The type of a `sorry` may mention what is hidden from other holes.
example : true := have w : p, from and.left h, have same : w = w, from sorry, trivial --! before: sorry --! after: sorry
