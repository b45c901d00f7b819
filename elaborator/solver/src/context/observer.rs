//! Watching one place of the text while a job runs: the term that stands there, and the goals that are open there.
//!
//! Only an editor's query installs an observer. Such a job is never stored, so it may depend on positions.

use std::cell::RefCell;
use std::cmp::Reverse;
use std::ops::Range;
use std::sync::Arc;

use elab_core::{Error, ErrorKind, LocalId, Pre, PreKind, Result, Span};
use elab_kernel::Expr;

use crate::{Checkpoint, Cx, Goal};

/// The place to watch.
#[derive(Clone)]
pub struct Cursor {
    pub text: Arc<str>,
    pub offset: usize,
    /// The variable that is bound at the offset, with the place of its name, which preterms do not keep.
    pub binder: Option<(LocalId, Span)>,
}

/// A term with what was known of it.
#[derive(Clone)]
pub struct SeenTerm<'a> {
    pub span: Span,
    pub term: Expr<'a>,
    pub ty: Expr<'a>,
    pub context: Vec<Expr<'a>>,
}

/// The goals at the cursor, and the innermost run of tactics that the cursor is in.
#[derive(Clone)]
pub struct SeenGoals<'a> {
    pub within: Span,
    pub goals: Vec<Goal<'a>>,
}

pub(crate) struct Observer<'a> {
    cursor: Cursor,
    /// All that cover the cursor, oldest first.
    terms: RefCell<Vec<Sighting<'a>>>,
    goals: RefCell<Option<SeenGoals<'a>>>,
}

struct Sighting<'a> {
    seen: SeenTerm<'a>,
    is_name: bool,
    /// Its place on the trail. `None` once it has been rolled back, after which it serves only if nothing else does.
    made_at: Option<Checkpoint>,
}

impl Observer<'_> {
    fn range(&self, span: Span) -> Range<usize> {
        span.range_in(&self.cursor.text)
    }

    fn covers(&self, span: Span) -> bool {
        let range = self.range(span);
        range.end > 0 && (range.start..=range.end).contains(&self.cursor.offset)
    }
}

impl<'a> Cx<'a> {
    pub fn observe(&mut self, cursor: Cursor) {
        self.observer =
            Some(Box::new(Observer { cursor, terms: RefCell::default(), goals: RefCell::default() }));
    }

    /// Whether a failed block should be passed over, so that the blocks after it still show their goals.
    pub fn is_observed(&self) -> bool {
        self.observer.is_some()
    }

    /// The smallest term at the cursor. An overload that was taken wins over one that was given up.
    pub fn seen_term(&self) -> Option<SeenTerm<'a>> {
        let observer = self.observer.as_ref()?;
        let terms = observer.terms.borrow();
        let (_, best) = terms.iter().enumerate().min_by_key(|(age, it)| {
            let range = observer.range(it.seen.span);
            (
                range.end == observer.cursor.offset,
                range.len(),
                it.made_at.is_none(),
                !it.is_name,
                Reverse(*age),
            )
        })?;
        let mut seen = best.seen.clone();
        if best.made_at.is_some() {
            self.instantiate_seen(&mut seen);
        }
        Some(seen)
    }

    pub fn seen_goals(&self) -> Option<SeenGoals<'a>> {
        self.observer.as_ref()?.goals.borrow().clone()
    }

    /// Says that in the tactics `within`, these goals are open once those in `done` have run.
    #[inline]
    pub fn observe_goals(&self, within: Span, done: Span, goals: &[Goal<'a>]) {
        let Some(observer) = self.observer.as_ref().filter(|it| it.covers(within)) else { return };
        if observer.range(done).end <= observer.cursor.offset {
            let instantiated = |goal: &Goal<'a>| {
                let mut parts = [goal.meta, goal.ty];
                self.instantiate_each(&mut parts);
                Goal { meta: parts[0], ty: parts[1] }
            };
            let open = goals.iter().filter(|goal| !self.is_assigned(goal.meta));
            observer.goals.replace(Some(SeenGoals { within, goals: open.map(instantiated).collect() }));
        }
    }

    /// Ends the job if the cursor is in `block` and before `step`, since there is nothing more to see.
    #[inline]
    pub fn stop_if_observed_before(&self, block: Span, step: Span) -> Result<'a, ()> {
        match &self.observer {
            Some(it) if it.covers(block) && it.cursor.offset < it.range(step).start => {
                Err(Error::new("the cursor has been passed").of_kind(ErrorKind::Limit))
            }
            _ => Ok(()),
        }
    }

    /// Shows the goal from `by` on. The forms that are only sugar for a tactic, such as `obtain`, show none.
    pub(crate) fn observe_tactic_hole(&self, span: Span, goal: Goal<'a>) {
        if self.observer.as_ref().is_some_and(|it| it.cursor.text[it.range(span)].starts_with("by")) {
            self.observe_goals(span, Span::default(), &[goal]);
        }
    }

    #[inline]
    pub(crate) fn observe_term(&self, context: &[Expr<'a>], pre: &Pre, term: Expr<'a>) {
        if let Some(observer) = self.observer.as_ref().filter(|it| it.covers(pre.span())) {
            let is_name =
                matches!(pre.kind(), PreKind::Const(..) | PreKind::Local(..) | PreKind::WithArgs(..));
            self.sight(observer, pre.span(), is_name, context, term);
        }
    }

    #[inline]
    pub(crate) fn observe_binder(&self, context: &[Expr<'a>], id: LocalId, local: Expr<'a>) {
        if let Some(observer) = &self.observer
            && let Some((_, span)) = observer.cursor.binder.filter(|&(wanted, _)| wanted == id)
        {
            self.sight(observer, span, true, context, local);
        }
    }

    /// Keeps what is known of the terms that a rollback to `checkpoint` takes back: a proof that fails still has types.
    #[inline]
    pub(crate) fn observe_rollback(&self, checkpoint: Checkpoint) {
        let Some(observer) = &self.observer else { return };
        for sighting in observer.terms.borrow_mut().iter_mut() {
            if sighting.made_at.take_if(|made_at| *made_at >= checkpoint).is_some() {
                self.instantiate_seen(&mut sighting.seen);
            }
        }
    }

    #[cold]
    fn sight(
        &self,
        observer: &Observer<'a>,
        span: Span,
        is_name: bool,
        context: &[Expr<'a>],
        term: Expr<'a>,
    ) {
        let Ok(ty) = self.infer(term) else { return };
        let seen = SeenTerm { span, term, ty, context: context.to_vec() };
        observer.terms.borrow_mut().push(Sighting { seen, is_name, made_at: Some(self.mark_trail()) });
    }

    fn instantiate_seen(&self, seen: &mut SeenTerm<'a>) {
        let mut parts = [&[seen.term, seen.ty], &seen.context[..]].concat();
        self.instantiate_each(&mut parts);
        (seen.term, seen.ty, seen.context) = (parts[0], parts[1], parts[2..].to_vec());
    }
}
