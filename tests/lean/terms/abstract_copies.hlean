-- Under a binder, each occurrence of an abstracted term becomes a definition of its own.
definition copied : ℕ → ℕ × ℕ → ℕ → ℕ :=
λ m p, function.compose (λ n, let both := abstract n + m end in both * both) id

example : copied_1 = copied_2 := rfl
