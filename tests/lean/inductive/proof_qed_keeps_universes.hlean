-- A `proof … qed` in the type of a structure's field leaves the universe levels of the parameters general.
open is_trunc
structure wrap (A : Type) (B : A → Type) := (small : proof Π a, is_set (B a) qed)
definition large := wrap unit (λ u, Type₀)
