-- An instance search may use a hypothesis whose type holds an overloaded numeral (here `1`, as after `import algebra.category open category`).
open is_trunc
inductive mark := only
notation 1 := mark.only
definition loops {A : Type} [H : is_trunc 1 A] (a : A) : is_set (a = a) := _
