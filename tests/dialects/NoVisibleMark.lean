variables {p : Prop} (h : p ∧ p)
example : p := have l [visible] : p, from and.left h, by exact l --! after: [visible] was valid until 2016-02-29
example : p := have l : p, from and.left h, using l, from l --! after: was valid until 2016-02-29
example : p := have l : p, from and.left h, using l, by exact l
