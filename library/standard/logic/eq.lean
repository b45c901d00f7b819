/- More about equality: transport, and congruence for functions of several arguments. -/
open eq.ops

namespace eq
  variables {T : Type} {x y z : T}

  theorem irrel (first second : x = y) : first = second := rfl
  theorem id_refl (e : x = x) : e = eq.refl x := rfl
  theorem rec_on_id {P : T → Type} (e : x = x) (px : P x) : eq.rec_on e px = px := rfl
  theorem rec_on_constant (e : x = y) {S : Type} (value : S) : eq.rec_on e value = value := by subst e

  theorem rec_on_comp {P : T → Type} (xy : x = y) (yz : y = z) (px : P x) :
    eq.rec_on yz (eq.rec_on xy px : P y) = (eq.rec_on (xy ⬝ yz) px : P z) :=
  by subst xy
end eq

section
  variables {A B C D E F : Type} {a a' : A} {b b' : B} {c c' : C} {d d' : D} {e e' : E}

  theorem congr2 (f g : A → B → C) (fg : f = g) (ea : a = a') (eb : b = b') : f a b = g a' b' :=
  congr (congr fg ea) eb

  theorem congr3 (f g : A → B → C → D) (fg : f = g) (ea : a = a') (eb : b = b') (ec : c = c') :
    f a b c = g a' b' c' :=
  congr (congr2 f g fg ea eb) ec

  theorem congr4 (f g : A → B → C → D → E) (fg : f = g) (ea : a = a') (eb : b = b') (ec : c = c') (ed : d = d') :
    f a b c d = g a' b' c' d' :=
  congr (congr3 f g fg ea eb ec) ed

  theorem congr5 (f g : A → B → C → D → E → F) (fg : f = g) (ea : a = a') (eb : b = b') (ec : c = c') (ed : d = d')
    (ee : e = e') : f a b c d e = g a' b' c' d' e' :=
  congr (congr4 f g fg ea eb ec ed) ee

  theorem congr_arg3 (f : A → B → C → D) : a = a' → b = b' → c = c' → f a b c = f a' b' c' := congr3 f f rfl

  theorem congr_arg4 (f : A → B → C → D → E) : a = a' → b = b' → c = c' → d = d' → f a b c d = f a' b' c' d' :=
  congr4 f f rfl

  theorem congr_arg5 (f : A → B → C → D → E → F) :
    a = a' → b = b' → c = c' → d = d' → e = e' → f a b c d e = f a' b' c' d' e' :=
  congr5 f f rfl
end

theorem equal_f {S : Type} {T : S → Type} {f g : Π x, T x} (e : f = g) : ∀ x, f x = g x := congr_fun e

section
  variables {p q r : Prop}

  theorem eqmp (e : p = q) (hp : p) : q := eq.mp e hp
  theorem eqmpr (e : p = q) (hq : q) : p := eq.mpr e hq
  theorem imp_trans (pq : p → q) (qr : q → r) : p → r := λ hp, qr (pq hp)
  theorem imp_eq_trans (pq : p → q) (e : q = r) : p → r := imp_trans pq (eqmp e)
  theorem eq_imp_trans (e : p = q) (qr : q → r) : p → r := imp_trans (eqmp e) qr
end
