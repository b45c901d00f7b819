/- The circle: a point and a loop at it. The loop is not the constant path, so the circle is no set. -/
import hit.quotient hit.trunc
open eq equiv is_trunc quotient unit

-- One point, related to itself in one way
definition circle : Type₀ := quotient (λ x y : unit, unit)

notation `S¹` := circle

namespace circle
  definition base : S¹ := class_of (λ x y, unit) star
  definition loop : base = base := @eq_of_rel unit (λ x y, unit) star star star

  /- Eliminators -/

  section
    variables {P : S¹ → Type} (point : P base) (around : point =[loop] point)

    private definition on_points (x : unit) : P (class_of (λ x y, unit) x) := unit.rec_on x point

    include around

    private definition on_paths ⦃x y : unit⦄ (r : unit) :
      pathover P (on_points point x) (@eq_of_rel unit (λ x y, unit) x y r) (on_points point y) :=
    by induction x; induction y; induction r; exact around
  end

  protected definition rec {P : S¹ → Type} (point : P base) (around : point =[loop] point) (z : S¹) : P z :=
  quotient.rec (on_points point) (on_paths point around) z

  definition rec_loop {P : S¹ → Type} (point : P base) (around : point =[loop] point) :
    apd (circle.rec point around) loop = around :=
  @rec_eq_of_rel unit (λ x y, unit) P (on_points point) (on_paths point around) star star star

  protected definition elim {T : Type} (point : T) (around : point = point) : S¹ → T :=
  quotient.elim (λ x, point) (λ x y r, around)

  definition elim_loop {T : Type} (point : T) (around : point = point) :
    ap (circle.elim point around) loop = around :=
  @elim_eq_of_rel unit T (λ x y, unit) (λ x, point) (λ x y r, around) star star star

  protected definition elim_type (fibre : Type) (twist : fibre ≃ fibre) : S¹ → Type :=
  circle.elim fibre (ua twist)

  definition elim_type_loop (fibre : Type) (twist : fibre ≃ fibre) (b : fibre) :
    transport (circle.elim_type fibre twist) loop b = twist b :=
  @elim_type_eq_of_rel unit (λ x y, unit) (λ x, fibre) (λ x y r, twist) star star star b

  attribute circle.rec [recursor]

  /- Going once around the double cover exchanges its two sheets. -/

  private definition exchange : bool ≃ bool := equiv.MK bool.bnot bool.bnot bool.bnot_bnot bool.bnot_bnot

  definition double_cover : S¹ → Type₀ := circle.elim_type bool exchange

  definition loop_neq_idp : loop ≠ idp :=
  λ trivial_loop, bool.ff_ne_tt
    ((elim_type_loop bool exchange bool.tt)⁻¹ ⬝ ap (λ p : base = base, transport double_cover p bool.tt) trivial_loop)

  definition not_is_set : ¬is_set S¹ := λ t, loop_neq_idp (@is_set.elim S¹ t base base loop idp)

  definition is_connected (z : S¹) : trunc.merely (base = z) :=
  begin
    induction z,
      {exact trunc.tr idp},
      {exact @is_prop.elimo _ _ _ _ _ _ _ (trunc.is_trunc_trunc -1 (base = base))}
  end
end circle
