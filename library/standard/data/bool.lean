/- The laws of the boolean operations. Each is checked by trying all values. -/

namespace bool
  variables (x y z : bool)

  theorem dichotomy : x = ff ∨ x = tt := bool.cases_on x (or.inl rfl) (or.inr rfl)

  theorem eq_tt_of_ne_ff {x : bool} (h : x ≠ ff) : x = tt := or.resolve_left (dichotomy x) h
  theorem eq_ff_of_ne_tt {x : bool} (h : x ≠ tt) : x = ff := or.resolve_right (dichotomy x) h

  theorem cond_tt [simp] {T : Type} (yes no : T) : cond tt yes no = yes := rfl
  theorem cond_ff [simp] {T : Type} (yes no : T) : cond ff yes no = no := rfl

  /- Negation -/

  theorem bnot_true [simp] : bnot tt = ff := rfl
  theorem bnot_false [simp] : bnot ff = tt := rfl
  theorem bnot_bnot [simp] : bnot (bnot x) = x := by cases x: reflexivity
  theorem bnot_ne_self : bnot x ≠ x := by cases x: contradiction

  /- Conjunction -/

  theorem tt_band [simp] : tt && x = x := rfl
  theorem ff_band [simp] : ff && x = ff := rfl
  theorem band_tt [simp] : x && tt = x := by cases x: reflexivity
  theorem band_ff [simp] : x && ff = ff := by cases x: reflexivity
  theorem band_self [simp] : x && x = x := by cases x: reflexivity
  theorem band.comm : x && y = y && x := by cases x: cases y: reflexivity
  theorem band.assoc : (x && y) && z = x && (y && z) := by cases x: reflexivity

  theorem band_intro {x y : bool} (ex : x = tt) (ey : y = tt) : x && y = tt := by rewrite [ex, ey]
  theorem band_elim_left {x y : bool} (e : x && y = tt) : x = tt := by cases x; exact e; reflexivity
  theorem band_elim_right {x y : bool} (e : x && y = tt) : y = tt := band_elim_left (eq.trans (band.comm y x) e)

  /- Disjunction -/

  theorem tt_bor [simp] : tt || x = tt := rfl
  theorem ff_bor [simp] : ff || x = x := rfl
  theorem bor_tt [simp] : x || tt = tt := by cases x: reflexivity
  theorem bor_ff [simp] : x || ff = x := by cases x: reflexivity
  theorem bor_self [simp] : x || x = x := by cases x: reflexivity
  theorem bor.comm : x || y = y || x := by cases x: cases y: reflexivity
  theorem bor.assoc : (x || y) || z = x || (y || z) := by cases x: reflexivity

  theorem or_of_bor_eq {x y : bool} : x || y = tt → x = tt ∨ y = tt :=
  bool.cases_on x or.inr (λ e, or.inl rfl)

  /- Together -/

  theorem bnot_band : bnot (x && y) = bnot x || bnot y := by cases x: reflexivity
  theorem bnot_bor : bnot (x || y) = bnot x && bnot y := by cases x: reflexivity
  theorem band_bor_distrib : x && (y || z) = x && y || x && z := by cases x: reflexivity

  theorem bxor_self : bxor x x = ff := by cases x: reflexivity
  theorem bxor.comm : bxor x y = bxor y x := by cases x: cases y: reflexivity
  theorem bxor.assoc : bxor (bxor x y) z = bxor x (bxor y z) := by cases x: cases y: cases z: reflexivity
end bool
