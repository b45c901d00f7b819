/- Images and preimages, and functions that are injective or surjective on a set. -/
import .basic
open function

namespace set
  variables {R S T : Type}

  definition image (f : S → T) (s : set S) : set T := λ y, ∃ x, x ∈ s ∧ f x = y
  definition preimage (f : S → T) (t : set T) : set S := λ x, f x ∈ t

  infix ' := image
  infix '- := preimage

  theorem mem_image_of_mem (f : S → T) {x : S} {s : set S} (h : x ∈ s) : f x ∈ f ' s :=
  exists.intro x (and.intro h rfl)

  theorem mem_image {f : S → T} {s : set S} {x : S} {y : T} (h : x ∈ s) (e : f x = y) : y ∈ f ' s :=
  exists.intro x (and.intro h e)

  theorem image_empty (f : S → T) : f ' ∅ = ∅ := eq_empty_of_forall_not_mem (λ y h, exists.elim h (λ x, and.left))

  theorem image_subset_iff (f : S → T) (s : set S) (t : set T) : f ' s ⊆ t ↔ s ⊆ f '- t :=
  iff.intro
    (λ (inside : f ' s ⊆ t) x h, show f x ∈ t, from inside (mem_image_of_mem f h))
    (λ inside y h, obtain x (hx : x ∈ s) (e : f x = y), from h, by rewrite -e; exact @inside x hx)

  theorem image_subset {s t : set S} (f : S → T) (st : s ⊆ t) : f ' s ⊆ f ' t :=
  λ y, exists_imp_exists (λ x, and.imp_left (@st x))

  theorem image_compose (g : S → T) (f : R → S) (r : set R) : (g ∘ f) ' r = g ' (f ' r) :=
  subset.antisymm
    (λ z h, obtain x (hx : x ∈ r) (e : g (f x) = z), from h,
      exists.intro (f x) (and.intro (mem_image_of_mem f hx) e))
    (λ z h, obtain y (hy : y ∈ f ' r) (gy : g y = z), from h, obtain x (hx : x ∈ r) (fx : f x = y), from hy,
      exists.intro x (and.intro hx (eq.trans (congr_arg g fx) gy)))

  theorem image_comp (g : S → T) (f : R → S) (r : set R) : (g ∘ f) ' r = g ' (f ' r) := image_compose g f r

  theorem image_union (f : S → T) (s t : set S) : f ' (s ∪ t) = f ' s ∪ f ' t :=
  subset.antisymm
    (iff.mpr !image_subset_iff (λ x h, or.imp (mem_image_of_mem f) (mem_image_of_mem f) h))
    (union_subset (image_subset f (subset_union_left s t)) (image_subset f (subset_union_right s t)))

  theorem preimage_union (f : S → T) (s t : set T) : f '- (s ∪ t) = f '- s ∪ f '- t := rfl
  theorem preimage_inter (f : S → T) (s t : set T) : f '- (s ∩ t) = f '- s ∩ f '- t := rfl

  /- Properties of a function on a set -/

  definition maps_to [reducible] (f : S → T) (s : set S) (t : set T) : Prop := ∀ ⦃x⦄, x ∈ s → f x ∈ t
  definition inj_on [reducible] (f : S → T) (s : set S) : Prop := ∀ ⦃x y⦄, x ∈ s → y ∈ s → f x = f y → x = y
  definition surj_on [reducible] (f : S → T) (s : set S) (t : set T) : Prop := t ⊆ f ' s

  definition bij_on [reducible] (f : S → T) (s : set S) (t : set T) : Prop :=
  maps_to f s t ∧ inj_on f s ∧ surj_on f s t

  variables {f : R → S} {g : S → T} {r r' : set R} {s : set S} {t : set T}

  theorem inj_on_of_inj_on_of_subset (one_to_one : inj_on f r) (smaller : r' ⊆ r) : inj_on f r' :=
  λ x y hx hy, one_to_one (smaller hx) (smaller hy)

  theorem injective_iff_inj_on_univ : injective f ↔ inj_on f univ :=
  iff.intro (λ h x y hx hy, h x y) (λ h x y, h x y trivial trivial)

  theorem maps_to_compose (mg : maps_to g s t) (mf : maps_to f r s) : maps_to (g ∘ f) r t := λ x h, mg (mf h)

  theorem inj_on_compose (mf : maps_to f r s) (ig : inj_on g s) (jf : inj_on f r) : inj_on (g ∘ f) r :=
  λ x y hx hy e, jf hx hy (ig (mf hx) (mf hy) e)

  theorem surj_on_compose (sg : surj_on g s t) (sf : surj_on f r s) : surj_on (g ∘ f) r t :=
  by unfold surj_on; rewrite image_compose; exact subset.trans sg (image_subset g sf)

  theorem bij_on_compose (bg : bij_on g s t) (bf : bij_on f r s) : bij_on (g ∘ f) r t :=
  obtain mg ig sg, from bg, obtain mf jf sf, from bf,
  and.intro (maps_to_compose mg mf) (and.intro (inj_on_compose mf ig jf) (surj_on_compose sg sf))

  -- Cantor's theorem
  theorem not_surjective_powerset (f : T → set T) : ¬surjective f :=
  assume onto,
  obtain x (e : f x = {y | y ∉ f y}), from onto {y | y ∉ f y},
  not_iff_not_self (iff.of_eq (congr_fun e x))
end set
