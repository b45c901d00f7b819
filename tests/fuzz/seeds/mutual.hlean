prelude
set_option inductive.rec_on false
universe g
inductive even : Type.{0} := start : even | up : odd → even
with odd : Type.{0} := next : even → odd
constant big : Type.{g}
definition constant_function.{u v} {A : Type.{u}} {B : Type.{v}} (b : B) : A → B := λ a, b
notation `[` l:(foldr `,` (h t, even.up (odd.next t)) even.start `]`) := l
notation `fn` binders `,` r:(scoped f, f) := r
