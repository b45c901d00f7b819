//! Metavariables, and their assignment on a trail.
//!
//! A hole in the context `x y` is `?m x y`, as in the paper. But the type `Π x y, T` and the value
//! `λ x y, t` are not built: `T` and `t` are kept with `x y` free, because nearly every occurrence is
//! `?m x y` itself, for which they are the answer as they stand.

use elab_core::{Error, LocalId, Piece, Pre, Span};
use elab_kernel::{Args, Expr, Level, LevelKind, LevelMetaId, Meta, MetaId, Name};

use crate::Cx;
use crate::unify::justification::{Assumption, Justification};

/// A hole `?m h₁ … hₙ : ty`, whose arguments are the hypotheses, oldest first.
#[derive(Clone, Copy, Debug)]
pub struct Goal<'a> {
    pub meta: Expr<'a>,
    pub ty: Expr<'a>,
}

impl<'a> Goal<'a> {
    pub fn hypotheses(self) -> Args<'a> {
        self.meta.args()
    }

    /// The goal as part of an error message.
    pub fn piece(self) -> Piece<'a> {
        Piece::Goal { hypotheses: self.hypotheses().to_vec(), target: self.ty }
    }
}

/// A point on the trail.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Checkpoint(usize);

/// Tells the metavariables that were made after it from those that were made before.
/// The default is before all.
#[derive(Clone, Copy, Default)]
pub struct MetaMark {
    pub(crate) terms: MetaId,
    pub(crate) levels: LevelMetaId,
}

#[derive(Default)]
pub(crate) struct Metas<'a> {
    pub terms: Vec<MetaRecord<'a>>,
    pub levels: Vec<Option<(Level<'a>, Justification<'a>)>>,
    trail: Vec<Undo<'a>>,
    pub tactics: Vec<TacticHole>,
    /// Each `Type` whose level is inferred: its elaboration, its place and its level metavariable.
    pub open_sorts: Vec<(u32, Span, Level<'a>)>,
    pub set_aside: Vec<Error<'a>>,
    pub next_assumption: Assumption,
    /// The first assumption of the search in progress. Older ones no longer matter.
    pub oldest_assumption: Assumption,
    pub elaborations: u32,
}

#[derive(Clone, Copy)]
pub(crate) struct MetaRecord<'a> {
    pub context: &'a [Expr<'a>],
    /// `?m context`, if that was built.
    pub applied: Option<Expr<'a>>,
    pub assignment: Option<&'a Assignment<'a>>,
    pub origin: Option<Origin>,
}

/// Where the preprocessor made a hole for something that the user left out.
#[derive(Clone, Copy)]
pub(crate) struct Origin {
    pub span: Span,
    pub elaboration: u32,
    pub purpose: Purpose,
}

#[derive(Clone, Copy)]
pub(crate) enum Purpose {
    /// A `_`, or a place that a choice constraint fills.
    Term,
    ImplicitArgument(Name),
    Field(Name),
    /// By its position in [`Metas::tactics`].
    Tactic(u32),
}

impl Origin {
    pub fn tactic(self) -> Option<usize> {
        if let Purpose::Tactic(position) = self.purpose { Some(position as usize) } else { None }
    }
}

pub(crate) struct TacticHole {
    pub tactic: Pre,
    /// The number that all copies of the block have.
    pub block: LocalId,
    pub span: Span,
    pub elaboration: u32,
    pub has_run: bool,
}

/// `?m ↦ ⟨λ locals, value, why⟩`.
#[derive(Clone, Copy)]
pub(crate) struct Assignment<'a> {
    pub locals: &'a [Expr<'a>],
    pub value: Expr<'a>,
    /// `value` before the assignments that came later were put into it.
    pub first_value: Expr<'a>,
    pub made_at: Checkpoint,
    pub why: Justification<'a>,
}

enum Undo<'a> {
    Term(MetaId, Option<&'a Assignment<'a>>),
    Level(LevelMetaId),
    Mark,
}

impl<'a> Cx<'a> {
    pub fn fresh_level(&self) -> Level<'a> {
        let levels = &mut self.metas.borrow_mut().levels;
        levels.push(None);
        self.level(LevelKind::Meta(LevelMetaId(levels.len() as u32 - 1)))
    }

    /// `?m context`, of type `ty` or of a fresh type.
    pub fn fresh_meta(&self, context: &[Expr<'a>], ty: Option<Expr<'a>>) -> Expr<'a> {
        self.fresh_hole(self.alloc_slice(context), ty, None)
    }

    pub fn fresh_goal(&self, context: &[Expr<'a>], ty: Expr<'a>) -> Goal<'a> {
        Goal { meta: self.fresh_meta(context, Some(ty)), ty }
    }

    /// Whether the head of `meta` is assigned.
    pub fn is_assigned(&self, meta: Expr<'a>) -> bool {
        meta.head().as_meta().is_some_and(|meta| self.assignment(meta.id).is_some())
    }

    /// Assigns `?m := λ locals, value` for `meta = ?m locals`, with no check.
    pub fn assign(&self, meta: Expr<'a>, value: Expr<'a>) {
        let (head, locals) = meta.spine();
        if let Some(meta) = head.as_meta() {
            self.assign_because(meta.id, &locals, value, Justification::default());
        }
    }

    pub fn assign_level(&self, meta: LevelMetaId, value: Level<'a>) {
        self.assign_level_because(meta, value, Justification::default());
    }

    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint(self.metas.borrow().trail.len())
    }

    /// Undoes the assignments made since.
    pub fn rollback(&self, checkpoint: Checkpoint) {
        self.observe_rollback(checkpoint);
        let Metas { terms, levels, trail, .. } = &mut *self.metas.borrow_mut();
        for undo in trail.drain(checkpoint.0.min(trail.len())..).rev() {
            match undo {
                Undo::Term(id, old) => terms[id.index()].assignment = old,
                Undo::Level(id) => levels[id.index()] = None,
                Undo::Mark => {}
            }
        }
    }

    /// A checkpoint that is before every later one, even if nothing is assigned in between.
    pub(crate) fn mark_trail(&self) -> Checkpoint {
        let before = self.checkpoint();
        self.metas.borrow_mut().trail.push(Undo::Mark);
        before
    }

    pub fn meta_mark(&self) -> MetaMark {
        let metas = self.metas.borrow();
        MetaMark { terms: MetaId(metas.terms.len() as u32), levels: LevelMetaId(metas.levels.len() as u32) }
    }

    pub(crate) fn fresh_hole(
        &self,
        context: &'a [Expr<'a>],
        ty: Option<Expr<'a>>,
        origin: Option<Origin>,
    ) -> Expr<'a> {
        let ty = ty.unwrap_or_else(|| self.fresh_type(context));
        self.in_own_context(self.fresh_head(context, ty, origin))
    }

    /// `?m context`, for the bare `?m`.
    pub(crate) fn in_own_context(&self, head: Expr<'a>) -> Expr<'a> {
        let Some(meta) = head.as_meta() else { return head };
        let record = &mut self.metas.borrow_mut().terms[meta.id.index()];
        *record.applied.insert(self.apps(head, record.context))
    }

    /// The arguments of `flex`, if it is the very node `?m context`. That spares walking its spine.
    #[inline]
    pub(crate) fn own_context(&self, flex: Expr<'a>) -> Option<&'a [Expr<'a>]> {
        let record = self.record(flex.head().as_meta()?.id);
        record.applied?.same(flex).then_some(record.context)
    }

    #[inline]
    pub(crate) fn with_arguments<T>(&self, flex: Expr<'a>, view: impl FnOnce(&[Expr<'a>]) -> T) -> T {
        match self.own_context(flex) {
            Some(context) => view(context),
            None => view(&flex.args()),
        }
    }

    /// `?m context : Type.{?u}`.
    pub(crate) fn fresh_type(&self, context: &'a [Expr<'a>]) -> Expr<'a> {
        self.fresh_hole(context, Some(self.sort(self.fresh_level())), None)
    }

    /// `?m : Π context, ty`, not applied.
    pub(crate) fn fresh_head(
        &self,
        context: &'a [Expr<'a>],
        ty: Expr<'a>,
        origin: Option<Origin>,
    ) -> Expr<'a> {
        let terms = &mut self.metas.borrow_mut().terms;
        terms.push(MetaRecord { context, applied: None, assignment: None, origin });
        self.meta(Meta { id: MetaId(terms.len() as u32 - 1), ty })
    }

    #[inline]
    pub(crate) fn record(&self, id: MetaId) -> MetaRecord<'a> {
        self.metas.borrow().terms[id.index()]
    }

    #[inline]
    pub(crate) fn assignment(&self, id: MetaId) -> Option<&'a Assignment<'a>> {
        self.metas.borrow().terms[id.index()].assignment
    }

    pub(crate) fn assign_because(
        &self,
        id: MetaId,
        locals: &[Expr<'a>],
        value: Expr<'a>,
        why: Justification<'a>,
    ) {
        let context = self.record(id).context;
        let locals = if same_terms(context, locals) { context } else { self.alloc_slice(locals) };
        self.reassign(id, Assignment { locals, value, first_value: value, made_at: self.checkpoint(), why });
    }

    pub(crate) fn reassign(&self, id: MetaId, assignment: Assignment<'a>) {
        let metas = &mut *self.metas.borrow_mut();
        let old = metas.terms[id.index()].assignment.replace(self.alloc(assignment));
        metas.trail.push(Undo::Term(id, old));
    }

    pub(crate) fn assign_level_because(&self, id: LevelMetaId, value: Level<'a>, why: Justification<'a>) {
        let metas = &mut *self.metas.borrow_mut();
        metas.levels[id.index()] = Some((value, why));
        metas.trail.push(Undo::Level(id));
    }

    /// The term metavariables that got their first assignment after `checkpoint`.
    pub(crate) fn assigned_since(&self, checkpoint: Checkpoint) -> Vec<MetaId> {
        let first_assignment =
            |undo: &Undo<'a>| if let Undo::Term(id, None) = undo { Some(*id) } else { None };
        self.metas.borrow().trail[checkpoint.0..].iter().filter_map(first_assignment).collect()
    }

    /// `(binder locals, body) args`, reduced, where `bind` makes `λ`s or `Π`s for the locals left over.
    /// Also gives how many leading arguments were the locals themselves.
    #[inline]
    pub(crate) fn apply_open(
        &self,
        locals: &[Expr<'a>],
        body: Expr<'a>,
        args: &[Expr<'a>],
        bind: impl FnOnce(&[Expr<'a>], Expr<'a>) -> Expr<'a>,
    ) -> (Expr<'a>, usize) {
        let given = locals.len().min(args.len());
        let unchanged = shared_prefix(locals, args);
        let body = if given < locals.len() { bind(&locals[given..], body) } else { body };
        if unchanged == given {
            return (body, unchanged);
        }
        (self.replace_locals(body, &locals[unchanged..given], &args[unchanged..given]), unchanged)
    }
}

pub(crate) fn same_terms(a: &[Expr<'_>], b: &[Expr<'_>]) -> bool {
    a.len() == b.len() && shared_prefix(a, b) == a.len()
}

/// How many of the first terms are the same nodes.
#[inline]
pub(crate) fn shared_prefix(a: &[Expr<'_>], b: &[Expr<'_>]) -> usize {
    if a.as_ptr().addr() == b.as_ptr().addr() {
        return a.len().min(b.len());
    }
    a.iter().zip(b).take_while(|(x, y)| x.same(**y)).count()
}
