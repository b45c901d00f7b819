//! Class resolution: which types are classes, and the candidates for each.
//!
//! Standard mode has a first-order search of its own. HoTT's instances, such as that of
//! `is_equiv (transport P p)`, need higher-order unification, and so the solver.

mod cache;
mod closed;
mod first_order;
mod higher_order;
mod lineage;

use std::mem::discriminant;

use elab_core::profile::Phase;
use elab_core::{Error, Result, Row, Rows, Span, Table, option, payload};
use elab_kernel::{Environment, Expr, ExprKind, Local, Mode, Name};

pub(crate) use cache::InstanceCache;
pub(crate) use first_order::Search;

use crate::unify::constraint::{ConstraintKind, Offer, Request};
use crate::unify::justification::{Assertion, Justification};
use crate::{Constraint, Cx, Unfold};

/// A local instance, with its class.
type LocalInstance<'a> = (Name, Expr<'a>);

#[derive(Clone, Copy)]
enum Candidate<'a> {
    Local(Expr<'a>),
    /// A composition of `[trans_instance]`s. Its subgoals may use local instances only.
    Derived(&'static Row),
    Global(Name),
}

impl<'a> Cx<'a> {
    /// The class that `ty`, perhaps after `Π`s, is an application of.
    pub fn class_of(&self, ty: Expr<'a>) -> Option<Name> {
        let as_class =
            |conclusion: Expr<'a>| conclusion.head_name().filter(|&name| self.env.has(Table::Class, name));
        let may_become_class = match ty.conclusion().head().kind() {
            ExprKind::Const(name, _) => self.may_unfold(Unfold::UpToClass, self.hints(name)?),
            ExprKind::Lambda(_) | ExprKind::Marked(..) => true,
            _ => false,
        };
        as_class(if may_become_class { self.telescope(Unfold::UpToClass, ty).1 } else { ty.conclusion() })
    }

    /// The members of `context` whose type is a class are instances too, the newest first.
    pub fn synthesize_instance(&self, context: &[Expr<'a>], ty: Expr<'a>) -> Result<'a, Option<Expr<'a>>> {
        let _phase = Phase::Classes.enter();
        let locals = self.local_instances(context);
        self.cached_instance(&locals, ty, || Search::new(self, &locals).solution(ty, 0))
    }

    /// A hole, and the on-demand constraint that fills it by class resolution if its type is a class.
    pub fn fresh_instance_meta(
        &self,
        context: &[Expr<'a>],
        ty: Option<Expr<'a>>,
        strict: bool,
        span: Span,
    ) -> (Expr<'a>, Constraint<'a>) {
        let meta = self.fresh_meta(context, ty);
        (meta, self.on_demand(meta, strict, span))
    }

    pub(crate) fn on_demand(&self, meta: Expr<'a>, is_strict: bool, span: Span) -> Constraint<'a> {
        let why = Justification::asserted(self, span, Assertion::Instance(meta));
        Constraint { kind: ConstraintKind::OnDemand { meta, is_strict }, why }
    }

    /// The choice function of an on-demand constraint whose type is a class.
    pub(crate) fn offer_instance(
        &self,
        mut request: Request<'a>,
        is_strict: bool,
        attempts: &mut usize,
    ) -> Result<'a, Offer<'a>> {
        let _phase = Phase::Classes.enter();
        let has_many =
            self.class_of(request.ty).is_some_and(|class| self.env.has(Table::MultipleInstances, class));
        let is_first_order = self.mode() == Mode::Standard || self.flag(option::CLASS_FORCE_NEW);
        let mut context = request.meta.args();
        if is_first_order {
            context.retain(|hypothesis| self.may_be_instance(*hypothesis));
        }
        context.push(request.ty);
        self.instantiate_each_because(&mut context, &mut request.why);
        request.ty = context.pop().unwrap_or(request.ty);
        let locals = self.local_instances(&context);
        let mut constraints = Vec::new();
        let mut search = || {
            if is_first_order {
                return Search::new(self, &locals).solution(request.ty, *attempts);
            }
            if *attempts == 0
                && let Some(answer) = self.closed_instance(request, &locals)
            {
                return Ok(answer);
            }
            self.solve_for_instance(request, &context, &locals, *attempts, &mut constraints)
        };
        let instance = if has_many { search() } else { self.cached_instance(&locals, request.ty, search) };
        let span = request.why.assertion().map(|(span, _)| span);
        let Some(instance) = instance.map_err(|error| span.into_iter().fold(error, Error::at))? else {
            return Ok(if is_strict { Offer::Exhausted } else { Offer::Last(Vec::new()) });
        };
        *attempts += 1;
        let agrees = Assertion::FoundInstance { hole: request.meta, found: instance };
        let why = Justification::asserted(self, span.unwrap_or_default(), agrees);
        constraints.insert(0, Constraint::terms(request.meta, instance, why));
        Ok(if has_many { Offer::Next(constraints) } else { Offer::Last(constraints) })
    }

    /// False if no assignment can make a local instance of `hypothesis`.
    fn may_be_instance(&self, hypothesis: Expr<'a>) -> bool {
        match hypothesis.as_local().map(|local| local.ty.conclusion().head().kind()) {
            Some(ExprKind::Sort(_) | ExprKind::Local(_) | ExprKind::Var(_)) => false,
            Some(ExprKind::Const(name, _)) => {
                self.env.has(Table::Class, name)
                    || self.hints(name).is_some_and(|it| self.may_unfold(Unfold::UpToClass, it))
            }
            _ => true,
        }
    }

    fn local_instances(&self, context: &[Expr<'a>]) -> Vec<LocalInstance<'a>> {
        let as_instance = |hypothesis: &Expr<'a>| {
            let local = hypothesis.as_local().filter(|_| self.may_be_instance(*hypothesis))?;
            let ty = self.instantiate_metas(local.ty);
            Some((
                self.class_of(ty)?,
                if ty.same(local.ty) { *hypothesis } else { self.local(Local { ty, ..local }) },
            ))
        };
        let are_enabled = self.flag(option::ELABORATOR_LOCAL_INSTANCES);
        context.iter().rev().filter(|_| are_enabled).filter_map(as_instance).collect()
    }

    /// In the order in which they are tried.
    fn candidates(
        &self,
        class: Name,
        locals: &[LocalInstance<'a>],
        is_root: bool,
        with_globals: bool,
    ) -> impl Iterator<Item = Candidate<'a>> {
        let rows = |table, is_wanted| if is_wanted { self.env.rows(table, class) } else { Rows::default() };
        let derived = rows(Table::DerivedInstance, is_root && self.flag(option::CLASS_TRANS_INSTANCES));
        self.locals_of(class, locals)
            .map(Candidate::Local)
            .chain(derived.into_each().map(Candidate::Derived))
            .chain(rows(Table::Instance, with_globals).into_each().map(|row| Candidate::Global(row.name)))
    }

    /// The candidate as a term, unless a glance at its type shows that it cannot give `goal`.
    fn candidate_term(
        &self,
        candidate: Candidate<'a>,
        goal: Expr<'a>,
        locals: &[LocalInstance<'a>],
    ) -> Option<Expr<'a>> {
        // Only the higher-order search may leave a premise that is no class here to unification.
        let lacks_local = |&payload::Premise { head, is_inductive }: &payload::Premise| {
            self.locals_of(head, locals).next().is_none()
                && (is_inductive && self.mode() == Mode::Standard || self.env.has(Table::Class, head))
        };
        let name = match candidate {
            Candidate::Local(local) => return Some(local),
            Candidate::Derived(row) if row.get::<payload::Premises>()?.0.iter().any(lacks_local) => {
                return None;
            }
            Candidate::Derived(&Row { name, .. }) | Candidate::Global(name) => name,
        };
        // A `Π` that unfolding brings to light is opened, like those before it.
        let conclusion = self.unfold_reducible(self.env.find(name)?.ty().conclusion());
        let is_hopeless = conclusion.as_pi().is_none()
            && !self.env.has(Table::UnificationHint, Name::ANONYMOUS)
            && self.clash(conclusion, goal);
        if is_hopeless { None } else { self.fresh_constant(name).ok() }
    }

    /// At the head alone. Unlike `whnf` it infers no types, so `pattern` may have loose variables.
    fn unfold_reducible(&self, mut pattern: Expr<'a>) -> Expr<'a> {
        while let Some(hints) = self.head_hints(pattern).filter(|&it| self.may_unfold(Unfold::Reducible, it))
            && let Some(unfolded) = self.step(|| self.unfold_constant(hints.constant, pattern)).flatten()
        {
            pattern = self.whnf_core(unfolded);
        }
        pattern
    }

    /// Whether the two have, at one place, different heads that neither reduction nor unification can change.
    fn clash(&self, pattern: Expr<'a>, goal: Expr<'a>) -> bool {
        let pattern = self.unfold_reducible(pattern);
        if !self.has_rigid_head(pattern) {
            return false;
        }
        let goal = self.whnf_with(Unfold::Reducible, goal);
        if pattern.head_name().is_some() && pattern.head_name() == goal.head_name() {
            return pattern.args().into_iter().zip(goal.args()).any(|(a, b)| self.clash(a, b));
        }
        let is_stuck_for_good =
            self.mode() == Mode::Hott && !goal.has_expr_meta() && goal.head_name().is_some();
        let are_alike =
            pattern.head_name().is_none() && discriminant(&pattern.kind()) == discriminant(&goal.kind());
        (is_stuck_for_good || self.has_rigid_head(goal))
            && !are_alike
            && !self.infer(goal).is_ok_and(|ty| self.is_proposition(ty))
    }

    fn has_rigid_head(&self, e: Expr<'a>) -> bool {
        match e.head().kind() {
            ExprKind::Const(name, _) => self.hints(name).is_some_and(|hints| {
                hints.projection.is_none()
                    && hints.constant.as_recursor().is_none()
                    && !self.may_unfold(Unfold::Reducible, hints)
            }),
            ExprKind::Local(_) | ExprKind::Pi(_) | ExprKind::Sort(_) => true,
            _ => false,
        }
    }
}
