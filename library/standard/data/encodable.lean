/- Types whose elements can be numbered. Among them, a witness can be found without the axiom of choice. -/
import data.nat.pairing data.list.basic data.sum
open nat option prod sum list subtype

structure encodable [class] (T : Type) :=
(encode : T → ℕ) (decode : ℕ → option T) (encodek : ∀ x, decode (encode x) = some x)

open encodable

variables {S T : Type}

private definition and_then (found : option S) (f : S → option T) : option T := option.cases_on found none f

definition encodable_of_left_injection [e : encodable S] (f : T → S) (back : S → option T)
  (undoes : ∀ x, back (f x) = some x) : encodable T :=
encodable.mk (λ x, encode (f x)) (λ n, and_then (decode S n) back) (λ x, by rewrite encodek; exact undoes x)

definition encodable_nat [instance] : encodable ℕ := encodable.mk id some (λ n, rfl)

definition encodable_product [instance] [e : encodable S] [f : encodable T] : encodable (S × T) :=
encodable.mk
  (λ p, mkpair (encode (pr1 p)) (encode (pr2 p)))
  (λ n, and_then (decode S (pr1 (unpair n))) (λ x, and_then (decode T (pr2 (unpair n))) (λ y, some (x, y))))
  (λ p, by cases p with x y; rewrite [unpair_mkpair, ▸*, *encodek])

definition encodable_option [instance] [e : encodable T] : encodable (option T) :=
encodable.mk
  (λ found, option.cases_on found 0 (λ x, succ (encode x)))
  (λ n, nat.cases_on n (some none) (λ k, some (decode T k)))
  (λ found, by cases found with x; reflexivity; exact congr_arg some (encodek x))

definition encodable_sum [instance] [e : encodable S] [f : encodable T] : encodable (S ⊎ T) :=
@encodable_of_left_injection (option S × option T) (S ⊎ T) _
  (λ either, sum.cases_on either (λ x, (some x, none)) (λ y, (none, some y)))
  (λ p, option.cases_on (pr1 p) (and_then (pr2 p) (λ y, some (inr y))) (λ x, some (inl x)))
  (λ either, by cases either: reflexivity)

definition encodable_subtype [instance] {P : T → Prop} [e : encodable T] [d : decidable_pred P] :
  encodable (subtype P) :=
encodable_of_left_injection elt_of (λ x, if h : P x then some (tag x h) else none)
  (λ x, by cases x with y h; exact dif_pos h)

/- A list is its length, with its entries paired up. -/

private definition encode_entries [e : encodable T] : list T → ℕ
| []       := 0
| (x :: l) := mkpair (encode x) (encode_entries l)

private definition decode_entries [e : encodable T] (count : ℕ) : ℕ → option (list T) :=
nat.rec_on count (λ n, some [])
  (λ k rest n, and_then (decode T (pr1 (unpair n))) (λ x, and_then (rest (pr2 (unpair n))) (λ l, some (x :: l))))

private theorem decode_entries_succ [e : encodable T] (k n : ℕ) :
  decode_entries (k + 1) n =
    and_then (decode T (pr1 (unpair n))) (λ x, and_then (decode_entries k (pr2 (unpair n))) (λ l, some (x :: l))) :=
rfl

private theorem decode_encode_entries [e : encodable T] : ∀ l : list T, decode_entries (length l) (encode_entries l) = some l
| []       := rfl
| (x :: l) :=
  show decode_entries (length l + 1) (mkpair (encode x) (encode_entries l)) = some (x :: l),
  by rewrite [decode_entries_succ, unpair_mkpair, ▸*, encodek, decode_encode_entries l]

definition encodable_list [instance] [e : encodable T] : encodable (list T) :=
@encodable_of_left_injection (ℕ × ℕ) (list T) _
  (λ l, (length l, encode_entries l)) (λ p, decode_entries (pr1 p) (pr2 p)) decode_encode_entries

/- Searching through the codes. It ends, because the witness has one. -/

namespace encodable
  section
    variables (P : T → Prop) [e : encodable T] [d : decidable_pred P]
    include e d

    private definition attempt (n : ℕ) : option (subtype P) := decode (subtype P) n
    private definition goes_on (next n : ℕ) : Prop := next = succ n ∧ attempt P n = none

    private theorem ends (x : subtype P) : ∀ gap n : ℕ, n + gap = encode x → acc (goes_on P) n
    | 0          n same := acc.intro n (λ next h,
      have attempt P n = some x, from eq.trans (congr_arg (attempt P) same) (encodek x),
      option.no_confusion (eq.trans (eq.symm this) (and.right h)))
    | (succ gap) n same := acc.intro n (λ next h,
      eq.substr (and.left h) (ends gap (succ n) (eq.trans (succ_add n gap) same)))

    private definition search {n : ℕ} (h : acc (goes_on P) n) : subtype P :=
    acc.rec_on h (λ k later further,
      @option.cases_on _ (λ found, attempt P k = found → subtype P) (attempt P k)
        (λ failed, further (succ k) (and.intro rfl failed)) (λ x found, x) rfl)

    private definition witness (h : ∃ x, P x) : subtype P :=
    search P (exists.elim h (λ x px, ends P (tag x px) (encode (tag x px : subtype P)) 0 !nat.zero_add))
  end

  definition choose {P : T → Prop} [e : encodable T] [d : decidable_pred P] (h : ∃ x, P x) : T :=
  elt_of (witness P h)

  theorem choose_spec {P : T → Prop} [e : encodable T] [d : decidable_pred P] (h : ∃ x, P x) : P (choose h) :=
  has_property (witness P h)

  theorem axiom_of_choice {C : T → Type} {R : Π x, C x → Prop} [e : Π x, encodable (C x)]
    [d : ∀ x y, decidable (R x y)] (h : ∀ x, ∃ y, R x y) : ∃ f : Π x, C x, ∀ x, R x (f x) :=
  exists.intro (λ x, @choose _ _ (e x) (d x) (h x)) (λ x, @choose_spec _ _ (e x) (d x) (h x))
end encodable
