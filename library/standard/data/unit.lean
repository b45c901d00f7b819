/- The type with one element. -/

namespace unit
  notation `⋆` := star

  protected theorem eq (x y : unit) : x = y := by cases x; cases y; reflexivity

  protected definition is_subsingleton [instance] : subsingleton unit := subsingleton.intro unit.eq
  protected definition is_inhabited [instance] : inhabited unit := inhabited.mk ⋆
  protected definition has_decidable_eq [instance] : decidable_eq unit := λ x y, decidable.inl (unit.eq x y)
end unit
