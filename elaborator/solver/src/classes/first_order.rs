//! Class resolution as a depth-first search in the manner of Prolog, with the eager unifier.

use std::cell::{Cell, RefCell};

use elab_core::{Error, ErrorKind, Result};
use elab_kernel::{Args, BinderInfo, Environment, Expr};
use rustc_hash::FxHashSet;

use super::lineage::{Lineage, looking_for};
use super::{Candidate, LocalInstance};
use crate::unify::eager::Eager;
use crate::{Cx, MetaMark, Unfold};

/// How many instances one search may try, so that it ends even when each branch stays shallow.
const MAX_ATTEMPTS: u32 = 200_000;

pub(crate) struct Search<'c, 'a> {
    cx: &'c Cx<'a>,
    locals: &'c [LocalInstance<'a>],
    start: MetaMark,
    first_bound_local: u32,
    attempts: Cell<u32>,
    /// That of the goal being unified, where a nested search goes on from.
    lineage: Cell<Lineage<'a>>,
    /// A hierarchy of classes leads to one subgoal by many paths, and it need fail only once.
    unsolvable: RefCell<FxHashSet<(Expr<'a>, bool)>>,
}

#[derive(Clone, Copy)]
struct Subgoal<'a> {
    meta: Expr<'a>,
    lineage: Lineage<'a>,
    with_globals: bool,
}

/// The rest of the search, run at each solution of a goal. It says whether the search is over.
type Continuation<'k, 'a> = &'k mut dyn FnMut() -> Result<'a, bool>;

impl<'c, 'a> Search<'c, 'a> {
    pub(super) fn new(cx: &'c Cx<'a>, locals: &'c [LocalInstance<'a>]) -> Self {
        Search {
            cx,
            locals,
            start: cx.meta_mark(),
            first_bound_local: cx.next_local_id(),
            attempts: Cell::new(0),
            lineage: Cell::default(),
            unsolvable: RefCell::default(),
        }
    }

    /// The instance of `ty` that comes after `skip` others. It assigns nothing.
    pub(super) fn solution(&self, ty: Expr<'a>, mut skip: usize) -> Result<'a, Option<Expr<'a>>> {
        let cx = self.cx;
        let (checkpoint, meta, lineage) = (cx.checkpoint(), cx.fresh_head(&[], ty, None), self.lineage.get());
        let mut solution = None;
        let outcome = self.solve(Subgoal { meta, lineage, with_globals: true }, &mut || {
            let instance = cx.instantiate_metas(meta);
            if !instance.has_direct_expr_meta() {
                solution = (skip == 0).then_some(instance);
                skip = skip.saturating_sub(1);
            }
            Ok(solution.is_some())
        });
        cx.rollback(checkpoint);
        self.lineage.set(lineage);
        outcome.map(|_| solution)
    }

    /// Fills `meta`, which is in the way of unification, and says whether it could.
    pub fn resolve_nested(&self, meta: Expr<'a>) -> bool {
        let cx = self.cx;
        let search = |ty| cx.cached_instance(self.locals, ty, || self.solution(ty, 0));
        let instance = cx.infer(meta).and_then(|ty| search(cx.instantiate_metas(ty)));
        instance.ok().flatten().inspect(|&instance| cx.assign(meta, instance)).is_some()
    }

    /// Solves the goal in every way, until `then` is content.
    fn solve(&self, goal: Subgoal<'a>, then: Continuation<'_, 'a>) -> Result<'a, bool> {
        let cx = self.cx;
        let ty = cx.instantiate_metas(cx.infer(goal.meta)?);
        goal.lineage.check_depth(cx, ty)?;
        let Some(class) = cx.class_of(ty) else { return Ok(false) };
        let key = (goal.lineage.depth > 0 && !ty.has_direct_expr_meta()).then_some((ty, goal.with_globals));
        if key.is_some_and(|key| self.unsolvable.borrow().contains(&key)) {
            return Ok(false);
        }
        let mut has_solution = false;
        let mut then = || {
            has_solution = true;
            then()
        };
        let (locals, conclusion) = cx.telescope(Unfold::Reducible, ty);
        let (context, checkpoint) = (cx.alloc_slice(&locals), cx.checkpoint());
        for candidate in cx.candidates(class, self.locals, goal.lineage.depth == 0, goal.with_globals) {
            if self.attempts.replace(self.attempts.get() + 1) > MAX_ATTEMPTS {
                let what = format!("class resolution tried too many instances{}", goal.lineage.repetition());
                return Err(looking_for(Error::new(what).of_kind(ErrorKind::Limit), ty));
            }
            let lineage = goal.lineage.through(cx, candidate);
            self.lineage.set(lineage);
            if let Some((instance, subgoals)) = self.apply(candidate, context, conclusion) {
                cx.assign(goal.meta, cx.lambda_over(context, instance));
                let with_globals = !matches!(candidate, Candidate::Derived(_));
                let template = Subgoal { lineage, with_globals, ..goal };
                if cx.try_step(|| self.solve_each(&subgoals, template, &mut then))? {
                    return Ok(true);
                }
            }
            cx.rollback(checkpoint);
        }
        self.unsolvable.borrow_mut().extend(key.filter(|_| !has_solution));
        Ok(false)
    }

    /// Solves a goal like `template` for each of `metas`, in order.
    fn solve_each(
        &self,
        metas: &[Expr<'a>],
        template: Subgoal<'a>,
        then: Continuation<'_, 'a>,
    ) -> Result<'a, bool> {
        let Some((&meta, later)) = metas.split_first() else { return then() };
        self.solve(Subgoal { meta, ..template }, &mut || self.solve_each(later, template, then))
    }

    /// The candidate applied to holes so that it has the type `conclusion`, and the holes for instances.
    fn apply(
        &self,
        candidate: Candidate<'a>,
        context: &'a [Expr<'a>],
        conclusion: Expr<'a>,
    ) -> Option<(Expr<'a>, Args<'a>)> {
        let cx = self.cx;
        let (instance, ty, subgoals) = cx.apply_to_holes(
            cx.candidate_term(candidate, conclusion, self.locals)?,
            context,
            Unfold::Reducible,
        )?;
        let mut unifier = Eager::new(cx, Unfold::Reducible, self.start, self.first_bound_local, Some(self));
        unifier.unify(conclusion, ty).then(|| (instance, subgoals.iter().map(|meta| meta.head()).collect()))
    }
}

impl<'a> Cx<'a> {
    /// `instance` applied to a hole for each parameter, the type of that, and the holes for instances.
    pub(super) fn apply_to_holes(
        &self,
        mut instance: Expr<'a>,
        context: &'a [Expr<'a>],
        unfold: Unfold,
    ) -> Option<(Expr<'a>, Expr<'a>, Args<'a>)> {
        let (mut ty, mut params, levels) = match instance.as_const() {
            Some((name, levels)) => {
                self.env.find(name).map(|constant| (constant.ty(), constant.level_params(), levels))?
            }
            None => (self.infer(instance).ok()?, &[][..], &[][..]),
        };
        let mut subgoals = Args::new();
        loop {
            let mut holes = Args::new();
            while let Some(pi) = ty.as_pi() {
                let hole =
                    self.fresh_hole(context, Some(self.specialize(pi.domain, params, levels, &holes)), None);
                subgoals.extend((pi.info == BinderInfo::Instance).then_some(hole));
                holes.push(hole);
                ty = pi.body;
            }
            instance = self.apps(instance, &holes);
            ty = self.whnf_with(unfold, self.specialize(ty, std::mem::take(&mut params), levels, &holes));
            if ty.as_pi().is_none() {
                break;
            }
        }
        Some((instance, ty, subgoals))
    }
}
