//! Unification constraints and choice constraints.

use std::rc::Rc;

use elab_core::Result;
use elab_kernel::{Expr, Level};

use crate::solve::Priority;
use crate::unify::justification::Justification;
use crate::{Cx, SolverConfig};

/// Something that the solver must make true, with its justification (the paper's section 3.2).
#[derive(Clone)]
pub struct Constraint<'a> {
    pub(crate) kind: ConstraintKind<'a>,
    pub(crate) why: Justification<'a>,
}

#[derive(Clone)]
pub(crate) enum ConstraintKind<'a> {
    Terms(Expr<'a>, Expr<'a>),
    Levels(Level<'a>, Level<'a>),
    /// Fills a hole by class resolution, once its type has no metavariables. A strict one must succeed.
    OnDemand {
        meta: Expr<'a>,
        is_strict: bool,
    },
    Regular(Rc<Choice<'a>>),
}

/// What `simp` and `infer` leave to the solver, before it gets a justification.
#[derive(Clone, Copy)]
pub(crate) enum Residue<'a> {
    Terms(Expr<'a>, Expr<'a>),
    Levels(Level<'a>, Level<'a>),
}

/// The paper's `⟨?m ℓ : t in f⟩`.
pub(crate) struct Choice<'a> {
    pub meta: Expr<'a>,
    pub priority: Priority,
    /// Whether nothing else may assign the hole before this constraint has had its turn.
    pub owns_meta: bool,
    pub choose: Box<ChoiceFn<'a>>,
}

/// Gives the alternative after the `usize` earlier attempts, and counts its own.
pub(crate) type ChoiceFn<'a> = dyn Fn(&Cx<'a>, Request<'a>, &mut usize) -> Result<'a, Offer<'a>> + 'a;

#[derive(Clone, Copy)]
pub(crate) struct Request<'a> {
    pub meta: Expr<'a>,
    /// The hole's type under the present assignment.
    pub ty: Expr<'a>,
    /// What the alternative will depend on. A choice that runs a solver of its own passes it on.
    pub why: Justification<'a>,
    pub config: SolverConfig,
}

pub(crate) enum Offer<'a> {
    /// An alternative, and there may be more.
    Next(Vec<Constraint<'a>>),
    Last(Vec<Constraint<'a>>),
    /// This attempt failed before it came to constraints, but there may be more.
    Failed(Justification<'a>),
    Exhausted,
}

impl<'a> Offer<'a> {
    /// The attempt's turn among `alternatives`.
    pub fn among(mut alternatives: Vec<Vec<Constraint<'a>>>, attempts: &mut usize) -> Offer<'a> {
        *attempts += 1;
        match alternatives.len().cmp(attempts) {
            std::cmp::Ordering::Less => Offer::Exhausted,
            std::cmp::Ordering::Equal => Offer::Last(alternatives.swap_remove(*attempts - 1)),
            std::cmp::Ordering::Greater => Offer::Next(alternatives.swap_remove(*attempts - 1)),
        }
    }
}

impl<'a> Constraint<'a> {
    pub(crate) fn terms(t: Expr<'a>, s: Expr<'a>, why: Justification<'a>) -> Self {
        Constraint { kind: ConstraintKind::Terms(t, s), why }
    }

    /// A regular choice constraint that owns its hole.
    pub(crate) fn choice(
        meta: Expr<'a>,
        priority: Priority,
        why: Justification<'a>,
        choose: impl Fn(&Cx<'a>, Request<'a>, &mut usize) -> Result<'a, Offer<'a>> + 'a,
    ) -> Self {
        let choice = Choice { meta, priority, owns_meta: true, choose: Box::new(choose) };
        Constraint { kind: ConstraintKind::Regular(Rc::new(choice)), why }
    }
}

impl<'a> Residue<'a> {
    pub fn justified(self, why: Justification<'a>) -> Constraint<'a> {
        let kind = match self {
            Residue::Terms(t, s) => ConstraintKind::Terms(t, s),
            Residue::Levels(u, v) => ConstraintKind::Levels(u, v),
        };
        Constraint { kind, why }
    }
}

impl<'a> Cx<'a> {
    /// The constraint `t ≈ s`, not simplified.
    pub fn equation(&self, t: Expr<'a>, s: Expr<'a>) -> Constraint<'a> {
        Constraint::terms(t, s, Justification::default())
    }

    pub(crate) fn leave(&self, residue: Residue<'a>) {
        self.residue.borrow_mut().push(residue);
    }

    #[inline]
    pub(crate) fn residue_mark(&self) -> usize {
        self.residue.borrow().len()
    }

    #[inline]
    pub(crate) fn drop_residue(&self, mark: usize) {
        self.residue.borrow_mut().truncate(mark);
    }

    /// Moves what was left since `mark` to `out`. The justification is made only if there is any.
    #[inline]
    pub(crate) fn take_residue(
        &self,
        mark: usize,
        why: impl FnOnce() -> Justification<'a>,
        out: &mut impl Extend<Constraint<'a>>,
    ) {
        if self.residue_mark() > mark {
            let why = why();
            out.extend(self.residue.borrow_mut().drain(mark..).map(|residue| residue.justified(why)));
        }
    }
}
