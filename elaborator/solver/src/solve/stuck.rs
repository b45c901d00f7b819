//! Recursor constraints, and their kin for projections: a side cannot reduce until a hole is filled.

use elab_core::Result;
use elab_kernel::{Environment, Expr};

use super::{Priority, Solver, Step, Stop};
use crate::context::counters::count;
use crate::unify::constraint::Offer;
use crate::unify::justification::Justification;
use crate::{Constraint, Projection};

impl<'a> Solver<'_, 'a> {
    /// A stuck recursor or projection, or a metavariable applied to a constructor.
    pub(super) fn may_reduce_later(&self, e: Expr<'a>) -> bool {
        if !e.is_flex() {
            return self.is_stuck(e);
        }
        e.args().iter().any(|&arg| self.cx.head_constructor(arg).is_some())
    }

    /// Goes on with projections that wait for nothing, and says whether that settled the constraint.
    pub(super) fn reduce_unstuck_projections(
        &mut self,
        t: Expr<'a>,
        s: Expr<'a>,
        why: Justification<'a>,
    ) -> Step<'a, bool> {
        let (p, q) = (self.projection(t).is_some(), self.projection(s).is_some());
        if !(p || q) || t.is_flex() || s.is_flex() || (p && self.is_stuck(t)) || (q && self.is_stuck(s)) {
            return Ok(false);
        }
        if t.head_name() == s.head_name() {
            return self.unify_arguments(t, s, why).map(|()| true);
        }
        let (t, s) = if p { (t, s) } else { (s, t) };
        let (new_t, new_s) = (self.cx.whnf_with(self.unfold, t), self.cx.whnf_with(self.unfold, s));
        match (new_t != t, new_s != s) {
            (false, false) if p && q => Err(Stop::Conflict(why)),
            (false, false) => Ok(false),
            (true, _) if !(p && q) => self.unify(new_t, s, why).map(|()| true),
            _ => self.unify(new_t, new_s, why).map(|()| true),
        }
    }

    /// For `add ?A ?s ≈ add nat s`, unifying the types reveals `?A`, which lets class resolution find `?s`.
    pub(super) fn unify_types_of_class_projections(
        &mut self,
        t: Expr<'a>,
        s: Expr<'a>,
        why: Justification<'a>,
    ) -> Step<'a> {
        let (Some(p), Some(q)) = (self.projection(t), self.projection(s)) else { return Ok(()) };
        let ((f, t_args), (g, s_args)) = (t.spine(), s.spine());
        let (Some(t_own), Some(s_own)) = (t_args.get(..=p.num_params), s_args.get(..=q.num_params)) else {
            return Ok(());
        };
        let blocks_resolution = |projection: Projection, own: &[Expr<'a>]| {
            let (params, instance) = own.split_at(projection.num_params);
            projection.is_of_class
                && instance[0].has_expr_meta()
                && params.iter().any(|param| param.has_expr_meta())
        };
        if !(blocks_resolution(p, t_own) || blocks_resolution(q, s_own))
            || t_args.len() - t_own.len() != s_args.len() - s_own.len()
        {
            return Ok(());
        }
        match (self.cx.infer(self.cx.apps(f, t_own)), self.cx.infer(self.cx.apps(g, s_own))) {
            (Ok(t_type), Ok(s_type)) => self.unify(t_type, s_type, why),
            _ => Ok(()),
        }
    }

    /// Nothing else can make progress on `t ≈ s`, so it is approximated.
    pub(super) fn process_stuck(
        &mut self,
        t: Expr<'a>,
        s: Expr<'a>,
        why: Justification<'a>,
        priority: Priority,
    ) -> Step<'a> {
        count(&self.cx.counters.recursor);
        match (self.projection(t), self.projection(s)) {
            (Some(_), Some(_)) if t.head_name() == s.head_name() => self.unify_arguments(t, s, why),
            (Some(_), Some(_)) if priority < Priority::Postponed => {
                let id = self.queue.push(Constraint::terms(t, s, why), Priority::Epilogue);
                [t, s].into_iter().for_each(|side| self.wait_for_metas(side, id));
                Ok(())
            }
            (Some(_), Some(_)) => Err(Stop::Conflict(why)),
            (Some(projection), _) if self.is_stuck(t) => self.expand_structure(projection, t, s, why),
            (_, Some(projection)) if self.is_stuck(s) => self.expand_structure(projection, s, t, why),
            _ => {
                let mut alternatives =
                    self.by_cases(t, s).or_else(|| self.by_cases(s, t)).unwrap_or_default();
                alternatives.extend(self.as_opaque(t, s));
                let mut attempts = 0;
                self.split(why, Box::new(move |_, _| Ok(Offer::among(alternatives.clone(), &mut attempts))))
            }
        }
    }

    /// `prᵢ ?m ≈ other` becomes `?m ≈ mk ?m₁ … ?mₖ` and `?mᵢ ≈ other`.
    fn expand_structure(
        &mut self,
        projection: Projection,
        stuck: Expr<'a>,
        other: Expr<'a>,
        why: Justification<'a>,
    ) -> Step<'a> {
        let cx = self.cx;
        let (head, args) = stuck.spine();
        let (params, rest) = args.split_at(projection.num_params);
        let reason = cx.stuck_on(self.unfold, rest[0]);
        if reason.and_then(|it| it.head().as_meta()).is_some_and(|meta| meta.id < self.own_metas.terms) {
            self.has_met_outer_hole = true;
            if !self.config.guesses_outer_holes {
                return Err(Stop::Conflict(why));
            }
        }
        let expansion = head.as_const().zip(reason).and_then(|((_, levels), reason)| {
            let structure =
                self.saturate(cx.const_app(projection.constructor, levels, params), reason).ok()?;
            let field = *structure.args().get(projection.num_params + projection.index)?;
            Some([cx.equation(reason, structure), cx.equation(cx.apps(field, &rest[1..]), other)])
        });
        match expansion {
            Some(constraints) => self.visit_all(constraints, why),
            // The structure is stuck only after reduction. The kernel will judge what becomes of it.
            None => Ok(()),
        }
    }

    /// For a stuck recursor of a type that is not recursive, one alternative per constructor.
    fn by_cases(&self, stuck: Expr<'a>, other: Expr<'a>) -> Option<Vec<Vec<Constraint<'a>>>> {
        let cx = self.cx;
        let recursor = cx
            .head_hints(stuck)?
            .constant
            .as_recursor()
            .filter(|recursor| !recursor.is_builtin && self.is_stuck(stuck))?;
        let inductive = cx.env.find(recursor.inductive)?;
        let mut same_type = Vec::new();
        if inductive.as_inductive()?.is_recursive
            || !cx.simp(self.unfold, cx.infer(stuck).ok()?, cx.infer(other).ok()?, &mut same_type)
        {
            return Some(Vec::new());
        }
        let (head, mut args) = stuck.spine();
        let (major, (_, levels)) = (args[recursor.major], head.as_const()?);
        let levels = levels.get(levels.len().checked_sub(inductive.level_params().len())?..)?;
        let mut alternative = |rule: &elab_kernel::RecursorRule| {
            args[recursor.major] = self.saturate(cx.constant(rule.constructor, levels), major).ok()?;
            let reduced = cx.whnf_with(self.unfold, cx.apps(head, &args));
            Some(
                [&[cx.equation(major, args[recursor.major]), cx.equation(reduced, other)], &same_type[..]]
                    .concat(),
            )
        };
        Some(recursor.rules.iter().filter_map(&mut alternative).collect())
    }

    /// Treats a common head as a constant with no computational behaviour.
    fn as_opaque(&self, t: Expr<'a>, s: Expr<'a>) -> Option<Vec<Constraint<'a>>> {
        let ((f, t_args), (g, s_args)) = (t.spine(), s.spine());
        if f.head_name()? != g.head_name()? || t_args.len() != s_args.len() {
            return None;
        }
        let mut constraints = Vec::new();
        let mut pairs = t_args.into_iter().zip(s_args).rev().chain([(f, g)]);
        pairs.all(|(a, b)| self.cx.simp(self.unfold, a, b, &mut constraints)).then_some(constraints)
    }

    /// Applies `constructor` to fresh holes, which may depend on the arguments of `like`.
    fn saturate(&self, mut constructor: Expr<'a>, like: Expr<'a>) -> Result<'a, Expr<'a>> {
        let cx = self.cx;
        let (head, args) = like.spine();
        let mark = cx.residue_mark();
        let parameters = cx.parameters_of(head, args.len());
        cx.drop_residue(mark);
        let (parameters, _) = parameters?;
        for _ in cx.telescope(self.unfold, cx.infer(constructor)?).0 {
            constructor = cx
                .app(constructor, cx.apps(cx.fresh_head(parameters, cx.fresh_type(parameters), None), &args));
        }
        Ok(constructor)
    }

    fn projection(&self, e: Expr<'a>) -> Option<Projection> {
        self.cx.head_hints(e)?.projection()
    }

    fn is_stuck(&self, e: Expr<'a>) -> bool {
        self.cx.stuck_on(self.unfold, e).is_some()
    }
}
