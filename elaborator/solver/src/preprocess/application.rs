//! Applications and implicit arguments: `{x}`, `⦃x⦄`, `[x]`, `@`, `@@` and `!`.

use elab_core::{ArgMode, Pre, PreKind, Result, Sight, Span, known};
use elab_kernel::{Args, Binder, BinderInfo, Expr, Level, Name, sorry};

use super::{Preprocessor, Scope, has_mode, is_inserted_eagerly};
use crate::Cx;
use crate::context::metas::Purpose;
use crate::unify::justification::Assertion;

/// A term being applied to one argument after another. Its type is instantiated only where it is looked at.
pub(super) struct Applied<'a> {
    pub term: Expr<'a>,
    /// Its loose variables stand for `pending`.
    ty: Expr<'a>,
    pending: Args<'a>,
    /// The universe parameters that `ty` still has, and their values.
    generic: (&'a [Name], &'a [Level<'a>]),
}

impl<'a> Applied<'a> {
    pub fn new(term: Expr<'a>, ty: Expr<'a>) -> Applied<'a> {
        Applied { term, ty, pending: Args::new(), generic: (&[], &[]) }
    }

    pub fn ty(&mut self, cx: &Cx<'a>) -> Expr<'a> {
        let (params, levels) = std::mem::take(&mut self.generic);
        self.ty = cx.specialize(self.ty, params, levels, &std::mem::take(&mut self.pending));
        self.ty
    }

    /// The next parameter, if the type reduces to a `Π`. Only its body may have loose variables.
    pub fn parameter(&mut self, cx: &Cx<'a>) -> Option<Binder<'a>> {
        self.parameter_if(cx, |_| true)
    }

    /// As [`Applied::parameter`], but the type is left as it is unless the parameter is `wanted`.
    pub fn parameter_if(&mut self, cx: &Cx<'a>, wanted: impl Fn(&Binder<'a>) -> bool) -> Option<Binder<'a>> {
        let pi = self.ty.as_pi().or_else(|| cx.whnf(self.ty(cx)).as_pi()).filter(wanted)?;
        Some(Binder { domain: cx.specialize(pi.domain, self.generic.0, self.generic.1, &self.pending), ..pi })
    }

    pub fn apply(&mut self, cx: &Cx<'a>, parameter: Binder<'a>, argument: Expr<'a>) {
        self.term = cx.app(self.term, argument);
        self.ty = parameter.body;
        self.pending.push(argument);
    }

    pub fn finish(mut self, cx: &Cx<'a>) -> Expr<'a> {
        if !self.term.is_local() {
            cx.remember_type(self.term, self.ty(cx));
        }
        self.term
    }
}

impl<'a> Preprocessor<'_, 'a> {
    pub(super) fn term_with_implicits(&mut self, scope: Scope<'a>, pre: &Pre) -> Result<'a, Expr<'a>> {
        if matches!(pre.kind(), PreKind::Equations(_)) || mode_of(pre.head()) == Some(ArgMode::Explicit) {
            return self.bare_term(scope, pre);
        }
        Ok(self.applied_to_implicits(scope, pre)?.finish(self.cx))
    }

    fn applied_to_implicits(&mut self, scope: Scope<'a>, pre: &Pre) -> Result<'a, Applied<'a>> {
        let mut applied = match pre.kind() {
            PreKind::App(..) => self.application(scope, pre)?,
            _ => self.bare_term(scope, pre).and_then(|term| self.start(term))?,
        };
        // `sorry` stands for a proof of anything, also of what mentions a hidden hypothesis.
        let is_sorry = matches!(pre.kind(), PreKind::Const(name, _) if *name == sorry().name());
        let scope = if is_sorry { Scope { visible: scope.context, ..scope } } else { scope };
        let mode = mode_of(pre).or(mode_of(pre.head()).filter(|&mode| mode == ArgMode::HigherOrderExplicit));
        self.insert_implicits(scope, &mut applied, mode, pre.span());
        Ok(applied)
    }

    /// `f a₁ … aₙ`, with holes before and between the arguments but not after the last.
    pub(super) fn application(&mut self, scope: Scope<'a>, pre: &Pre) -> Result<'a, Applied<'a>> {
        let (head, arguments) = pre.spine();
        if let Some(overloads) = distribute_overloads(head) {
            let overloads = overloads
                .into_iter()
                .map(|overload| overload.apps(arguments.iter().copied().cloned()))
                .collect();
            let hole = self.overloads(scope, overloads, None, pre.span());
            return self.start(hole);
        }
        let mut applied = match head.kind() {
            PreKind::Const(..) => {
                let function =
                    self.applied_to_implicits(scope, head).map_err(|error| error.at(head.span()))?;
                self.cx.observe_term(scope.context, head, function.term);
                function
            }
            _ => self.term(scope, head).and_then(|function| self.start(function))?,
        };
        let mode = mode_of(head).filter(|&mode| mode != ArgMode::Consume);
        for (position, argument) in arguments.into_iter().enumerate() {
            if position > 0 && mode != Some(ArgMode::Explicit) {
                self.insert_implicits(scope, &mut applied, mode, head.span());
            }
            let parameter = self.next_explicit_parameter(scope, &mut applied, head)?;
            let may_delay_coercion = position > 0 || !matches!(head.kind(), PreKind::Equations(_));
            let argument =
                self.argument(scope, applied.term, parameter.domain, argument, may_delay_coercion)?;
            applied.apply(self.cx, parameter, argument);
        }
        Ok(applied)
    }

    pub(super) fn start(&mut self, term: Expr<'a>) -> Result<'a, Applied<'a>> {
        if let Some((name, levels)) = term.as_const() {
            let constant = self.cx.get(name)?;
            return Ok(Applied {
                generic: (constant.level_params(), levels),
                ..Applied::new(term, constant.ty())
            });
        }
        Ok(Applied::new(term, self.cx.infer_with(term, &mut self.constraints)?))
    }

    pub(super) fn insert_hole(
        &mut self,
        scope: Scope<'a>,
        applied: &mut Applied<'a>,
        parameter: Binder<'a>,
        span: Span,
    ) {
        let scope = scope.seeing(Sight::Visible);
        let hole = match parameter.info {
            BinderInfo::Instance => self.instance_hole(scope, Some(parameter.domain), true, span),
            _ => {
                self.hole_for(Purpose::ImplicitArgument(parameter.name), scope, Some(parameter.domain), span)
            }
        };
        applied.apply(self.cx, parameter, hole);
    }

    /// Holes for the leading implicit and instance parameters. With `!`, also for each that a later type mentions.
    fn insert_implicits(
        &mut self,
        scope: Scope<'a>,
        applied: &mut Applied<'a>,
        mode: Option<ArgMode>,
        span: Span,
    ) {
        let wanted = |pi: &Binder<'a>| {
            is_inserted_eagerly(pi.info) || (mode == Some(ArgMode::Consume) && pi.body.has_loose_var(0))
        };
        while let Some(parameter) = applied.parameter_if(self.cx, wanted) {
            if mode == Some(ArgMode::HigherOrderExplicit) && self.is_higher_order(parameter) {
                break;
            }
            self.insert_hole(scope, applied, parameter, span);
        }
    }

    /// An argument follows, so strict implicit parameters get their holes too.
    fn next_explicit_parameter(
        &mut self,
        scope: Scope<'a>,
        applied: &mut Applied<'a>,
        head: &Pre,
    ) -> Result<'a, Binder<'a>> {
        loop {
            let parameter = self.ensure_function(scope, applied, head.span())?;
            if parameter.info.is_explicit()
                || has_mode(head, ArgMode::Explicit)
                || (has_mode(head, ArgMode::HigherOrderExplicit) && self.is_higher_order(parameter))
            {
                return Ok(parameter);
            }
            self.insert_hole(scope, applied, parameter, head.span());
        }
    }

    fn argument(
        &mut self,
        scope: Scope<'a>,
        function: Expr<'a>,
        expected: Expr<'a>,
        pre: &Pre,
        may_delay_coercion: bool,
    ) -> Result<'a, Expr<'a>> {
        if is_quoted(expected) && !scope.in_pattern {
            return self.cx.fresh_constant(*known::TACTIC_EXPR_BUILTIN);
        }
        let start = self.constraints.len();
        let argument = self.term_expecting(scope, pre, expected)?;
        let assertion = |actual| Assertion::Argument { function, argument, actual, expected };
        let run = if may_delay_coercion {
            Preprocessor::ensure_has_type
        } else {
            Preprocessor::ensure_has_type_now
        };
        run(self, scope, argument, expected, start, pre.span(), assertion)
    }

    fn is_higher_order(&self, parameter: Binder<'a>) -> bool {
        self.cx.whnf(parameter.domain).as_pi().is_some()
    }
}

fn mode_of(pre: &Pre) -> Option<ArgMode> {
    if let PreKind::WithArgs(mode, _) = pre.kind() { Some(*mode) } else { None }
}

/// The alternatives of an overloaded head, each under the marks that stand on the whole.
fn distribute_overloads(head: &Pre) -> Option<Vec<Pre>> {
    match head.kind() {
        PreKind::Choice(overloads) => Some(overloads.clone()),
        PreKind::WithArgs(mode, inner) => {
            Some(distribute_overloads(inner)?.into_iter().map(|overload| overload.with_args(*mode)).collect())
        }
        _ => None,
    }
}

/// Whether a tactic's argument of this type stays syntax.
fn is_quoted(ty: Expr<'_>) -> bool {
    ty.as_const().is_some_and(|(name, _)| {
        name.prefix() == *known::TACTIC
            && matches!(name.last_text(), "expr" | "identifier" | "using_expr" | "location" | "with_expr")
    })
}
