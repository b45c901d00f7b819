variables {A : Type}
definition both [s t : inhabited A] : A := @inhabited.rec A _ (λ a, a) s --! after: valid until 2015-12-13
section
  variables [u v : inhabited A] --! after: valid until 2015-12-13
end
definition unnamed [inhabited A] : nat := nat.zero --! before: determines
