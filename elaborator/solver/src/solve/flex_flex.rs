//! Flex-flex constraints, `?m₁ s ≈ ?m₂ t`: solved if they are first order, else approximated or handed back.

use elab_kernel::Expr;

use super::{Solver, Step, Stop};
use crate::Constraint;
use crate::context::counters::count;
use crate::unify::justification::Justification;

impl<'a> Solver<'_, 'a> {
    pub(super) fn process_flex_flex(&mut self, t: Expr<'a>, s: Expr<'a>, why: Justification<'a>) -> Step<'a> {
        count(&self.cx.counters.flex_flex);
        match (self.as_pattern(t), self.as_pattern(s)) {
            (Some((m, t_locals)), Some((n, s_locals))) if m != n && t_locals.starts_with(s_locals) => {
                self.assign(t, t_locals, s, why)
            }
            (Some((m, t_locals)), Some((n, s_locals))) if m != n && s_locals.starts_with(t_locals) => {
                self.assign(s, s_locals, t, why)
            }
            (Some((m, t_locals)), Some((n, s_locals)))
                if m != n && self.config.discard && share_only_a_prefix(t_locals, s_locals) =>
            {
                self.restrict_to_shared_context(t, s, why)
            }
            (None, _) | (_, None) if self.config.discard => self.restrict_to_shared_context(t, s, why),
            _ => self.give_up_on(Constraint::terms(t, s, why)),
        }
    }

    /// Makes both sides one fresh hole, which may depend only on the variables that they start with.
    fn restrict_to_shared_context(&mut self, t: Expr<'a>, s: Expr<'a>, why: Justification<'a>) -> Step<'a> {
        let cx = self.cx;
        let shared: Vec<_> = t
            .args()
            .into_iter()
            .zip(s.args())
            .take_while(|(a, b)| a.is_local() && a == b)
            .map(|(a, _)| a)
            .collect();
        let Ok(ty) = cx.infer(t) else { return Ok(()) };
        let is_context =
            shared.iter().enumerate().all(|(i, local)| self.cx.is_in_scope(local.local().ty, &shared[..i]));
        if !is_context || !self.cx.is_in_scope(ty, &shared) {
            return Ok(());
        }
        let hole = cx.fresh_meta(&shared, Some(ty));
        for side in [t, s] {
            if cx.is_assigned(side) {
                self.unify(side, hole, why)?;
                continue;
            }
            let (head, args) = side.spine();
            let mark = cx.residue_mark();
            let parameters = cx.parameters_of(head, args.len());
            self.visit_residue(mark, why)?;
            let (parameters, _) = parameters.map_err(|_| Stop::Conflict(why))?;
            let mut locals = shared.clone();
            for (position, parameter) in
                parameters.iter().map(|parameter| parameter.local()).enumerate().skip(shared.len())
            {
                let ty = cx.replace_locals(parameter.ty, &parameters[..position], &locals);
                locals.push(cx.fresh_local(parameter.name, ty, parameter.info));
            }
            self.assign(side, &locals, hole, why)?;
        }
        Ok(())
    }
}

/// If so, a hole in that prefix is the most general solution for two patterns with these arguments.
fn share_only_a_prefix<'a>(first: &[Expr<'a>], second: &[Expr<'a>]) -> bool {
    let shared = first.iter().zip(second).take_while(|(a, b)| a == b).count();
    first[shared..].iter().all(|local| !second.contains(local))
}
