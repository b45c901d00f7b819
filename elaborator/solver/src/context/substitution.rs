//! Applying the substitution to terms and levels, and asking what a term would hold after that.

use elab_core::Error;
use elab_kernel::{Expr, ExprKind, Level, LevelKind, Local, Memo, Meta, MetaId};
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use crate::Cx;
use crate::context::metas::{Assignment, Checkpoint};
use crate::unify::justification::Justification;

impl<'a> Cx<'a> {
    /// Substitutes assigned metavariables, but not in the types that leaves carry.
    #[inline]
    pub fn instantiate_metas(&self, e: Expr<'a>) -> Expr<'a> {
        self.instantiate_because(e, &mut Justification::default())
    }

    /// Also in the types of free variables and of unassigned metavariables.
    pub fn instantiate_all(&self, e: Expr<'a>) -> Expr<'a> {
        Instantiation::<true>::new(self).term(e)
    }

    /// As [`Cx::instantiate_all`] on each, sharing the work.
    pub fn instantiate_each(&self, terms: &mut [Expr<'a>]) {
        self.instantiate_each_because(terms, &mut Justification::default());
    }

    pub(crate) fn instantiate_each_because(&self, terms: &mut [Expr<'a>], why: &mut Justification<'a>) {
        let mut instantiation = Instantiation::<true>::new(self);
        terms.iter_mut().for_each(|term| *term = instantiation.term(*term));
        *why = why.join(self, instantiation.why);
    }

    pub fn instantiate_level_metas(&self, level: Level<'a>) -> Level<'a> {
        self.instantiate_level_because(level, &mut Justification::default())
    }

    /// Puts the present assignment into the error's terms. Do it before rolling back.
    pub fn instantiate_error(&self, error: Error<'a>) -> Error<'a> {
        error.map_terms(&mut |term| self.instantiate_all(term))
    }

    /// Joins the justifications of the assignments that it uses to `why`.
    #[inline]
    pub(crate) fn instantiate_because(&self, e: Expr<'a>, why: &mut Justification<'a>) -> Expr<'a> {
        if !e.has_direct_meta() {
            return e;
        }
        let mut instantiation = Instantiation::<false>::new(self);
        let result = instantiation.term(e);
        *why = why.join(self, instantiation.why);
        result
    }

    pub(crate) fn instantiate_level_because(
        &self,
        level: Level<'a>,
        why: &mut Justification<'a>,
    ) -> Level<'a> {
        if !level.has_meta() {
            return level;
        }
        self.map_level_atoms(level, &mut |atom| {
            let LevelKind::Meta(id) = atom.kind() else { return atom };
            let Some((value, because)) = self.metas.borrow().levels[id.index()] else { return atom };
            self.depend_on(why, because);
            self.instantiate_level_because(value, why)
        })
    }

    /// Substitutes at the head only, for as long as an assigned metavariable stands there.
    ///
    /// What was assigned `since` in a context is put in as it was assigned, not shortened. Lean 2 does so, and it
    /// decides which constraints are stuck, and thereby which solution is found.
    #[inline]
    pub(crate) fn instantiate_head(
        &self,
        mut e: Expr<'a>,
        since: Checkpoint,
        why: &mut Justification<'a>,
    ) -> Expr<'a> {
        while e.has_direct_expr_meta()
            && let Some(assignment) = e.head().as_meta().and_then(|meta| self.assignment(meta.id))
        {
            self.depend_on(why, assignment.why);
            let is_as_made = assignment.made_at >= since && !assignment.locals.is_empty();
            let value = if is_as_made { assignment.first_value } else { assignment.value };
            e = self.with_arguments(e, |args| {
                self.apply_assignment(&Assignment { value, ..*assignment }, args).0
            });
        }
        e
    }

    /// Whether the metavariable `id` occurs in `e`, or in the assignment of one that does.
    pub(crate) fn occurs(&self, id: MetaId, e: Expr<'a>) -> bool {
        let (mut pending, mut seen) = (SmallVec::<[Expr<'a>; 8]>::from_slice(&[e]), FxHashSet::default());
        let mut is_found = false;
        while let Some(term) = pending.pop().filter(|_| !is_found) {
            term.for_each(|e, _| {
                if is_found || !e.has_direct_expr_meta() {
                    return false;
                }
                let Some(meta) = e.head().as_meta().filter(|_| e.has_only_local_args()) else { return true };
                let value = self.assignment(meta.id).map(|assignment| assignment.value);
                pending.extend(value.filter(|value| value.has_direct_expr_meta() && seen.insert(meta.id)));
                is_found = meta.id == id;
                false
            });
        }
        is_found
    }

    #[inline]
    fn depend_on(&self, why: &mut Justification<'a>, because: Justification<'a>) {
        *why = why.join(self, because.assumptions_since(self.metas.borrow().oldest_assumption));
    }

    /// The assigned value applied to `args`, and how many of those were left as they stood in it.
    fn apply_assignment(&self, assignment: &Assignment<'a>, args: &[Expr<'a>]) -> (Expr<'a>, usize) {
        let Assignment { locals, value, .. } = *assignment;
        let (value, unchanged) =
            self.apply_open(locals, value, args, |rest, body| self.lambda_over(rest, body));
        match args.get(locals.len()..) {
            None | Some([]) => (value, unchanged),
            Some(surplus) => (self.beta(value, surplus), unchanged),
        }
    }
}

/// One pass of substitution. With `CARRIED`, it goes into the types that leaves carry.
struct Instantiation<'c, 'a, const CARRIED: bool> {
    cx: &'c Cx<'a>,
    why: Justification<'a>,
    memo: Memo<'a, 'a>,
}

impl<'c, 'a, const CARRIED: bool> Instantiation<'c, 'a, CARRIED> {
    fn new(cx: &'c Cx<'a>) -> Self {
        Instantiation { cx, why: Justification::default(), memo: Memo::new(cx.arena) }
    }

    #[inline]
    fn is_affected(e: Expr<'a>) -> bool {
        if CARRIED { e.has_any_meta() } else { e.has_direct_meta() }
    }

    #[inline]
    fn term(&mut self, e: Expr<'a>) -> Expr<'a> {
        if Self::is_affected(e) { self.memo.get(e, 0).unwrap_or_else(|| self.affected_term(e)) } else { e }
    }

    fn affected_term(&mut self, e: Expr<'a>) -> Expr<'a> {
        let head = e.has_direct_expr_meta().then(|| e.head().as_meta()).flatten();
        let assigned = head.and_then(|meta| Some((meta.id, self.cx.assignment(meta.id)?)));
        if !CARRIED && head.is_some() && assigned.is_none() && e.has_only_local_args() {
            return e;
        }
        // A leaf's type and a hole's value can be of any size.
        let is_costly = Memo::is_costly(e)
            || (CARRIED && e.as_const().is_none() && e.size() == 1)
            || assigned.is_some_and(|(_, it)| Self::is_affected(it.value));
        let kept = is_costly.then(|| self.memo.kept(e, 0)).flatten();
        let result = kept.unwrap_or_else(|| match assigned {
            Some((id, assignment)) => self.assigned(id, assignment, e),
            None => self.structure(e),
        });
        if is_costly && kept.is_none() {
            self.memo.keep(e, 0, result);
        }
        self.memo.put(e, 0, result);
        result
    }

    fn assigned(&mut self, id: MetaId, assignment: &Assignment<'a>, e: Expr<'a>) -> Expr<'a> {
        if self.cx.is_out_of_memory() {
            return e;
        }
        let mut assignment = *assignment;
        if assignment.value.has_direct_meta() {
            // The shortened value is stored, so that the chain behind it is followed once.
            let mut why = assignment.why;
            let value = self.cx.instantiate_because(assignment.value, &mut why);
            if !value.same(assignment.value) {
                assignment = Assignment { value, why, ..assignment };
                self.cx.reassign(id, assignment);
            }
        }
        self.cx.depend_on(&mut self.why, assignment.why);
        let (result, is_finished) = self.cx.with_arguments(e, |args| {
            let (result, unchanged) = self.cx.apply_assignment(&assignment, args);
            let is_partial = args.len() < assignment.locals.len();
            (result, !CARRIED && !is_partial && !args[unchanged..].iter().any(|arg| arg.has_direct_meta()))
        });
        if is_finished { result } else { self.term(result) }
    }

    /// Rebuilds a term whose head is not an assigned metavariable.
    fn structure(&mut self, e: Expr<'a>) -> Expr<'a> {
        let cx = self.cx;
        match e.kind() {
            ExprKind::App(f, a) => {
                let g = match f.kind() {
                    ExprKind::App(..) if Self::is_affected(f) => self.structure(f),
                    _ => self.term(f),
                };
                let b = self.term(a);
                if g.same(f) && b.same(a) { e } else { cx.app(g, b) }
            }
            ExprKind::Local(local) if CARRIED => cx.local(Local { ty: self.term(local.ty), ..local }),
            ExprKind::Meta(meta) if CARRIED => cx.meta(Meta { ty: self.term(meta.ty), ..meta }),
            _ => cx
                .map_own_levels(e, |level| cx.instantiate_level_because(level, &mut self.why))
                .unwrap_or_else(|| cx.map_children(e, |child, _| self.term(child))),
        }
    }
}
