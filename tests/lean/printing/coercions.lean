-- A hidden coercion to a function hides its implicit arguments too.
structure natural := (apply : Π {A : Type₁}, A → A)
attribute natural.apply [coercion]

check λ (f : natural) (b : bool), f b

-- One that has parameters is shown, as in Lean 2.
structure wrapped (A : Type₁) := (run : A → A)
attribute wrapped.run [coercion]

check λ (f : wrapped bool) (b : bool), f b
