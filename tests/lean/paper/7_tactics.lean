-- Section 2.7 of the paper: tactics, and tactics and terms inside each other.
import data.finset

theorem test (p q : Prop) (Hp : p) (Hq : q) : p ∧ q ∧ p :=
begin
  apply and.intro,
  exact Hp,
  apply and.intro,
  exact Hq,
  exact Hp
end

theorem test' (p q : Prop) (Hp : p) (Hq : q) : p ∧ q ∧ p :=
by apply (and.intro Hp); exact (and.intro Hq Hp)

open set (inj_on inj_on_of_inj_on_of_subset) [notation] set finset

variables {A B : Type} [dA : decidable_eq A] [dB : decidable_eq B]
include dA dB

-- The two suppressed proofs are filled in.
theorem card_image_eq_of_inj_on {f : A → B} {s : finset A} (H1 : inj_on f (ts s)) :
  card (image f s) = card s :=
begin
  induction s with a t H IH,
   {rewrite [card_empty]},
   {have H2 : ts t ⊆ ts (insert a t),
      by rewrite [-subset_eq_to_set_subset];
        apply subset_insert,
    have H3 : card (image f t) = card t,
      from IH (inj_on_of_inj_on_of_subset H1 H2),
    have H4 : f a ∉ image f t,
      from assume hit,
        obtain b (Hb : b ∈ t) (same : f b = f a), from iff.mp !mem_image_iff hit,
        H (eq.subst (H1 (H2 Hb) (mem_insert a t) same) Hb),
    show card (image f (insert a t)) = card (insert a t),
      from calc
        card (image f (insert a t)) = card (insert (f a) (image f t)) : image_insert
                                ... = card (image f t) + 1            : card_insert_of_not_mem H4
                                ... = card t + 1                      : H3
                                ... = card (insert a t)               : card_insert_of_not_mem H}
end

-- `proof t qed` is `by+ exact t`.
example (p q : Prop) (H : p ∧ q) : q := have Hq : q, from and.right H, proof Hq qed
example (p q : Prop) (H : p ∧ q) : q := have Hq : q, from and.right H, by+ exact Hq
