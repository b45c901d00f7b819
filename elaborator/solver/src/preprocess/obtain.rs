//! `obtain`: nested `cases_on` over types with one constructor.

use elab_core::{Error, ObtainPattern, Pre, PreKind, Result, Span};
use elab_kernel::{BinderInfo, Expr, Local};

use super::{Preprocessor, Scope};
use crate::Unfold;
use crate::unify::justification::{Assertion, Justification};

/// The terms that are still to be taken apart, the next one last.
type Pending<'a> = Vec<(ObtainPattern, Expr<'a>)>;

impl<'a> Preprocessor<'_, 'a> {
    pub(super) fn obtain(
        &mut self,
        scope: Scope<'a>,
        pattern: &ObtainPattern,
        source: &Pre,
        body: &Pre,
        span: Span,
    ) -> Result<'a, Expr<'a>> {
        let source = self.term(scope, source)?;
        let parts = if let ObtainPattern::Tuple(parts) = pattern {
            &parts[..]
        } else {
            std::slice::from_ref(pattern)
        };
        self.take_apart(scope, parts, source, Vec::new(), body, span)
    }

    /// A function of the pending variables.
    fn bind_pending(
        &mut self,
        scope: Scope<'a>,
        mut pending: Pending<'a>,
        body: &Pre,
        span: Span,
    ) -> Result<'a, Expr<'a>> {
        let cx = self.cx;
        match (pending.pop(), body.kind()) {
            (None, _) => self.term(scope, body),
            (Some((ObtainPattern::Tuple(parts), field)), _) => {
                Ok(cx.lambda_over(&[field], self.take_apart(scope, &parts, field, pending, body, span)?))
            }
            (Some((ObtainPattern::Leaf, field)), PreKind::Lambda(binder, body)) => {
                let ty = self.type_(scope, &binder.ty)?;
                self.require_type(field, ty, binder.ty.span())?;
                let local =
                    cx.local(Local { name: binder.name, ty, info: BinderInfo::Explicit, ..field.local() });
                Ok(cx.lambda_over(
                    &[local],
                    self.bind_pending(scope.enter(cx, binder, local), pending, body, span)?,
                ))
            }
            _ => Err(Error::new("'obtain' has too few names")),
        }
    }

    /// Names beyond the number of fields take the last field apart in turn.
    fn take_apart(
        &mut self,
        scope: Scope<'a>,
        parts: &[ObtainPattern],
        source: Expr<'a>,
        mut pending: Pending<'a>,
        body: &Pre,
        span: Span,
    ) -> Result<'a, Expr<'a>> {
        let cx = self.cx;
        let ty = cx.whnf(cx.infer_with(source, &mut self.constraints)?);
        let is_field = source.is_local() && !scope.context.contains(&source);
        let misfit = || match ty.is_flex() {
            // The field's type knows the earlier ones by the constructor's names for them.
            _ if is_field => {
                Error::new("'obtain' has too many names, as it cannot take apart a field of type ")
                    .quote(cx.replace_locals(ty, scope.context, scope.context))
            }
            true => Error::new("the type of ")
                .quote(source)
                .words(" is not known yet, so 'obtain' cannot take it apart; state the type"),
            false => Error::new("'obtain' needs a type with one constructor that has fields, but ")
                .quote(source)
                .words(" has type ")
                .quote(ty),
        };
        let (head, args) = ty.spine();
        let (name, levels) = head.as_const().ok_or_else(misfit)?;
        let inductive = cx
            .get(name)?
            .as_inductive()
            .filter(|inductive| inductive.constructors.len() == 1)
            .ok_or_else(misfit)?;
        let cases_on = cx.get(name.child("cases_on"))?;
        let motive_level = (cases_on.level_params().len() > levels.len()).then(|| cx.fresh_level());
        let levels: Vec<_> = motive_level.into_iter().chain(levels.iter().copied()).collect();
        let mut applied = self.start(cx.const_app(
            cases_on.name(),
            &levels,
            args.get(..inductive.num_params).ok_or_else(misfit)?,
        ))?;
        for _ in 0..=inductive.num_indices {
            let parameter = applied.parameter(cx).ok_or_else(misfit)?;
            applied.apply(cx, parameter, cx.fresh_hole(scope.context, Some(parameter.domain), None));
        }
        let major = applied.parameter(cx).ok_or_else(misfit)?;
        self.require_type(source, major.domain, span)?;
        applied.apply(cx, major, source);
        let minor = applied.parameter(cx).ok_or_else(misfit)?;
        let (fields, _) = cx.telescope(Unfold::Semireducible, minor.domain);
        let last = fields.len().checked_sub(1).ok_or_else(misfit)?;
        let last_pattern = match parts.get(last..).unwrap_or_default() {
            [] => {
                return Err(
                    Error::new(format!("'obtain' needs {} names for the type ", fields.len())).quote(ty)
                );
            }
            [only] => only.clone(),
            rest => ObtainPattern::Tuple(rest.to_vec()),
        };
        let patterns: Vec<_> = parts[..last].iter().cloned().chain([last_pattern]).collect();
        pending.extend(patterns.into_iter().zip(fields).rev());
        let function = self.bind_pending(scope, pending, body, span)?;
        self.require_type(function, minor.domain, span)?;
        Ok(cx.app(applied.term, function))
    }

    fn require_type(&mut self, term: Expr<'a>, expected: Expr<'a>, span: Span) -> Result<'a, ()> {
        let cx = self.cx;
        let actual = cx.infer_with(term, &mut self.constraints)?;
        let why = || Justification::asserted(cx, span, Assertion::HasType { term, actual, expected });
        if cx.simp_because(Unfold::Semireducible, actual, expected, why, &mut self.constraints) {
            Ok(())
        } else {
            Err(cx.explain(why()))
        }
    }
}
