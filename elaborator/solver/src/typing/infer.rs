//! The paper's `typeof` and `ensurefun`: type inference for terms with metavariables.

use elab_core::{Error, Result};
use elab_kernel::{
    Args, Binder, BinderInfo, ByAddress, Cache, Environment, Expr, ExprKind, Level, Mode, name,
};
use rustc_hash::FxHashSet;

use crate::unify::constraint::Residue;
use crate::unify::justification::Justification;
use crate::{Constraint, Cx, Unfold};

/// Inference never looks at the assignment, so a type stays valid, with the constraints it needed.
#[derive(Default)]
pub(crate) struct TypeCache<'a> {
    types: Cache<ByAddress<'a>, Expr<'a>>,
    conditional: Cache<ByAddress<'a>, (Expr<'a>, &'a [Residue<'a>])>,
    /// The terms that passed [`Cx::check`], with the policy that they passed under.
    checked: FxHashSet<(ByAddress<'a>, Unfold)>,
}

impl<'a> Cx<'a> {
    /// Drops the constraints that inference gives rise to.
    #[inline]
    pub fn infer(&self, e: Expr<'a>) -> Result<'a, Expr<'a>> {
        let mark = self.residue_mark();
        let ty = self.type_of(e);
        self.drop_residue(mark);
        ty
    }

    pub fn infer_with(&self, e: Expr<'a>, constraints: &mut Vec<Constraint<'a>>) -> Result<'a, Expr<'a>> {
        let mark = self.residue_mark();
        let ty = self.type_of(e).inspect_err(|_| self.drop_residue(mark))?;
        self.take_residue(mark, Justification::default, constraints);
        Ok(ty)
    }

    /// Checks every application in a term that may have metavariables, and gives its type.
    pub fn check(&self, unfold: Unfold, e: Expr<'a>) -> Result<'a, Expr<'a>> {
        let mark = self.residue_mark();
        let checked = self.check_subterms(unfold, e);
        self.drop_residue(mark);
        checked.and_then(|()| self.infer(e))
    }

    /// The level of the universe that the type `ty` lives in.
    pub fn sort_of(&self, ty: Expr<'a>) -> Result<'a, Level<'a>> {
        let mark = self.residue_mark();
        let level = self.level_of(ty);
        self.drop_residue(mark);
        level
    }

    /// Whether the type `ty` is a proposition, which none is in HoTT mode.
    pub fn is_proposition(&self, ty: Expr<'a>) -> bool {
        self.mode() == Mode::Standard
            && self.infer(ty).is_ok_and(|sort| self.whnf(sort).as_sort().is_some_and(Level::is_zero))
    }

    /// Opens every `Π`, reducing to find more. The conclusion is in weak head normal form.
    pub fn telescope(&self, unfold: Unfold, mut ty: Expr<'a>) -> (Vec<Expr<'a>>, Expr<'a>) {
        let mut locals = Vec::new();
        loop {
            ty = self.whnf_with(unfold, ty);
            if ty.as_pi().is_none() {
                return (locals, ty);
            }
            let (opened, body) = self.open_all(ty, Expr::as_pi);
            locals.extend(opened);
            ty = body;
        }
    }

    /// The type of `e`. Constraints are left in the residue.
    #[inline]
    pub(crate) fn type_of(&self, e: Expr<'a>) -> Result<'a, Expr<'a>> {
        match e.kind() {
            ExprKind::Local(local) => Ok(local.ty),
            _ => match e.head().as_meta() {
                Some(meta) if self.own_context(e).is_some() => Ok(meta.ty),
                _ => self.type_of_compound(e),
            },
        }
    }

    pub(crate) fn remember_type(&self, e: Expr<'a>, ty: Expr<'a>) {
        self.types.borrow_mut().types.insert(ByAddress(e), ty);
    }

    /// The paper's `ensurefun`: `ty`, the type of `function`, as a `Π`. If it is stuck, that is a new constraint.
    pub(crate) fn ensure_pi(&self, ty: Expr<'a>, function: Expr<'a>) -> Result<'a, Binder<'a>> {
        let form = self.whnf(ty);
        if let Some(pi) = form.as_pi() {
            return Ok(pi);
        }
        let Some(reason) = self.stuck_on(Unfold::Semireducible, form) else {
            let error = || Error::not_a_function(function, ty);
            return self.whnf_with(Unfold::All, form).as_pi().ok_or_else(error);
        };
        let (head, args) = reason.spine();
        let mut context = self.parameters_of(head, args.len())?.0.to_vec();
        let domain = self.fresh_head(self.alloc_slice(&context), self.sort(self.fresh_level()), None);
        context.push(self.explicit_local(name!("x"), self.apps(domain, &context)));
        let range = self.fresh_head(self.alloc_slice(&context), self.sort(self.fresh_level()), None);
        let body = self.app(self.apps(range, &args), self.var(0));
        let pi =
            Binder { name: name!("x"), domain: self.apps(domain, &args), body, info: BinderInfo::Explicit };
        self.leave(Residue::Terms(form, self.pi(pi)));
        Ok(pi)
    }

    /// The level of `sort`, the type of `term`. If it is a metavariable, that is a new constraint.
    pub(crate) fn ensure_sort(&self, sort: Expr<'a>, term: Expr<'a>) -> Result<'a, Level<'a>> {
        let form = self.whnf(sort);
        if form.is_flex() {
            let level = self.fresh_level();
            self.leave(Residue::Terms(form, self.sort(level)));
            return Ok(level);
        }
        let error = || Error::not_a_type(term, sort);
        form.as_sort().or_else(|| self.whnf_with(Unfold::All, form).as_sort()).ok_or_else(error)
    }

    /// Free variables for the first `count` parameters of `function`, and its type after them.
    pub(crate) fn parameters_of(
        &self,
        function: Expr<'a>,
        count: usize,
    ) -> Result<'a, (&'a [Expr<'a>], Expr<'a>)> {
        let (context, mut ty) = match function.as_meta().map(|meta| (self.record(meta.id).context, meta.ty)) {
            Some((context, ty)) if context.len() == count => return Ok((context, ty)),
            Some((context, ty)) if context.len() < count => (context, ty),
            _ => (&[][..], self.type_of(function)?),
        };
        let mut locals = Args::from_slice(context);
        while locals.len() < count {
            let (local, body) = self.open(self.ensure_pi(ty, function)?);
            locals.push(local);
            ty = body;
        }
        Ok((self.alloc_slice(&locals), ty))
    }

    fn level_of(&self, ty: Expr<'a>) -> Result<'a, Level<'a>> {
        self.ensure_sort(self.type_of(ty)?, ty)
    }

    fn type_of_compound(&self, e: Expr<'a>) -> Result<'a, Expr<'a>> {
        {
            let cache = self.types.borrow();
            if let Some(ty) = cache.types.get(ByAddress(e)) {
                return Ok(ty);
            }
            if let Some((ty, residue)) = cache.conditional.get(ByAddress(e)) {
                self.residue.borrow_mut().extend(residue);
                return Ok(ty);
            }
        }
        let mark = self.residue_mark();
        let ty = self.try_step(|| match e.kind() {
            ExprKind::Sort(level) => Ok(self.sort(self.level_succ(level))),
            ExprKind::Const(name, levels) => {
                let constant = self.get(name)?;
                if constant.level_params().len() != levels.len() {
                    return Err(Error::new(format!("'{name}' is given the wrong number of universe levels")));
                }
                Ok(self.instantiate_levels(constant.ty(), constant.level_params(), levels))
            }
            ExprKind::App(..) | ExprKind::Meta(_) => self.type_of_application(e),
            ExprKind::Lambda(_) => {
                self.evident_type(&mut Args::new(), e).map_or_else(|| self.type_of_lambda(e), Ok)
            }
            ExprKind::Pi(_) => self.evident_type(&mut Args::new(), e).map_or_else(|| self.type_of_pi(e), Ok),
            ExprKind::Marked(_, inner) => self.type_of(inner),
            ExprKind::Local(local) => Ok(local.ty),
            ExprKind::Var(_) => Err(Error::new("a bound variable has escaped its binder")),
        })?;
        if self.residue_mark() == mark {
            self.remember_type(e, ty);
        } else {
            let residue = self.alloc_slice(&self.residue.borrow()[mark..]);
            self.types.borrow_mut().conditional.insert(ByAddress(e), (ty, residue));
        }
        Ok(ty)
    }

    fn type_of_application(&self, e: Expr<'a>) -> Result<'a, Expr<'a>> {
        let (head, args) = e.spine();
        if let Some((name, levels)) = head.as_const()
            && let Some(constant) = self.env.find(name)
            && let Some(range) = args.iter().try_fold(constant.ty(), |ty, _| Some(ty.as_pi()?.body))
        {
            return Ok(self.specialize(range, constant.level_params(), levels, &args));
        }
        // `ty` still has loose variables for the arguments from `start` on.
        let (mut ty, supplied) = match head.as_meta() {
            Some(meta) => {
                let context = self.record(meta.id).context;
                let (ty, _) = self.apply_open(context, meta.ty, &args, |rest, ty| self.pi_over(rest, ty));
                (ty, context.len().min(args.len()))
            }
            None => (self.type_of(head)?, 0),
        };
        let mut start = supplied;
        for position in supplied..args.len() {
            ty = match ty.as_pi() {
                Some(pi) => pi.body,
                None => {
                    let closed =
                        self.instantiate(ty, &args[std::mem::replace(&mut start, position)..position]);
                    self.ensure_pi(closed, self.apps(head, &args[..position]))?.body
                }
            };
        }
        Ok(self.instantiate(ty, &args[start..]))
    }

    fn type_of_lambda(&self, e: Expr<'a>) -> Result<'a, Expr<'a>> {
        let (locals, body) = self.open_all(e, Expr::as_lambda);
        let range = self.abstract_locals(self.type_of(body)?, &locals);
        let binders: smallvec::SmallVec<[Binder<'a>; 8]> = e.lambda_binders().collect();
        Ok(binders.into_iter().rfold(range, |body, binder| self.pi(Binder { body, ..binder })))
    }

    fn type_of_pi(&self, e: Expr<'a>) -> Result<'a, Expr<'a>> {
        let (locals, range) = self.open_all(e, Expr::as_pi);
        let domains =
            locals.iter().map(|local| self.level_of(local.local().ty)).collect::<Result<'a, Vec<_>>>()?;
        let level =
            domains.into_iter().rfold(self.level_of(range)?, |range, domain| self.level_of_pi(domain, range));
        Ok(self.sort(level))
    }

    fn check_subterms(&self, unfold: Unfold, e: Expr<'a>) -> Result<'a, ()> {
        if e.size() == 1 || self.types.borrow().checked.contains(&(ByAddress(e), unfold)) {
            return Ok(());
        }
        self.try_step(|| match e.kind() {
            ExprKind::App(..) => self.check_application(unfold, e),
            ExprKind::Marked(_, inner) => self.check_subterms(unfold, inner),
            _ => {
                let is_pi = e.as_pi().is_some();
                let (locals, body) = self.open_all(e, if is_pi { Expr::as_pi } else { Expr::as_lambda });
                for ty in locals.iter().map(|local| local.local().ty) {
                    self.check_subterms(unfold, ty)?;
                    self.level_of(ty)?;
                }
                self.check_subterms(unfold, body)?;
                if is_pi { self.level_of(body).map(drop) } else { Ok(()) }
            }
        })?;
        self.types.borrow_mut().checked.insert((ByAddress(e), unfold));
        Ok(())
    }

    fn check_application(&self, unfold: Unfold, e: Expr<'a>) -> Result<'a, ()> {
        let (head, args) = e.spine();
        self.check_subterms(unfold, head)?;
        let (mut ty, mut start) = (self.type_of(head)?, 0);
        for (position, &argument) in args.iter().enumerate() {
            let pi = match ty.as_pi() {
                Some(pi) => pi,
                None => {
                    let closed =
                        self.instantiate(ty, &args[std::mem::replace(&mut start, position)..position]);
                    self.ensure_pi(closed, self.apps(head, &args[..position]))?
                }
            };
            self.check_subterms(unfold, argument)?;
            let (actual, expected) =
                (self.type_of(argument)?, self.instantiate(pi.domain, &args[start..position]));
            if !self.simplify(unfold, actual, expected) {
                return Err(Error::wrong_argument(self.apps(head, &args[..=position]), actual, expected));
            }
            ty = pi.body;
        }
        Ok(())
    }
}
