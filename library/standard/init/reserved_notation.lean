/- The operators that many types share: their classes, their precedences and their symbols. -/
prelude
import init.datatypes

notation `assume` binders `,` body:(scoped f, f) := body
notation `take` binders `,` body:(scoped f, f) := body

/- One class for each operation -/

structure has_zero [class] (T : Type) := (zero : T)
structure has_one [class] (T : Type) := (one : T)
structure has_neg [class] (T : Type) := (neg : T → T)
structure has_inv [class] (T : Type) := (inv : T → T)
structure has_add [class] (T : Type) := (add : T → T → T)
structure has_sub [class] (T : Type) := (sub : T → T → T)
structure has_mul [class] (T : Type) := (mul : T → T → T)
structure has_div [class] (T : Type) := (div : T → T → T)
structure has_mod [class] (T : Type) := (mod : T → T → T)
structure has_dvd [class] (T : Type) := (dvd : T → T → Prop)
structure has_le [class] (T : Type) := (le : T → T → Prop)
structure has_lt [class] (T : Type) := (lt : T → T → Prop)

section
  variable {T : Type}

  definition zero [s : has_zero T] : T := has_zero.zero T
  definition one [s : has_one T] : T := has_one.one T
  definition neg [s : has_neg T] : T → T := has_neg.neg
  definition inv [s : has_inv T] : T → T := has_inv.inv
  definition add [s : has_add T] : T → T → T := has_add.add
  definition sub [s : has_sub T] : T → T → T := has_sub.sub
  definition mul [s : has_mul T] : T → T → T := has_mul.mul
  definition div [s : has_div T] : T → T → T := has_div.div
  definition mod [s : has_mod T] : T → T → T := has_mod.mod
  definition dvd [s : has_dvd T] : T → T → Prop := has_dvd.dvd
  definition le [s : has_le T] : T → T → Prop := has_le.le
  definition lt [s : has_lt T] : T → T → Prop := has_lt.lt

  definition ge [reducible] [s : has_le T] (x y : T) : Prop := le y x
  definition gt [reducible] [s : has_lt T] (x y : T) : Prop := lt y x

  -- The literal 6 stands for `bit0 (bit1 one)`, in any type with these operations.
  definition bit0 [s : has_add T] (x : T) : T := add x x
  definition bit1 [s₁ : has_one T] [s₂ : has_add T] (x : T) : T := add (bit0 x) one
end

/- Precedences and priorities are terms of type `num`, so its addition has to come first. -/

namespace pos_num
  definition succ (n : pos_num) : pos_num :=
  pos_num.rec_on n (bit0 one) (λ half next, bit0 next) (λ half next, bit1 half)

  protected definition add (m : pos_num) : pos_num → pos_num :=
  pos_num.rec_on m succ
    (λ half plus n, pos_num.cases_on n
      (bit0 (succ half)) (λ k, bit0 (succ (plus k))) (λ k, bit1 (plus k)))
    (λ half plus n, pos_num.cases_on n
      (bit1 half) (λ k, bit1 (plus k)) (λ k, bit0 (plus k)))
end pos_num

protected definition num.add (m n : num) : num :=
num.cases_on m n (λ p, num.cases_on n m (λ q, num.pos (pos_num.add p q)))

definition pos_num_has_one [instance] : has_one pos_num := ⦃ has_one, one := pos_num.one ⦄
definition pos_num_has_add [instance] : has_add pos_num := ⦃ has_add, add := pos_num.add ⦄
definition num_has_zero [instance] : has_zero num := ⦃ has_zero, zero := num.zero ⦄
definition num_has_one [instance] : has_one num := ⦃ has_one, one := num.pos pos_num.one ⦄
definition num_has_add [instance] : has_add num := ⦃ has_add, add := num.add ⦄

namespace std
  definition priority.default : num := 1000
  definition priority.max : num := 4294967295

  definition prec.arrow : num := 25
  -- How tightly application binds
  definition prec.max : num := 1024
  definition prec.max_plus : num := add prec.max 10
end std

/- Symbols, from the loosest to the tightest -/

reserve infix ` ↔ `:20
reserve infix ` <-> `:20
reserve infixl ` ⊎ `:25
reserve infixl ` × `:30
reserve infixr ` ∨ `:30
reserve infixr ` \/ `:30
reserve infixr ` ∧ `:35
reserve infixr ` /\ `:35
reserve prefix `¬`:40
reserve prefix `~`:40

reserve infix ` = `:50
reserve infix ` ≠ `:50
reserve infix ` ≈ `:50
reserve infix ` ~ `:50
reserve infix ` ≡ `:50
reserve infix ` < `:50
reserve infix ` ≤ `:50
reserve infix ` <= `:50
reserve infix ` > `:50
reserve infix ` ≥ `:50
reserve infix ` >= `:50
reserve infix ` ∣ `:50
reserve infix ` ∈ `:50
reserve infix ` ∉ `:50
reserve infix ` ⊆ `:50
reserve infix ` ⊇ `:50

reserve infixr ` ∘ `:60
reserve infixl ` + `:65
reserve infixl ` - `:65
reserve infixl ` ++ `:65
reserve infixl ` ∪ `:65
reserve infixl ` || `:65
reserve infixr ` :: `:67
reserve infixl ` * `:70
reserve infixl ` / `:70
reserve infixl ` % `:70
reserve infixl ` ∩ `:70
reserve infixl ` && `:70
reserve infixl ` ⬝ `:75
reserve infixr ` ▸ `:75
reserve infixr ` ▹ `:75
reserve infix ` ' `:75
reserve infix ` '- `:75
reserve infix ` ^ `:80
reserve prefix `-`:100
reserve postfix `⁻¹`:std.prec.max_plus

infix + := add
infix - := sub
infix * := mul
infix / := div
infix % := mod
infix ∣ := dvd
prefix - := neg
postfix ⁻¹ := inv
infix < := lt
infix > := gt
infix <= := le
infix ≤ := le
infix >= := ge
infix ≥ := ge

/- `nat` comes before `num` when the type of a literal is open. -/

notation `ℕ` := nat

namespace nat
  protected definition prio : num := std.priority.default + 100

  protected definition add (m n : ℕ) : ℕ := nat.rec m (λ k total, succ total) n
end nat

definition nat_has_zero [instance] [priority nat.prio] : has_zero ℕ := ⦃ has_zero, zero := nat.zero ⦄
definition nat_has_one [instance] [priority nat.prio] : has_one ℕ := ⦃ has_one, one := nat.succ nat.zero ⦄
definition nat_has_add [instance] [priority nat.prio] : has_add ℕ := ⦃ has_add, add := nat.add ⦄
