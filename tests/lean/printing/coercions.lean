-- A hidden coercion to a function hides its implicit arguments too.
structure natural := (apply : Π {A : Type₁}, A → A)
attribute natural.apply [coercion]

check λ (f : natural) (b : bool), f b
