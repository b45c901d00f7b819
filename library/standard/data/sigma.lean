/- Dependent pairs. -/
open sigma.ops

namespace sigma
  variables {S T : Type} {P Q : T → Type}

  protected theorem eta (p : Σ x, P x) : ⟨p.1, p.2⟩ = p := by cases p; reflexivity

  theorem dpair_eq {x y : T} {u : P x} {v : P y} (first : x = y) (second : u == v) : ⟨x, u⟩ = ⟨y, v⟩ :=
  by subst first; rewrite (eq_of_heq second)

  protected theorem eq : ∀ {p q : Σ x, P x}, p.1 = q.1 → p.2 == q.2 → p = q
  | ⟨x, u⟩ ⟨y, v⟩ first second := dpair_eq first second

  protected definition map (f : Π x, P x → Q x) (p : Σ x, P x) : Σ x, Q x := ⟨p.1, f p.1 p.2⟩

  -- With `Σ` in place of `∃`, choice needs no axiom.
  definition choice {R : S → T → Type} (h : Π x, Σ y, R x y) : Σ f : S → T, Π x, R x (f x) :=
  ⟨λ x, (h x).1, λ x, (h x).2⟩

  protected definition is_inhabited [instance] [i : inhabited T] [j : inhabited (P (default T))] :
    inhabited (Σ x, P x) :=
  inhabited.mk ⟨default T, default (P (default T))⟩
end sigma
