axiom heq.to_eq {A : Type} {a b : A} : a == b → a = b
inductive boxed : Π A : Type₁, A → Type₂ := mk : Π n : nat, boxed nat n
definition unbox (m : nat) (h : boxed nat m) : nat := begin cases h, exact nat.zero end
print axioms unbox --! before: heq.to_eq --! after: (none)

check @heq.of_eq --! before: unknown identifier --! after: valid until 2016-01-09, and is now 'heq_of_eq'
