//! The proof state, and the elaboration of a tactic's arguments in its main goal.

use elab_core::{Error, Pre, Result};
use elab_kernel::Expr;
use elab_solver::{Constraint, Cx, Goal, Nested, SolverConfig, Unfold};

use crate::goal::instantiate_goal;

/// The goals that are left, as a tactic finds and leaves them.
#[derive(Clone)]
pub struct State<'a> {
    /// The main goal comes first. A goal may mention holes that have been assigned since it was made.
    pub goals: Vec<Goal<'a>>,
    /// Constraints that the solver could not decide yet.
    pub postponed: Vec<Constraint<'a>>,
}

/// What follows a tactic. It returns an error to ask for the tactic's next result.
pub type Next<'k, 'a> = &'k mut dyn FnMut(State<'a>) -> Result<'a, ()>;

/// Whether a term must come out of elaboration with its own holes filled.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Holes {
    Allowed,
    Forbidden,
}

impl<'a> State<'a> {
    pub fn new(goal: Goal<'a>) -> State<'a> {
        State { goals: vec![goal], postponed: Vec::new() }
    }

    pub fn main(&self) -> Result<'a, Goal<'a>> {
        self.goals.first().copied().ok_or_else(|| Error::new("there are no goals left for this tactic"))
    }

    /// Puts `subgoals` in the place of the main goal.
    pub fn replace_main(&mut self, cx: &Cx<'a>, subgoals: impl IntoIterator<Item = Goal<'a>>) {
        self.goals.splice(..1, subgoals);
        self.drop_solved(cx);
    }

    /// Maps the main goal to one other.
    pub fn update_main(
        &mut self,
        cx: &Cx<'a>,
        update: impl FnOnce(Goal<'a>) -> Result<'a, Goal<'a>>,
    ) -> Result<'a, ()> {
        let next = update(self.main()?)?;
        self.replace_main(cx, [next]);
        Ok(())
    }

    /// Forgets the goals that unification has solved in passing.
    pub fn drop_solved(&mut self, cx: &Cx<'a>) {
        self.goals.retain(|goal| !cx.is_assigned(goal.meta));
    }

    /// What `;` does between its tactics, and `,` does not.
    pub fn instantiate(&mut self, cx: &Cx<'a>) {
        if self.goals.iter().any(|goal| goal.ty.has_direct_expr_meta()) {
            self.goals.iter_mut().for_each(|goal| *goal = instantiate_goal(cx, *goal));
        }
    }

    /// Solves `constraints` along with the postponed ones, unless there are no new ones.
    pub fn solve(&mut self, cx: &Cx<'a>, constraints: Vec<Constraint<'a>>) -> Result<'a, ()> {
        if constraints.is_empty() { Ok(()) } else { self.solve_all(cx, constraints) }
    }

    /// Solves `constraints`, and tries the postponed ones again in any case.
    pub fn solve_all(&mut self, cx: &Cx<'a>, mut constraints: Vec<Constraint<'a>>) -> Result<'a, ()> {
        constraints.extend_from_slice(&self.postponed);
        if !constraints.is_empty() {
            self.postponed = cx.solve(constraints, SolverConfig::new(&cx.options()))?;
        }
        Ok(())
    }

    /// Makes two terms equal, or gives the error that `mismatch` makes.
    pub fn unify(
        &mut self,
        cx: &Cx<'a>,
        [t, s]: [Expr<'a>; 2],
        mismatch: impl FnOnce() -> Error<'a>,
    ) -> Result<'a, ()> {
        let mut constraints = Vec::new();
        if cx.simp(Unfold::Semireducible, t, s, &mut constraints) {
            self.solve(cx, constraints)
        } else {
            Err(mismatch())
        }
    }

    /// Elaborates `term` in the main goal's context, and solves what that leaves.
    pub fn elaborate(
        &mut self,
        cx: &Cx<'a>,
        term: &Pre,
        expected: Option<Expr<'a>>,
        holes: Holes,
    ) -> Result<'a, Expr<'a>> {
        let expected = expected.map(|ty| cx.instantiate_metas(ty));
        let (term, constraints) = elaborate_in(cx, self.main()?, term, expected, holes)?;
        let may_unblock =
            !self.postponed.is_empty() && expected.is_some_and(|ty| !cx.instantiate_metas(ty).same(ty));
        if constraints.is_empty() && !may_unblock {
            return Ok(term);
        }
        self.solve_all(cx, constraints)?;
        Ok(cx.instantiate_metas(term))
    }
}

/// Elaborates `term` in the goal's context, and gives the constraints that remain.
pub fn elaborate_in<'a>(
    cx: &Cx<'a>,
    goal: Goal<'a>,
    term: &Pre,
    expected: Option<Expr<'a>>,
    holes: Holes,
) -> Result<'a, (Expr<'a>, Vec<Constraint<'a>>)> {
    let context = &goal.hypotheses();
    cx.elaborate_nested(
        Nested { context, expected, must_fill_holes: holes == Holes::Forbidden, bindings: &[] },
        term,
    )
}

/// The value of an attempt, or `None` if it failed in a way that allows another.
pub fn recover<'a, T>(attempt: Result<'a, T>) -> Result<'a, Option<T>> {
    match attempt {
        Ok(value) => Ok(Some(value)),
        Err(error) if error.is_recoverable() => Ok(None),
        Err(error) => Err(error),
    }
}

/// Runs `attempt` on a copy of the state, and keeps the result only if it succeeds.
pub fn attempt<'a>(
    cx: &Cx<'a>,
    state: &mut State<'a>,
    attempt: impl FnOnce(&mut State<'a>) -> Result<'a, ()>,
) -> Result<'a, bool> {
    let (checkpoint, mut trial) = (cx.checkpoint(), state.clone());
    let succeeded = recover(attempt(&mut trial))?.is_some();
    if succeeded {
        *state = trial;
    } else {
        cx.rollback(checkpoint);
    }
    Ok(succeeded)
}

/// Commits to the first result of a tactic.
pub fn first_result<'a>(tactic: impl FnOnce(Next<'_, 'a>) -> Result<'a, ()>) -> Result<'a, State<'a>> {
    let mut found = None;
    tactic(&mut |state| {
        found = Some(state);
        Ok(())
    })?;
    Ok(found.expect("a tactic succeeds only through its continuation"))
}
