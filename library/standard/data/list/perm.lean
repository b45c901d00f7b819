/- Permutations of lists. -/
import .comb
open list nat

inductive perm {T : Type} : list T → list T → Prop :=
| nil   : perm [] []
| skip  : ∀ x {k l}, perm k l → perm (x :: k) (x :: l)
| swap  : ∀ x y l, perm (y :: x :: l) (x :: y :: l)
| trans : ∀ {j k l}, perm j k → perm k l → perm j l

namespace perm
  infix ~ := perm

  variables {S T : Type} {k l : list T}

  protected theorem refl [refl] : ∀ l : list T, l ~ l
  | []       := perm.nil
  | (x :: l) := skip x (refl l)

  protected theorem symm [symm] (p : k ~ l) : l ~ k :=
  perm.rec_on p perm.nil (λ x k l p ih, skip x ih) (λ x y l, swap y x l) (λ j k l p q ip iq, trans iq ip)

  attribute perm.trans [trans]

  theorem length_eq_length_of_perm (p : k ~ l) : length k = length l :=
  begin
    induction p with x k l p ih x y l j k l p q ip iq,
      {reflexivity},
      {exact congr_arg succ ih},
      {reflexivity},
      {exact eq.trans ip iq}
  end

  theorem mem_perm {z : T} (p : k ~ l) : z ∈ k → z ∈ l :=
  begin
    induction p with x k l p ih x y l j k l p q ip iq,
      {exact id},
      {exact or.imp_right ih},
      {exact iff.mp (@or.left_comm (z = y) (z = x) (z ∈ l))},
      {exact λ h, iq (ip h)}
  end

  theorem perm_map (f : T → S) (p : k ~ l) : map f k ~ map f l :=
  begin
    induction p with x k l p ih x y l j k l p q ip iq,
      {exact perm.nil},
      {exact skip (f x) ih},
      {exact swap (f x) (f y) (map f l)},
      {exact trans ip iq}
  end

  theorem perm_middle (x : T) : ∀ k l : list T, x :: (k ++ l) ~ k ++ (x :: l)
  | []       l := perm.refl (x :: l)
  | (y :: k) l := trans (swap y x (k ++ l)) (skip y (perm_middle k l))

  theorem perm_app_comm : ∀ k l : list T, k ++ l ~ l ++ k
  | []       l := by rewrite append_nil_right
  | (x :: k) l := trans (skip x (perm_app_comm k l)) (perm_middle x l k)

  theorem perm_rev : ∀ l : list T, l ~ reverse l
  | []       := perm.nil
  | (x :: l) := trans (skip x (perm_rev l)) (perm_app_comm [x] (reverse l))
end perm
