//! The paper's `visit`, `visiteq` and `visitchoice`: solve a pattern at once, and queue all else.

use elab_kernel::{Expr, ExprKind, MetaId};
use rustc_hash::FxHashMap;

use super::queue::EntryId;
use super::{Priority, Solver, Step, Stop};
use crate::context::counters::count;
use crate::context::metas::{same_terms, shared_prefix};
use crate::unify::constraint::ConstraintKind;
use crate::unify::justification::Justification;
use crate::{Constraint, Cx};

/// How many subterms may be normalized in the hope of getting rid of an occurrence.
const MAX_NORMALIZER_STEPS: u32 = 512;

/// Whether `?m ℓ := t` would be a closed and acyclic assignment.
#[derive(Clone, Copy)]
enum Scoping<'a> {
    Fine,
    /// The offender stands among the arguments of a metavariable, which may ignore it.
    Unclear,
    /// This free variable or metavariable must not occur, and does.
    Violated(Expr<'a>),
}

impl<'a> Solver<'_, 'a> {
    /// Choices come first, so that they own their holes before anything could assign them.
    pub(super) fn visit_input(&mut self, constraints: &[Constraint<'a>]) -> Step<'a> {
        let is_choice = |c: &&Constraint<'a>| {
            matches!(c.kind, ConstraintKind::OnDemand { .. } | ConstraintKind::Regular(_))
        };
        let (choices, equations) =
            (constraints.iter().filter(is_choice), constraints.iter().filter(|c| !is_choice(c)));
        choices.chain(equations).try_for_each(|constraint| self.visit(constraint.clone()))
    }

    pub(super) fn visit_all(
        &mut self,
        constraints: impl IntoIterator<Item = Constraint<'a>>,
        because: Justification<'a>,
    ) -> Step<'a> {
        constraints.into_iter().try_for_each(|Constraint { kind, why }| {
            self.visit(Constraint { kind, why: why.join(self.cx, because) })
        })
    }

    pub(super) fn visit(&mut self, constraint: Constraint<'a>) -> Step<'a> {
        let (cx, why) = (self.cx, constraint.why);
        self.count_step(why)?;
        match constraint.kind {
            ConstraintKind::Terms(t, s) => cx.try_step(|| Ok(self.visit_equation(t, s, why)))?,
            ConstraintKind::Levels(u, v) => self.visit_levels(u, v, why),
            ConstraintKind::OnDemand { meta, .. } => self.visit_on_demand(meta, constraint),
            ConstraintKind::Regular(ref choice) => {
                let owned = choice.meta.head().as_meta().filter(|_| choice.owns_meta);
                let priority = choice.priority;
                let id = self.queue.push(constraint, priority);
                owned.into_iter().for_each(|meta| self.queue.set_owner(meta.id, id));
                Ok(())
            }
        }
    }

    /// The paper's `visit (simp ⟨t ≈ s, why⟩)`.
    pub(super) fn unify(&mut self, t: Expr<'a>, s: Expr<'a>, why: Justification<'a>) -> Step<'a> {
        let mark = self.cx.residue_mark();
        if self.cx.simplify(self.unfold, t, s) {
            self.visit_residue(mark, why)
        } else {
            Err(Stop::Conflict(why))
        }
    }

    /// Visits what was left since `mark`, and then takes it off. Each visit leaves the residue as it found it.
    #[inline]
    pub(super) fn visit_residue(&mut self, mark: usize, why: Justification<'a>) -> Step<'a> {
        let cx = self.cx;
        let outcome = (mark..cx.residue_mark()).try_for_each(|position| {
            let residue = cx.residue.borrow()[position];
            self.visit(residue.justified(why))
        });
        cx.drop_residue(mark);
        outcome
    }

    pub(super) fn type_of(&mut self, e: Expr<'a>, why: Justification<'a>) -> Step<'a, Expr<'a>> {
        let mark = self.cx.residue_mark();
        let Ok(ty) = self.cx.type_of(e) else {
            self.cx.drop_residue(mark);
            return Err(Stop::Conflict(why));
        };
        self.visit_residue(mark, why).map(|()| ty)
    }

    /// Assigns `?m := λ locals, value`, where `flex` is `?m` applied, and requires the types to agree.
    pub(super) fn assign(
        &mut self,
        flex: Expr<'a>,
        locals: &[Expr<'a>],
        value: Expr<'a>,
        why: Justification<'a>,
    ) -> Step<'a> {
        let Some(meta) = flex.head().as_meta() else { return Err(Stop::Conflict(why)) };
        self.cx.assign_because(meta.id, locals, value, why);
        let (expected, actual) = (self.type_of(flex, why)?, self.type_of(value, why)?);
        self.unify(expected, actual, why).map_err(|stop| match stop {
            Stop::Conflict(conflict) if conflict.has_assertion_of(why) => {
                Stop::Conflict(self.cx.blame_value(conflict, flex, value))
            }
            other => other,
        })?;
        self.wake(meta.id)
    }

    /// Visits again the constraints in `U[?m]`.
    pub(super) fn wake(&mut self, meta: MetaId) -> Step<'a> {
        self.queue
            .waiting_for(meta)
            .into_iter()
            .try_for_each(|id| self.queue.take(id).map_or(Ok(()), |c| self.visit(c)))
    }

    /// Queues `t ≈ s` behind the choice that owns the metavariable at the head of a side, if one does.
    pub(super) fn defer_to_owner(&mut self, t: Expr<'a>, s: Expr<'a>, why: Justification<'a>) -> bool {
        let owner = [t, s]
            .into_iter()
            .filter(|side| side.has_direct_expr_meta())
            .find_map(|side| self.queue.owner(side.head().as_meta()?.id));
        owner.inspect(|&owner| self.queue.push_behind(Constraint::terms(t, s, why), owner)).is_some()
    }

    /// Whether both sides are applications of one definition that may be unfolded.
    pub(super) fn is_delta(&self, t: Expr<'a>, s: Expr<'a>) -> bool {
        t.head_name() == s.head_name()
            && self.cx.head_hints(t).is_some_and(|hints| self.cx.may_unfold(self.unfold, hints))
    }

    /// Makes an entry wait for the outermost metavariables of `e`.
    pub(super) fn wait_for_metas(&mut self, e: Expr<'a>, id: EntryId) {
        e.for_each(|e, _| match e.has_direct_expr_meta().then(|| e.head().as_meta()) {
            Some(Some(meta)) => {
                self.queue.wait_for(meta.id, id);
                false
            }
            other => other.is_some(),
        });
    }

    fn visit_on_demand(&mut self, meta: Expr<'a>, mut constraint: Constraint<'a>) -> Step<'a> {
        let ty = self.type_of(meta, constraint.why)?;
        let ty = self.cx.instantiate_because(ty, &mut constraint.why);
        if ty.has_direct_expr_meta() {
            let id = self.queue.push(constraint, Priority::Postponed);
            self.wait_for_metas(ty, id);
        } else {
            self.queue.push(constraint, Priority::Immediate);
        }
        Ok(())
    }

    fn visit_equation(&mut self, t: Expr<'a>, s: Expr<'a>, mut why: Justification<'a>) -> Step<'a> {
        let (mut new_t, mut new_s) = (
            self.cx.instantiate_head(t, self.start, &mut why),
            self.cx.instantiate_head(s, self.start, &mut why),
        );
        if new_t.same(t) && new_s.same(s) {
            (new_t, new_s) =
                (self.instantiate_arguments(t, &mut why), self.instantiate_arguments(s, &mut why));
        }
        if !new_t.same(t) || !new_s.same(s) || (!t.has_any_meta() && !s.has_any_meta()) {
            return self.unify(new_t, new_s, why);
        }
        if self.defer_to_owner(t, s, why)
            || t == s
            || self.solve_pattern(t, s, why)?
            || self.solve_pattern(s, t, why)?
        {
            return Ok(());
        }
        if self.reduce_unstuck_projections(t, s, why)? {
            return Ok(());
        }
        if self.is_eager_delta(t, s) { self.process_delta(t, s, why) } else { self.enqueue(t, s, why) }
    }

    fn enqueue(&mut self, t: Expr<'a>, s: Expr<'a>, why: Justification<'a>) -> Step<'a> {
        let priority = match (t.is_flex(), s.is_flex()) {
            (true, true) => Priority::FlexFlex,
            _ if self.is_delta(t, s) => Priority::Immediate,
            _ if self.may_reduce_later(t) || self.may_reduce_later(s) => Priority::Recursor,
            (false, false) => Priority::Immediate,
            _ => Priority::FlexRigid,
        };
        let id = self.queue.push(Constraint::terms(t, s, why), priority);
        for side in [t, s] {
            if priority == Priority::Recursor || side.is_flex() {
                self.wait_for_metas(side, id);
            }
        }
        if priority == Priority::Recursor { self.unify_types_of_class_projections(t, s, why) } else { Ok(()) }
    }

    fn instantiate_arguments(&self, e: Expr<'a>, why: &mut Justification<'a>) -> Expr<'a> {
        match e.kind() {
            ExprKind::App(f, a) if e.has_direct_expr_meta() && !e.has_only_local_args() => {
                let (g, b) =
                    (self.instantiate_arguments(f, why), self.cx.instantiate_head(a, self.start, why));
                if g.same(f) && b.same(a) { e } else { self.cx.app(g, b) }
            }
            _ => e,
        }
    }

    /// Solves `?m ℓ₁ … ℓₙ ≈ value` if it is a pattern, and says whether it was.
    fn solve_pattern(&mut self, flex: Expr<'a>, value: Expr<'a>, why: Justification<'a>) -> Step<'a, bool> {
        let Some((meta, locals)) = self.as_pattern(flex).filter(|_| !value.is_flex()) else {
            return Ok(false);
        };
        match self.scoping(meta, locals, value) {
            Scoping::Fine => {
                count(&self.cx.counters.patterns);
                self.assign(flex, locals, value, why).map(|()| true)
            }
            Scoping::Unclear => Ok(false),
            Scoping::Violated(offender) => {
                // Reduction may erase it, as in `?m ≈ pr₁ (0, ?m)`.
                let mut steps = 0;
                let mut holds_offender = |e: Expr<'a>| {
                    steps += u32::from(e.contains(offender));
                    steps <= MAX_NORMALIZER_STEPS && e.contains(offender)
                };
                let reduced = self.cx.normalize_where(
                    self.unfold,
                    value,
                    &mut holds_offender,
                    &mut FxHashMap::default(),
                );
                if reduced == value || steps > MAX_NORMALIZER_STEPS {
                    return Err(Stop::Conflict(why));
                }
                self.solve_pattern(flex, reduced, why)
            }
        }
    }

    /// The metavariable and its arguments, if those are distinct free variables.
    pub(super) fn as_pattern(&self, flex: Expr<'a>) -> Option<(MetaId, &'a [Expr<'a>])> {
        let id = flex.head().as_meta().filter(|_| flex.has_only_local_args())?.id;
        let context = self.cx.record(id).context;
        self.cx.with_arguments(flex, |args| {
            let are_distinct = || args.iter().enumerate().all(|(i, arg)| !args[..i].contains(arg));
            let locals = if same_terms(context, args) {
                context
            } else {
                are_distinct().then(|| self.cx.alloc_slice(args))?
            };
            Some((id, locals))
        })
    }

    fn scoping(&self, id: MetaId, locals: &[Expr<'a>], value: Expr<'a>) -> Scoping<'a> {
        let mut scoping = Scoping::Fine;
        value.for_each(|e, _| {
            if matches!(scoping, Scoping::Violated(_)) || !(e.has_locals() || e.has_direct_expr_meta()) {
                return false;
            }
            if e.is_local() && !is_among(e, locals) {
                scoping = Scoping::Violated(e);
            }
            if !e.is_flex() {
                return true;
            }
            if e.head().as_meta().is_some_and(|meta| meta.id == id) {
                scoping = Scoping::Violated(e.head());
            } else if matches!(scoping, Scoping::Fine)
                && (!self.cx.is_in_scope(e, locals) || self.cx.occurs(id, e))
            {
                scoping = Scoping::Unclear;
            }
            false
        });
        let is_own_context = same_terms(self.cx.record(id).context, locals);
        let occurs_in_types =
            || locals.iter().any(|local| local.has_expr_meta() && self.cx.occurs(id, local.local().ty));
        if matches!(scoping, Scoping::Fine) && !is_own_context && occurs_in_types() {
            Scoping::Unclear
        } else {
            scoping
        }
    }
}

fn is_among<'a>(local: Expr<'a>, locals: &[Expr<'a>]) -> bool {
    locals.iter().rev().any(|other| other.same(local)) || locals.contains(&local)
}

impl<'a> Cx<'a> {
    /// Whether every free variable of `e` is among `locals`.
    pub(super) fn is_in_scope(&self, e: Expr<'a>, locals: &[Expr<'a>]) -> bool {
        if e.is_flex() {
            return self.with_arguments(e, |args| {
                args[shared_prefix(args, locals)..].iter().all(|&arg| self.is_in_scope(arg, locals))
            });
        }
        e.find(Expr::has_locals, |e| e.is_local() && !is_among(e, locals)).is_none()
    }
}
