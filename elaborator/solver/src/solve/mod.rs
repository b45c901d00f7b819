//! The constraint solving procedure (the paper's section 3.6): the main loop, case splits and
//! non-chronological backtracking.

mod flex_flex;
mod flex_rigid;
mod levels;
mod process;
mod queue;
mod stuck;
mod visit;

use elab_core::profile::Phase;
use elab_core::{Error, Options, Result, limits, option};
use elab_kernel::{Expr, Name};
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

pub(crate) use queue::Priority;
use queue::Queue;

use crate::context::counters::count;
use crate::unify::constraint::Offer;
use crate::unify::justification::{Assertion, Assumption, Justification};
use crate::{Checkpoint, Constraint, Cx, MetaMark, Unfold};

/// Which kinds of case split the solver makes.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Effort {
    /// Unfolds reducible definitions only.
    Strict,
    /// Unfolds quasireducible ones too, where the dialect has them.
    Conservative,
    Liberal,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct SolverConfig {
    pub effort: Effort,
    /// Approximates or drops what is underconstrained, instead of handing it back.
    pub discard: bool,
    /// Higher-order matching: imitation only, where there is a choice.
    pub pattern: bool,
    /// Whether a stuck projection may make up a value for a hole of the solver around this one.
    pub guesses_outer_holes: bool,
    /// Tries unfolding as an alternative for every delta and flex-rigid constraint.
    pub computation: bool,
    pub max_steps: u32,
    pub nonchronological: bool,
}

impl SolverConfig {
    pub fn new(options: &Options) -> SolverConfig {
        SolverConfig {
            effort: if options.flag(option::UNIFIER_CONSERVATIVE) {
                Effort::Conservative
            } else {
                Effort::Liberal
            },
            discard: false,
            pattern: false,
            guesses_outer_holes: false,
            computation: options.flag(option::UNIFIER_COMPUTATION),
            max_steps: options.number(limits::SOLVER_STEPS),
            nonchronological: options.flag(option::UNIFIER_NONCHRONOLOGICAL),
        }
    }
}

/// Enumerates the solutions of a set of constraints, and leaves each in the context's assignment.
pub struct Solver<'c, 'a> {
    cx: &'c Cx<'a>,
    config: SolverConfig,
    unfold: Unfold,
    input: Option<Vec<Constraint<'a>>>,
    /// The paper's `Q` and `U`. `S` is in the context.
    queue: Queue<'a>,
    /// The paper's `C`.
    case_splits: Vec<CaseSplit<'a>>,
    postponed: Vec<Constraint<'a>>,
    /// The delta constraints that this branch has taken apart. Shared subterms give the same one many times.
    decomposed: IndexSet<(Expr<'a>, Expr<'a>), FxBuildHasher>,
    start: Checkpoint,
    /// The assignment before the first imitation or projection.
    before_guesses: Option<Checkpoint>,
    oldest_assumption: Assumption,
    /// The metavariables before this mark belong to an outer solver.
    own_metas: MetaMark,
    /// Whether it has come to a projection that is stuck on one of those.
    pub(crate) has_met_outer_hole: bool,
    steps: u32,
    shortcut: Shortcut,
}

/// When the holes of an equation stand only in the types of free variables, and are filled, `simp` can decide it
/// at once. Taking it apart instead may never end, but it leads to the solution that Lean 2 finds.
/// So the shortcut is kept for a second search, after the first has run out of steps.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Shortcut {
    Unseen,
    Passed,
    Taken,
}

/// Why the solver cannot go on from its present state.
enum Stop<'a> {
    /// The paper's `error j`.
    Conflict(Justification<'a>),
    /// No backtracking can help.
    Fatal(Error<'a>),
}

type Step<'a, T = ()> = std::result::Result<T, Stop<'a>>;

/// Gives the next alternative in the restored state. What it assigns must depend on the justification.
type Chooser<'a> = Box<dyn FnMut(&Solver<'_, 'a>, Justification<'a>) -> Result<'a, Offer<'a>> + 'a>;

enum Alternatives<'a> {
    Chosen(Chooser<'a>),
    /// The two sides of a delta constraint. Most splits are these and are never undone, so they allocate nothing.
    Unfolding(Expr<'a>, Expr<'a>),
}

struct CaseSplit<'a> {
    state: State,
    assumption: Assumption,
    why: Justification<'a>,
    /// The conflicts that ended the earlier alternatives.
    failures: Vec<Justification<'a>>,
    alternatives: Option<Alternatives<'a>>,
}

struct State {
    assignment: Checkpoint,
    queue: queue::Snapshot,
    postponed: usize,
    decomposed: usize,
}

impl<'a> From<Error<'a>> for Stop<'a> {
    fn from(error: Error<'a>) -> Stop<'a> {
        Stop::Fatal(error)
    }
}

impl<'a> Cx<'a> {
    /// The first solution's postponed constraints. On failure nothing is assigned.
    pub fn solve(
        &self,
        constraints: Vec<Constraint<'a>>,
        config: SolverConfig,
    ) -> Result<'a, Vec<Constraint<'a>>> {
        if constraints.is_empty() {
            Ok(constraints)
        } else {
            Solver::new(self, constraints, config).next_solution()
        }
    }
}

impl<'c, 'a> Solver<'c, 'a> {
    pub fn new(cx: &'c Cx<'a>, constraints: Vec<Constraint<'a>>, config: SolverConfig) -> Self {
        Solver {
            cx,
            config,
            unfold: match config.effort {
                Effort::Strict => Unfold::Reducible,
                Effort::Conservative => cx.quasireducible(),
                Effort::Liberal => Unfold::Semireducible,
            },
            input: Some(constraints),
            queue: Queue::default(),
            case_splits: Vec::new(),
            postponed: Vec::new(),
            decomposed: IndexSet::default(),
            start: cx.checkpoint(),
            before_guesses: None,
            oldest_assumption: cx.metas.borrow().next_assumption,
            own_metas: MetaMark::default(),
            has_met_outer_hole: false,
            steps: 0,
            shortcut: Shortcut::Unseen,
        }
    }

    /// A solver for one alternative of another solver, whose assumptions its assignments keep.
    pub(crate) fn within(
        cx: &'c Cx<'a>,
        mut constraints: Vec<Constraint<'a>>,
        config: SolverConfig,
        why: Justification<'a>,
    ) -> Self {
        constraints.iter_mut().for_each(|constraint| constraint.why = constraint.why.join(cx, why));
        let oldest_assumption = cx.metas.borrow().oldest_assumption;
        Solver { oldest_assumption, own_metas: cx.meta_mark(), ..Solver::new(cx, constraints, config) }
    }

    /// The next solution's postponed constraints. It undoes whatever was assigned since the last one.
    /// On failure the assignment is as it was before `new`.
    pub fn next_solution(&mut self) -> Result<'a, Vec<Constraint<'a>>> {
        self.solution_against(self.assumptions(|_| true))
    }

    /// As [`Solver::next_solution`], but it passes over those that choose the same overloads as the last one.
    pub(crate) fn solution_with_another_overload(&mut self) -> Option<Vec<Constraint<'a>>> {
        let is_overload =
            |split: &CaseSplit<'a>| matches!(split.why.assertion(), Some((_, Assertion::Overloads(_))));
        self.case_splits
            .iter()
            .any(is_overload)
            .then(|| self.solution_against(self.assumptions(is_overload)).ok())?
    }

    fn solution_against(&mut self, refused: Justification<'a>) -> Result<'a, Vec<Constraint<'a>>> {
        let _phase = Phase::Solving.enter();
        let outer =
            std::mem::replace(&mut self.cx.metas.borrow_mut().oldest_assumption, self.oldest_assumption);
        let outcome = match self.input.take() {
            Some(constraints) => self.first_search(&constraints),
            None => self.search(Err(Stop::Conflict(refused))),
        };
        self.cx.metas.borrow_mut().oldest_assumption = outer;
        outcome.map(|()| self.postponed.iter().rev().cloned().collect()).inspect_err(|_| {
            self.case_splits.clear();
            self.cx.rollback(self.start);
        })
    }

    fn first_search(&mut self, constraints: &[Constraint<'a>]) -> Result<'a, ()> {
        let first_step = self.visit_input(constraints);
        let outcome = self.search(first_step);
        if self.steps <= self.config.max_steps || self.shortcut != Shortcut::Passed {
            return outcome;
        }
        self.cx.rollback(self.start);
        let fresh = Solver::new(self.cx, Vec::new(), self.config);
        *self = Solver {
            input: None,
            oldest_assumption: self.oldest_assumption,
            own_metas: self.own_metas,
            shortcut: Shortcut::Taken,
            ..fresh
        };
        self.first_search(constraints)
    }

    fn search(&mut self, mut step: Step<'a>) -> Result<'a, ()> {
        loop {
            step = match step {
                Ok(()) => match self.queue.pop() {
                    Some((constraint, priority)) => self.process(constraint, priority),
                    None => return Ok(()),
                },
                Err(Stop::Conflict(conflict)) => {
                    self.cx.check_limits()?;
                    self.resolve(conflict).map_err(|unsolvable| self.cx.explain(unsolvable))?
                }
                Err(Stop::Fatal(error)) => return Err(self.cx.instantiate_error(error)),
            };
        }
    }

    /// Backjumps to the newest case split that `conflict` depends on, and takes its next alternative.
    fn resolve(&mut self, conflict: Justification<'a>) -> std::result::Result<Step<'a>, Justification<'a>> {
        while let Some(mut split) = self.case_splits.pop() {
            if conflict.depends_on(split.assumption) || !self.config.nonchronological {
                let is_between_readings = matches!(
                    split.why.assertion(),
                    Some((_, Assertion::Overloads(_) | Assertion::Function { .. }))
                );
                split.failures.push(if is_between_readings {
                    self.cx.as_it_stands(conflict)
                } else {
                    conflict
                });
                return Ok(self.try_next_alternative(split));
            }
            count(&self.cx.counters.backjumps);
        }
        Err(conflict)
    }

    /// The paper's `process z j`.
    fn split(&mut self, why: Justification<'a>, chooser: Chooser<'a>) -> Step<'a> {
        self.try_next_alternative(self.case_split(why, Alternatives::Chosen(chooser)))
    }

    /// Goes on as if `t ≈ s` needed no unfolding, and gives the justification that assumes so.
    fn assume_opaque(&mut self, t: Expr<'a>, s: Expr<'a>, why: Justification<'a>) -> Justification<'a> {
        count(&self.cx.counters.case_splits);
        let assumption = self.fresh_assumption();
        self.case_splits
            .push(CaseSplit { assumption, ..self.case_split(why, Alternatives::Unfolding(t, s)) });
        why.assuming(self.cx, assumption)
    }

    fn case_split(&self, why: Justification<'a>, alternatives: Alternatives<'a>) -> CaseSplit<'a> {
        let state = State {
            assignment: self.cx.checkpoint(),
            queue: self.queue.snapshot(),
            postponed: self.postponed.len(),
            decomposed: self.decomposed.len(),
        };
        CaseSplit { state, assumption: 0, why, failures: Vec::new(), alternatives: Some(alternatives) }
    }

    fn try_next_alternative(&mut self, mut split: CaseSplit<'a>) -> Step<'a> {
        while let Some(alternatives) = &mut split.alternatives {
            self.cx.rollback(split.state.assignment);
            self.queue.restore(&split.state.queue);
            self.postponed.truncate(split.state.postponed);
            self.decomposed.truncate(split.state.decomposed);
            split.assumption = self.fresh_assumption();
            let why = split.why.assuming(self.cx, split.assumption);
            let offer = match alternatives {
                Alternatives::Chosen(chooser) => chooser(self, why)?,
                Alternatives::Unfolding(t, s) => self.unfolded(*t, *s).map_or(Offer::Exhausted, Offer::Last),
            };
            let (constraints, is_last) = match offer {
                Offer::Next(constraints) => (constraints, false),
                Offer::Last(constraints) => (constraints, true),
                Offer::Failed(because) => {
                    split.failures.push(because);
                    continue;
                }
                Offer::Exhausted => break,
            };
            let assigned_by_choice = self.cx.assigned_since(split.state.assignment);
            let is_only = is_last && split.failures.is_empty();
            let why = if is_only { split.why } else { why };
            if !is_only {
                count(&self.cx.counters.case_splits);
                split.alternatives.take_if(|_| is_last);
                self.case_splits.push(split);
            }
            assigned_by_choice.into_iter().try_for_each(|meta| self.wake(meta))?;
            return self.visit_all(constraints, why);
        }
        Err(Stop::Conflict(self.exhausted(&split)))
    }

    /// Why a case split has no alternative left: all that its alternatives failed for.
    fn exhausted(&self, split: &CaseSplit<'a>) -> Justification<'a> {
        let all =
            split.failures.iter().rfold(Justification::default(), |all, &failure| all.join(self.cx, failure));
        let all = all.join(self.cx, split.why);
        match split.why.assertion() {
            Some((span, Assertion::Overloads(overloads))) if overloads.len() == split.failures.len() => {
                let tried: Vec<(Name, _)> =
                    overloads.iter().map(|(name, _)| *name).zip(split.failures.iter().copied()).collect();
                Justification::asserted(self.cx, span, Assertion::Overloads(self.cx.alloc_slice(&tried)))
                    .join(self.cx, all)
            }
            // A coercion that fits and fails later tells more than one that does not fit.
            Some((_, Assertion::Function { .. })) => {
                let fits =
                    |it: &&Justification<'a>| !matches!(it.assertion(), Some((_, Assertion::Coerced { .. })));
                split.failures.iter().find(fits).map_or(all, |failure| failure.join(self.cx, all))
            }
            _ => all,
        }
    }

    fn fresh_assumption(&self) -> Assumption {
        let next = &mut self.cx.metas.borrow_mut().next_assumption;
        *next += 1;
        *next - 1
    }

    fn assumptions(&self, is_meant: impl Fn(&CaseSplit<'a>) -> bool) -> Justification<'a> {
        let meant = self.case_splits.iter().filter(|split| is_meant(split));
        meant.fold(Justification::default(), |all, split| all.assuming(self.cx, split.assumption))
    }

    fn count_step(&mut self, why: Justification<'a>) -> Step<'a> {
        count(&self.cx.counters.solver_steps);
        self.steps += 1;
        if self.steps <= self.config.max_steps {
            return Ok(());
        }
        let error = limits::SOLVER_STEPS
            .exceeded(format!("unification gave up after {} steps", self.config.max_steps));
        // The guesses of a search that ran away would only swamp the message.
        self.before_guesses.into_iter().for_each(|checkpoint| self.cx.rollback(checkpoint));
        Err(Stop::Fatal(self.cx.with_work_in_progress(error, why)))
    }
}
