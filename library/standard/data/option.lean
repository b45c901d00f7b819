/- Values that may be absent. -/
open decidable

namespace option
  variables {R S T : Type}

  definition is_none : option T → Prop
  | none     := true
  | (some x) := false

  definition get_or_else (fallback : T) : option T → T
  | none     := fallback
  | (some x) := x

  protected definition bind : option S → (S → option T) → option T
  | none     next := none
  | (some x) next := next x

  protected definition map (f : S → T) (o : option S) : option T := option.bind o (λ x, some (f x))

  theorem none_ne_some (x : T) : none ≠ some x := by contradiction
  theorem some.inj {x y : T} (e : some x = some y) : x = y := by injection e; assumption

  /- The monad laws -/

  theorem some_bind (x : S) (next : S → option T) : option.bind (some x) next = next x := rfl
  theorem bind_some (o : option T) : option.bind o some = o := by cases o: reflexivity

  theorem bind_assoc (o : option R) (f : R → option S) (g : S → option T) :
    option.bind (option.bind o f) g = option.bind o (λ x, option.bind (f x) g) :=
  by cases o: reflexivity

  protected definition is_inhabited [instance] (T : Type) : inhabited (option T) := inhabited.mk none

  protected definition has_decidable_eq [instance] [d : decidable_eq T] : Π o p : option T, decidable (o = p)
  | none     none     := inl rfl
  | none     (some y) := inr (none_ne_some y)
  | (some x) none     := inr (ne.symm (none_ne_some x))
  | (some x) (some y) := decidable_of_decidable_of_iff (d x y) (iff.intro (congr_arg some) some.inj)
end option
