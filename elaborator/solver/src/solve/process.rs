//! Processing the constraint at the front of the queue (the paper's section 3.7): choices and deltas.

use elab_core::{Change, Reducibility};
use elab_kernel::{Expr, ExprKind};

use super::{Effort, Priority, Shortcut, Solver, Step, Stop};
use crate::context::counters::count;
use crate::unify::constraint::{ConstraintKind, Offer, Request, Residue};
use crate::unify::justification::Justification;
use crate::{Constraint, Cx};

impl<'a> Solver<'_, 'a> {
    pub(super) fn process(&mut self, constraint: Constraint<'a>, priority: Priority) -> Step<'a> {
        if priority == Priority::Checkpoint {
            self.case_splits.clear();
        }
        let (counters, why) = (&self.cx.counters, constraint.why);
        match constraint.kind {
            ConstraintKind::OnDemand { .. } if priority == Priority::Postponed => {
                count(&counters.postponed);
                self.postponed.push(constraint);
                Ok(())
            }
            ConstraintKind::OnDemand { meta, is_strict } => {
                count(&counters.ready);
                let request = self.request(meta, why)?;
                if self.cx.class_of(request.ty).is_none() {
                    return Ok(());
                }
                self.choose(request, move |cx, request, attempts| {
                    cx.offer_instance(request, is_strict, attempts)
                })
            }
            ConstraintKind::Regular(choice) => {
                count(&counters.regular);
                let request = self.request(choice.meta, why)?;
                self.choose(request, move |cx, request, attempts| (choice.choose)(cx, request, attempts))
            }
            ConstraintKind::Levels(u, v) => self.process_levels(u, v, why, priority),
            ConstraintKind::Terms(t, s) => self.process_equation(t, s, why, priority),
        }
    }

    /// Hands a constraint back to the caller, unless that wants no leftovers.
    pub(super) fn give_up_on(&mut self, constraint: Constraint<'a>) -> Step<'a> {
        if !self.config.discard {
            self.postponed.push(constraint);
        }
        Ok(())
    }

    /// Treats the common head of `t` and `s` as opaque. A projection's arguments go from last to first.
    pub(super) fn unify_arguments(&mut self, t: Expr<'a>, s: Expr<'a>, why: Justification<'a>) -> Step<'a> {
        let ((f, mut t_args), (g, mut s_args)) = (t.spine(), s.spine());
        if self.cx.head_hints(t).is_some_and(|hints| hints.projection.is_some()) {
            t_args.reverse();
            s_args.reverse();
        }
        let (Some((_, us)), Some((_, vs)), true) = (f.as_const(), g.as_const(), t_args.len() == s_args.len())
        else {
            return Err(Stop::Conflict(why));
        };
        us.iter().zip(vs).try_for_each(|(&u, &v)| self.visit(Residue::Levels(u, v).justified(why)))?;
        t_args.iter().zip(&s_args).try_for_each(|(&a, &b)| self.unify(a, b, why))
    }

    fn request(&mut self, meta: Expr<'a>, mut why: Justification<'a>) -> Step<'a, Request<'a>> {
        let ty = self.type_of(meta, why)?;
        let ty = self.cx.instantiate_because(ty, &mut why);
        Ok(Request { meta, ty, why, config: self.config })
    }

    fn choose(
        &mut self,
        request: Request<'a>,
        choose: impl Fn(&Cx<'a>, Request<'a>, &mut usize) -> elab_core::Result<'a, Offer<'a>> + 'a,
    ) -> Step<'a> {
        let mut attempts = 0;
        self.split(
            request.why,
            Box::new(move |solver, why| choose(solver.cx, Request { why, ..request }, &mut attempts)),
        )
    }

    fn process_equation(
        &mut self,
        old_t: Expr<'a>,
        old_s: Expr<'a>,
        mut why: Justification<'a>,
        priority: Priority,
    ) -> Step<'a> {
        let (t, s) =
            (self.cx.instantiate_because(old_t, &mut why), self.cx.instantiate_because(old_s, &mut why));
        if let Some((t, s, why)) = self.without_holes(t, s, why) {
            return self.unify(t, s, why);
        }
        let has_changed = t != old_t || s != old_s;
        if self.is_delta(t, s) && (!has_changed || t.has_direct_expr_meta() || s.has_direct_expr_meta()) {
            return self.process_delta(t, s, why);
        }
        if has_changed {
            return self.unify(t, s, why);
        }
        if self.defer_to_owner(t, s, why) {
            return Ok(());
        }
        match (t.is_flex(), s.is_flex()) {
            (true, true) => self.process_flex_flex(t, s, why),
            (true, false) => self.process_flex_rigid(t, s, why),
            (false, true) => self.process_flex_rigid(s, t, why),
            (false, false) => self.process_stuck(t, s, why, priority),
        }
    }

    /// The equation with no hole left, if its last ones stood in the types of free variables and have been filled.
    fn without_holes(
        &mut self,
        t: Expr<'a>,
        s: Expr<'a>,
        mut why: Justification<'a>,
    ) -> Option<(Expr<'a>, Expr<'a>, Justification<'a>)> {
        let mut sides = [t, s];
        if sides.iter().any(|side| side.has_direct_expr_meta())
            || !sides.iter().any(|side| side.has_expr_meta())
        {
            return None;
        }
        if self.shortcut != Shortcut::Taken {
            self.shortcut = Shortcut::Passed;
            return None;
        }
        self.cx.instantiate_each_because(&mut sides, &mut why);
        let [t, s] = sides;
        (!t.has_expr_meta() && !s.has_expr_meta()).then_some((t, s, why))
    }

    /// Whether a delta constraint with the side `t` has unfolding as a second alternative.
    fn splits_delta(&self, t: Expr<'a>) -> bool {
        let cx = self.cx;
        let may_unfold =
            |name| cx.reducibility(name) <= Reducibility::Quasireducible || !cx.env.is_imported(name);
        self.config.effort == Effort::Liberal
            && (self.config.computation || t.head_name().is_some_and(may_unfold))
    }

    /// An old dialect does not queue a delta constraint between types that needs no case split.
    pub(super) fn is_eager_delta(&self, t: Expr<'a>, s: Expr<'a>) -> bool {
        let cx = self.cx;
        !cx.has(Change::NoEagerDelta)
            && self.is_delta(t, s)
            && !self.splits_delta(t)
            && cx.infer(t).is_ok_and(|ty| matches!(cx.whnf_with(self.unfold, ty).kind(), ExprKind::Sort(_)))
    }

    /// `f s₁ … sₙ ≈ f t₁ … tₙ`: first as if `f` were opaque, then, if it is reducible or of this module, unfolded.
    pub(super) fn process_delta(&mut self, t: Expr<'a>, s: Expr<'a>, why: Justification<'a>) -> Step<'a> {
        count(&self.cx.counters.delta);
        if !self.decomposed.insert((t, s)) {
            return Ok(());
        }
        if t.num_args() != s.num_args() {
            let constraints = self.unfolded(t, s).ok_or(Stop::Conflict(why))?;
            return self.visit_all(constraints, why);
        }
        let why = if self.splits_delta(t) { self.assume_opaque(t, s, why) } else { why };
        self.unify_arguments(t, s, why)
    }

    /// What `simp` leaves of `t ≈ s` once both heads are unfolded.
    pub(super) fn unfolded(&self, t: Expr<'a>, s: Expr<'a>) -> Option<Vec<Constraint<'a>>> {
        let (cx, mut constraints) = (self.cx, Vec::new());
        cx.simp(self.unfold, cx.unfold_head(t)?, cx.unfold_head(s)?, &mut constraints).then_some(constraints)
    }
}
