//! Making a term fit its place, by a coercion if need be: now, or by a choice constraint.

use elab_core::{Error, Result, Span};
use elab_kernel::{Binder, BinderInfo, Expr, ExprKind, Mark, Name, name};

use super::application::Applied;
use super::{Preprocessor, Scope};
use crate::attributes::coercion::target_class;
use crate::solve::Priority;
use crate::unify::constraint::{Offer, Request};
use crate::unify::justification::{Assertion, Justification};
use crate::{Constraint, Cx, Unfold};

/// A coercion that waits until more is known about the two types.
#[derive(Clone, Copy)]
struct Delayed<'a> {
    hole: Expr<'a>,
    term: Expr<'a>,
    ty: Expr<'a>,
    lifts: bool,
    why: Justification<'a>,
}

impl<'a> Preprocessor<'_, 'a> {
    /// `term` at the type `expected`. The constraints for that go before those from `start` on.
    pub fn ensure_has_type(
        &mut self,
        scope: Scope<'a>,
        term: Expr<'a>,
        expected: Expr<'a>,
        start: usize,
        span: Span,
        assertion: impl Fn(Expr<'a>) -> Assertion<'a>,
    ) -> Result<'a, Expr<'a>> {
        let actual = self.cx.infer(term)?;
        if !scope.run.uses_coercions
            || self.is_plain_hole(scope, term)
            || !self.may_need_coercion_later(scope, actual, expected)
        {
            return self.ensure_has_type_now(scope, term, expected, start, span, assertion);
        }
        self.cx.infer_with(term, &mut self.constraints)?;
        let why = Justification::asserted(self.cx, span, assertion(actual));
        let hole = self.delay_coercion(scope, term, expected, span, why)?;
        self.constraints[start..].rotate_right(1);
        Ok(hole)
    }

    pub(super) fn ensure_has_type_now(
        &mut self,
        scope: Scope<'a>,
        term: Expr<'a>,
        expected: Expr<'a>,
        start: usize,
        span: Span,
        assertion: impl Fn(Expr<'a>) -> Assertion<'a>,
    ) -> Result<'a, Expr<'a>> {
        let cx = self.cx;
        let actual = cx.infer_with(term, &mut self.constraints)?;
        let why = || Justification::asserted(cx, span, assertion(actual));
        let before = self.constraints.len();
        let mut result = term;
        if !cx.simp_because(Unfold::Semireducible, actual, expected, why, &mut self.constraints) {
            cx.check_limits()?;
            match self.coerce(scope, term, expected, span, why())? {
                Some(coerced) => result = coerced,
                None if scope.run.uses_coercions && (actual.has_any_meta() || expected.has_any_meta()) => {
                    self.constraints.push(Constraint::terms(actual, expected, why()));
                }
                None => return Err(cx.explain(why())),
            }
        }
        let added = self.constraints.len() - before;
        self.constraints[start..].rotate_right(added);
        Ok(result)
    }

    /// `term` as a type, coerced to a sort if it is none.
    pub fn ensure_type(&mut self, scope: Scope<'a>, term: Expr<'a>, span: Span) -> Result<'a, Expr<'a>> {
        let cx = self.cx;
        let ty = cx.infer_with(term, &mut self.constraints)?;
        if cx.whnf(ty).as_sort().is_some() {
            return Ok(term);
        }
        if cx.whnf(ty).is_flex() {
            let why = Justification::asserted(cx, span, Assertion::Type { term, ty });
            self.constraints.push(Constraint::terms(cx.whnf(ty), cx.sort(cx.fresh_level()), why));
            return Ok(term);
        }
        let coercion = self
            .coercions_to(scope, ty, name!("_Sort"))
            .first()
            .map(|&coercion| apply_coercion(cx, coercion, term));
        coercion.ok_or_else(|| Error::not_a_type(term, ty))
    }

    /// The next parameter of `applied`, which is coerced to a function if it is none.
    pub(super) fn ensure_function(
        &mut self,
        scope: Scope<'a>,
        applied: &mut Applied<'a>,
        span: Span,
    ) -> Result<'a, Binder<'a>> {
        let cx = self.cx;
        if let Some(parameter) = applied.parameter(cx) {
            return Ok(parameter);
        }
        let (term, ty) = (applied.term, applied.ty(cx));
        let why = Justification::asserted(cx, span, Assertion::Function { term, ty });
        if cx.stuck_on(Unfold::Semireducible, cx.whnf(ty)).is_none() {
            let coercions = self.coercions_to(scope, ty, name!("_Fun"));
            *applied = match coercions[..] {
                [] => return Err(cx.explain(why)),
                [coercion] => self.coerce_to_function(scope, coercion, term, span)?,
                _ => {
                    let hole = self.hole(scope, None, span);
                    self.constraints.push(Constraint::choice(
                        hole,
                        Priority::Immediate,
                        why,
                        move |cx, _, attempts| {
                            let Some(&coercion) = coercions.get(*attempts) else {
                                return Ok(Offer::Exhausted);
                            };
                            *attempts += 1;
                            let mut preprocessor = Preprocessor::new(cx);
                            let function = preprocessor.coerce_to_function(scope, coercion, term, span)?.term;
                            let fits = Assertion::Coerced { term, needed: cx.infer(hole)? };
                            let why = Justification::asserted(cx, span, fits);
                            preprocessor.constraints.push(Constraint::terms(hole, function, why));
                            Ok(Offer::Next(preprocessor.constraints))
                        },
                    ));
                    self.start(hole)?
                }
            };
        }
        let mark = cx.residue_mark();
        let parameter = cx.ensure_pi(applied.ty(cx), applied.term);
        cx.take_residue(mark, || why, &mut self.constraints);
        parameter
    }

    fn coerce_to_function(
        &mut self,
        scope: Scope<'a>,
        coercion: Expr<'a>,
        term: Expr<'a>,
        span: Span,
    ) -> Result<'a, Applied<'a>> {
        let mut applied = self.start(apply_coercion(self.cx, coercion, term))?;
        while let Some(parameter) = applied.parameter_if(self.cx, |pi| !pi.info.is_explicit()) {
            self.insert_hole(scope, &mut applied, parameter, span);
        }
        Ok(applied)
    }

    fn coercions_to(&self, scope: Scope<'a>, ty: Expr<'a>, class: Name) -> Vec<Expr<'a>> {
        let source = self.cx.whnf_with(Unfold::UpToCoercionSource, ty);
        if scope.run.uses_coercions { self.cx.coercions_from(source, Some(class)) } else { Vec::new() }
    }

    /// Whether one type is unknown, and the other is the end of some coercion.
    fn may_need_coercion_later(&self, scope: Scope<'a>, actual: Expr<'a>, expected: Expr<'a>) -> bool {
        let cx = self.cx;
        if expected.has_direct_expr_meta() && expected.conclusion().is_flex() {
            let source = cx.whnf_with(Unfold::UpToCoercionSource, actual);
            let is_lifted = scope.run.lifts_coercions && source.as_pi().is_some();
            let source = if is_lifted { cx.telescope(Unfold::UpToCoercionSource, source).1 } else { source };
            if (is_lifted || expected.is_flex())
                && source.head_name().is_some_and(|class| cx.has_coercion_from(class))
            {
                return true;
            }
        }
        let is_target = || {
            target_class(cx.whnf_with(Unfold::UpToCoercionTarget, expected))
                .is_some_and(|class| cx.has_coercion_to(class))
        };
        !scope.in_pattern && actual.is_flex() && is_target()
    }

    /// `term` coerced to `expected`, if some coercion fits. Between several that might, the solver decides.
    fn coerce(
        &mut self,
        scope: Scope<'a>,
        term: Expr<'a>,
        expected: Expr<'a>,
        span: Span,
        why: Justification<'a>,
    ) -> Result<'a, Option<Expr<'a>>> {
        let cx = self.cx;
        if !scope.run.uses_coercions {
            return Ok(None);
        }
        let mut fitting = Vec::new();
        for coercion in
            cx.coercions_between(cx.infer(term)?, expected, scope.run.lifts_coercions, &mut Vec::new())
        {
            let (coerced, mut constraints) = (apply_coercion(cx, coercion, term), Vec::new());
            if cx.simp_because(Unfold::Semireducible, cx.infer(coerced)?, expected, || why, &mut constraints)
            {
                fitting.push((coerced, constraints));
            }
        }
        if fitting.len() > 1 {
            return self.delay_coercion(scope, term, expected, span, why).map(Some);
        }
        Ok(fitting.pop().map(|(coerced, constraints)| {
            self.constraints.extend(constraints);
            coerced
        }))
    }

    fn delay_coercion(
        &mut self,
        scope: Scope<'a>,
        term: Expr<'a>,
        expected: Expr<'a>,
        span: Span,
        why: Justification<'a>,
    ) -> Result<'a, Expr<'a>> {
        let hole = self.hole(scope, Some(expected), span);
        let delayed = Delayed { hole, term, ty: self.cx.infer(term)?, lifts: scope.run.lifts_coercions, why };
        self.constraints.push(delayed.at(Priority::Immediate));
        Ok(hole)
    }
}

impl<'a> Delayed<'a> {
    fn at(self, priority: Priority) -> Constraint<'a> {
        Constraint::choice(self.hole, priority, self.why, move |cx, request, attempts| {
            Ok(Offer::among(self.alternatives(cx, request, priority), attempts))
        })
    }

    fn alternatives(self, cx: &Cx<'a>, request: Request<'a>, priority: Priority) -> Vec<Vec<Constraint<'a>>> {
        let mut why = self.why;
        let source = if self.ty.is_flex() { cx.instantiate_because(self.ty, &mut why) } else { self.ty };
        if source.is_flex() && priority < Priority::DelayedChoice {
            return vec![vec![self.at(priority.next())]];
        }
        let source = cx.whnf_with(Unfold::UpToCoercionSource, source);
        let mut shared = Vec::new();
        let mut candidates = vec![self.term];
        if request.ty.is_flex() || (self.lifts && request.ty.conclusion().is_flex()) {
            // The target is unknown, so every coercion is a guess, and none is the first.
            let (mut from, mut to, mut locals) = (source, request.ty, Vec::new());
            while let (Some(a), Some(b)) = (from.as_pi(), to.as_pi()) {
                if !cx.simp(Unfold::UpToCoercionSource, a.domain, b.domain, &mut shared) {
                    return Vec::new();
                }
                let (local, body) = cx.open(Binder { info: BinderInfo::Explicit, ..a });
                (from, to) = (body, cx.instantiate(b.body, &[local]));
                locals.push(local);
            }
            let lift = |coercion| {
                if locals.is_empty() { coercion } else { cx.lift_coercion(coercion, source, &locals) }
            };
            candidates.extend(
                cx.coercions_from(from, None)
                    .into_iter()
                    .rev()
                    .map(|coercion| cx.app(lift(coercion), self.term)),
            );
        } else if let coercions @ [_, ..] =
            &cx.coercions_between(source, request.ty, self.lifts, &mut shared)[..]
        {
            candidates = coercions.iter().map(|&coercion| cx.app(coercion, self.term)).collect();
        }
        candidates
            .into_iter()
            .map(|candidate| [&shared[..], &[Constraint::terms(self.hole, candidate, why)]].concat())
            .collect()
    }
}

/// A coerced inaccessible pattern stays inaccessible.
fn apply_coercion<'a>(cx: &Cx<'a>, coercion: Expr<'a>, term: Expr<'a>) -> Expr<'a> {
    match term.kind() {
        ExprKind::Marked(Mark::Inaccessible, inner) => cx.marked(Mark::Inaccessible, cx.app(coercion, inner)),
        _ => cx.app(coercion, term),
    }
}
