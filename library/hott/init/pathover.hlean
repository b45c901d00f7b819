/- Paths in a family that lie over a path in its base. -/
prelude
import init.path

namespace eq
  inductive pathover.{u v} {A : Type.{u}} {x : A} (P : A → Type.{v}) (b : P x) :
    Π {y : A}, x = y → P y → Type.{v} :=
  | idpatho : pathover P b (refl x) b

  notation b ` =[`:50 p:0 `] `:0 c:50 := pathover _ b p c

  variables {A B : Type} {P : A → Type} {x y z : A} {p : x = y} {q : y = z} {b : P x} {c : P y} {d : P z}

  definition idpo [reducible] [constructor] : b =[refl x] b := pathover.idpatho b

  definition concato (r : b =[p] c) (s : c =[q] d) : b =[p ⬝ q] d := by induction s; exact r
  definition inverseo (r : b =[p] c) : c =[p⁻¹] b := by induction r; exact idpo

  infix ` ⬝o `:72 := concato
  postfix `⁻¹ᵒ`:(max+10) := inverseo

  definition apd [unfold 6] (f : Π a, P a) (p : x = y) : f x =[p] f y := by induction p; exact idpo

  /- They say the same as equations about transport. -/

  definition pathover_tr (p : x = y) (b : P x) : b =[p] transport P p b := by induction p; exact idpo

  definition pathover_of_tr_eq (h : transport P p b = c) : b =[p] c := by induction h; apply pathover_tr
  definition tr_eq_of_pathover (r : b =[p] c) : transport P p b = c := by induction r; reflexivity

  /- In a constant family they are ordinary paths. -/

  definition pathover_of_eq (p : x = y) {u v : B} (h : u = v) : pathover (λ a, B) u p v :=
  by induction p; induction h; exact idpo

  definition eq_of_pathover {u v : B} (r : pathover (λ a, B) u p v) : u = v := by induction r; reflexivity

  definition eq_of_pathover_of_eq (p : x = y) {u v : B} (h : u = v) : eq_of_pathover (pathover_of_eq p h) = h :=
  by induction p; induction h; reflexivity

  definition ap_eq_eq_of_pathover_apd (f : A → B) (p : x = y) : ap f p = eq_of_pathover (apd f p) :=
  by induction p; reflexivity
end eq
