//! Runs tactics depth-first: blocks, the combinators, and the limits that make every script end.

use std::cell::Cell;
use std::collections::VecDeque;

use elab_core::{
    Attributes, Change, DEFAULT_PRIORITY, Error, ErrorKind, Piece, Pre, PreKind, Result, Span, TacticData,
    limits,
};
use elab_kernel::Name;
use elab_solver::Cx;

use crate::evaluate::{Call, number, resolve};
use crate::rewrite::Policies;
use crate::state::{Next, State, first_result};
use crate::{apply_attribute, builtin, syntax};

const MAX_DEPTH: u32 = 5_000;
/// Runs one tactic block, with backtracking.
pub struct Interpreter<'r, 'a> {
    cx: &'r Cx<'a>,
    policies: Policies,
    depth: Cell<u32>,
    steps_left: Cell<usize>,
}

impl<'r, 'a> Interpreter<'r, 'a> {
    pub fn new(cx: &'r Cx<'a>) -> Self {
        Interpreter {
            cx,
            policies: Policies::default(),
            depth: Cell::new(0),
            steps_left: Cell::new(cx.options().number(limits::TACTIC_STEPS) as usize),
        }
    }

    /// Solves every goal of `state`. Each step of a block commits to its first result.
    pub fn prove(&self, tactic: &Pre, mut state: State<'a>) -> Result<'a, ()> {
        let (steps, end) = match tactic.kind() {
            PreKind::Block(steps, end) => (steps.as_slice(), end.0),
            _ => (std::slice::from_ref(tactic), tactic.span()),
        };
        if let PreKind::Block(..) = tactic.kind() {
            self.cx.observe_goals(tactic.span(), Span::default(), &state.goals);
        }
        for step in steps {
            self.cx.stop_if_observed_before(tactic.span(), step.span())?;
            state = self.run_step(step, state)?;
            self.cx.observe_goals(tactic.span(), step.span(), &state.goals);
        }
        let error = match state.goals.len() {
            0 => return Ok(()),
            1 => Error::new("1 goal is unsolved"),
            count => Error::new(format!("{count} goals are unsolved")),
        };
        let error = state.goals.iter().fold(error, |error, goal| error.piece(goal.piece()));
        Err(self.cx.instantiate_error(error).at(end))
    }

    /// For an observer, an inner block that fails counts as having solved its goal.
    fn run_step(&self, step: &Pre, state: State<'a>) -> Result<'a, State<'a>> {
        let may_fail =
            self.cx.is_observed() && matches!(step.kind(), PreKind::Block(..)) && !state.goals.is_empty();
        let rest = may_fail.then(|| State { goals: state.goals[1..].to_vec(), ..state.clone() });
        first_result(|next| self.run(step, state, next))
            .or_else(|error| rest.filter(|_| error.is_recoverable()).ok_or(error))
    }

    /// Hands each result of `tactic` to `next`, until that succeeds. Whoever recovers from a failure rolls back.
    fn run(&self, tactic: &Pre, state: State<'a>, next: Next<'_, 'a>) -> Result<'a, ()> {
        if self.steps_left.get() == 0 || self.depth.get() == MAX_DEPTH {
            let what = "the tactic may be in a loop: it nests too deeply or takes too many steps";
            return Err(limits::TACTIC_STEPS.exceeded(what).at(tactic.span()));
        }
        self.steps_left.set(self.steps_left.get() - 1);
        self.depth.set(self.depth.get() + 1);
        let main = state.goals.first().copied();
        let result = match tactic.kind() {
            PreKind::Block(..) => self.run_block(tactic, state, next),
            _ => resolve(self.cx, tactic).and_then(|call| self.run_call(&call, tactic, state, next)),
        };
        self.depth.set(self.depth.get() - 1);
        result.map_err(|mut error| {
            let shows_goal = error.pieces().iter().any(|piece| matches!(piece, Piece::Goal { .. }));
            if let (false, Some(main)) = (shows_goal, main) {
                error = self.cx.instantiate_error(error.text("in the goal").piece(main.piece()));
            }
            error.at(tactic.span())
        })
    }

    fn run_block(&self, block: &Pre, mut state: State<'a>, next: Next<'_, 'a>) -> Result<'a, ()> {
        self.prove(block, State { goals: vec![state.main()?], postponed: state.postponed.clone() })?;
        state.replace_main(self.cx, []);
        next(state)
    }

    fn run_call(&self, call: &Call, whole: &Pre, mut state: State<'a>, next: Next<'_, 'a>) -> Result<'a, ()> {
        let cx = self.cx;
        match (call.name, call.arguments.as_slice()) {
            ("and_then", [first, second]) => self.run(first, state, &mut |mut state| {
                state.instantiate(cx);
                cx.observe_goals(whole.span(), first.span(), &state.goals);
                self.run(second, state, next)
            }),
            // A race would make the result depend on the schedule, so the left side always wins.
            ("or_else" | "par", [first, second]) => {
                self.run_or(first, &state, next).unwrap_or_else(|| self.run(second, state, next))
            }
            ("append", [first, second]) if !cx.has(Change::NoAppend) => {
                self.append([first, second], &state, next)
            }
            ("interleave", [first, second]) if !cx.has(Change::NoAppend) => {
                self.interleave([first, second], &state, next)
            }
            ("repeat", [body]) => self.repeat(body, state, next),
            ("fixpoint", [function]) => self.run(&function.clone().app(whole.clone()), state, next),
            ("at_most", [body, count]) => self.run_some(body, 0..number(cx, count)?, state, next),
            ("discard", [body, count]) => self.run_some(body, number(cx, count)?..usize::MAX, state, next),
            ("focus_at", [body, position]) => self.focus(body, number(cx, position)?, state, next),
            ("all_goals", [body]) => self.all_goals(body, state.goals.len(), state, next),
            ("try_for", [body, budget]) => next(self.try_for(body, number(cx, budget)?, state)?),
            ("with_options_tac", [settings, body]) => {
                let (settings, _) = syntax::data(settings, |data| match data {
                    TacticData::Options(settings) => Some(settings),
                    _ => None,
                })?;
                let (outer, mut inner) = (cx.options(), cx.options());
                settings.iter().for_each(|(name, value)| inner.set(name, value.clone()));
                let next = &mut |state| cx.with_options(outer.clone(), || next(state));
                cx.with_options(inner, || self.run(body, state, next))
            }
            ("with_attributes_tac", [attributes, names, body]) => {
                let (attributes, _) = syntax::data(attributes, |data| match data {
                    TacticData::Attributes(attributes) => Some(attributes),
                    _ => None,
                })?;
                next(self.with_attributes(
                    attributes,
                    &syntax::identifiers(names)?,
                    body,
                    state,
                    call.span,
                )?)
            }
            _ => match builtin::run_branching(cx, call, &state, next) {
                Some(result) => result,
                None => {
                    builtin::run(cx, &self.policies, call, &mut state)?;
                    next(state)
                }
            },
        }
    }

    /// Runs `tactic`. `None`, with the assignment restored, if it has no result at all.
    fn run_or(&self, tactic: &Pre, state: &State<'a>, next: Next<'_, 'a>) -> Option<Result<'a, ()>> {
        let (checkpoint, mut has_result) = (self.cx.checkpoint(), false);
        let result = self.run(tactic, state.clone(), &mut |state| {
            has_result = true;
            next(state)
        });
        if has_result || result.as_ref().is_err_and(|error| !error.is_recoverable()) {
            return Some(result);
        }
        self.cx.rollback(checkpoint);
        None
    }

    /// All the results of one tactic, and then all those of the other.
    fn append(&self, [first, second]: [&Pre; 2], state: &State<'a>, next: Next<'_, 'a>) -> Result<'a, ()> {
        let checkpoint = self.cx.checkpoint();
        match self.run(first, state.clone(), next) {
            Err(error) if error.is_recoverable() => self.cx.rollback(checkpoint),
            result => return result,
        }
        self.run(second, state.clone(), next)
    }

    /// The results of the two tactics in turn. A search cannot be suspended, so each result is sought anew.
    fn interleave(&self, tactics: [&Pre; 2], state: &State<'a>, next: Next<'_, 'a>) -> Result<'a, ()> {
        let (checkpoint, mut turns) = (self.cx.checkpoint(), VecDeque::from(tactics.map(|it| (it, 0))));
        let mut result = Ok(());
        while let Some((tactic, position)) = turns.pop_front() {
            result = self.run_some(tactic, position..position + 1, state.clone(), &mut |state| {
                turns.push_back((tactic, position + 1));
                next(state)
            });
            if !result.as_ref().is_err_and(Error::is_recoverable) {
                break;
            }
            self.cx.rollback(checkpoint);
        }
        result
    }

    fn repeat(&self, body: &Pre, state: State<'a>, next: Next<'_, 'a>) -> Result<'a, ()> {
        self.run_or(body, &state, &mut |state| self.repeat(body, state, next)).unwrap_or_else(|| next(state))
    }

    /// Passes on only the results whose positions are `wanted`.
    fn run_some(
        &self,
        body: &Pre,
        wanted: std::ops::Range<usize>,
        state: State<'a>,
        next: Next<'_, 'a>,
    ) -> Result<'a, ()> {
        let (mut position, mut last) = (0, Ok(()));
        self.run(body, state, &mut |state| {
            let is_wanted = wanted.contains(&position);
            position += 1;
            let result =
                if is_wanted { next(state) } else { Err(Error::new("the tactic has no result to keep")) };
            if position < wanted.end {
                return result;
            }
            // Reporting success stops the search for more.
            last = result;
            Ok(())
        })?;
        last
    }

    fn focus(&self, body: &Pre, position: usize, state: State<'a>, next: Next<'_, 'a>) -> Result<'a, ()> {
        let State { goals, postponed } = state;
        let chosen = goals
            .get(position)
            .ok_or_else(|| Error::new(format!("there is no goal at position {position}")))?;
        self.run(body, State { goals: vec![*chosen], postponed }, &mut |mut state| {
            state.goals = [&goals[..position], &state.goals, &goals[position + 1..]].concat();
            state.drop_solved(self.cx);
            next(state)
        })
    }

    /// Runs `body` on each of the first `count` goals, from the last to the first.
    fn all_goals(
        &self,
        body: &Pre,
        count: usize,
        mut state: State<'a>,
        next: Next<'_, 'a>,
    ) -> Result<'a, ()> {
        let Some(last) = count.checked_sub(1) else { return next(state) };
        state.instantiate(self.cx);
        self.focus(body, last, state, &mut |state| self.all_goals(body, last, state, next))
    }

    /// The budget counts tactic steps and not milliseconds, so that the result is the same on any machine.
    fn try_for(&self, body: &Pre, budget: usize, state: State<'a>) -> Result<'a, State<'a>> {
        let reserve = self.steps_left.get().saturating_sub(budget);
        self.steps_left.set(self.steps_left.get() - reserve);
        let result = first_result(|next| self.run(body, state, next));
        self.steps_left.set(self.steps_left.get() + reserve);
        result.map_err(|error| {
            if error.kind() == ErrorKind::Limit { error.of_kind(ErrorKind::Failure) } else { error }
        })
    }

    /// Commits to the first result, because the attributes must end before what follows starts.
    fn with_attributes(
        &self,
        attributes: &Attributes,
        names: &[Name],
        body: &Pre,
        state: State<'a>,
        span: Span,
    ) -> Result<'a, State<'a>> {
        let priority = attributes.priority.unwrap_or(DEFAULT_PRIORITY);
        self.policies.forget();
        let result = self.cx.with_scoped_attributes(|| {
            for &name in names {
                for attribute in &attributes.list {
                    apply_attribute(self.cx, name, attribute, priority).map_err(|error| error.at(span))?;
                }
            }
            first_result(|next| self.run(body, state, next))
        });
        self.policies.forget();
        result
    }
}
