//! `rewrite` and its kin: a list of steps, each of which changes the target or some hypotheses.
//!
//! The steps here keep a statement the same by definition. Those that use an equation are in [`lemma`].

mod lemma;
mod occurrences;
mod pattern;
mod simplify;
mod unfold;

use std::cell::Cell;
use std::rc::Rc;

use elab_core::{
    Error, Location, Occurrences, Pre, Reducibility, Result, RewriteStep, Span, TacticData, known,
};
use elab_kernel::{Expr, Local, Name};
use elab_solver::{Constraint, Cx, Goal, SolverConfig, Unfold};

use crate::apply::try_reflexivity;
use crate::goal::{find_hypothesis, instantiate_goal, update_hypothesis};
use crate::state::{Holes, State, elaborate_in, recover};
use crate::syntax;
use occurrences::{replace_chosen, replace_term};
use simplify::Simplifier;

/// How the subterm to rewrite is found.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Matching {
    /// `rewrite`: it matches the pattern, up to reducible definitions.
    Reducible,
    /// `xrewrite`: up to all but irreducible definitions.
    Semireducible,
    /// `krewrite`: it has the pattern's head, and unifies with it.
    Keyed,
}

/// The unfolding policies of rewriting, each made once so that its caches last for the whole script.
#[derive(Default)]
pub struct Policies {
    reducible: Cell<Option<Unfold>>,
    semireducible: Cell<Option<Unfold>>,
    recursors: Cell<Option<Unfold>>,
}

/// Runs the steps on the main goal, and then tries reflexivity.
pub fn rewrite<'a>(
    cx: &Cx<'a>,
    policies: &Policies,
    state: &mut State<'a>,
    steps: &[&Pre],
    matching: Matching,
    span: Span,
) -> Result<'a, ()> {
    let goal = instantiate_goal(cx, state.main()?);
    let mut rewriter = Rewriter { cx, policies, matching, goal, simplifier: Simplifier::new(cx) };
    for step in steps {
        rewriter.run_step(step).map_err(|error| {
            cx.instantiate_error(error.text("in the goal").piece(rewriter.goal.piece())).at(step.span())
        })?;
        cx.observe_goals(span, step.span(), &[rewriter.goal]);
    }
    state.replace_main(cx, [rewriter.goal]);
    state.instantiate(cx);
    // Reflexivity would fill the holes of the target with guesses.
    if state.goals.first().is_some_and(|goal| !goal.ty.has_any_meta()) {
        try_reflexivity(cx, state, span)?;
    }
    Ok(())
}

/// `replace old with new`, where the two are equal by definition.
pub fn replace<'a>(
    cx: &Cx<'a>,
    state: &mut State<'a>,
    old: &Pre,
    new: &Pre,
    location: &Location,
) -> Result<'a, ()> {
    let Some(chosen) = chosen_in_target(location) else {
        return Err(Error::new("'replace' is not supported in hypotheses"));
    };
    let new = state.elaborate(cx, new, None, Holes::Forbidden)?;
    let old = state.elaborate(cx, old, None, Holes::Forbidden)?;
    state.unify(cx, [new, old], || {
        Error::new("the term ").quote(old).words(" is not by definition ").quote(new)
    })?;
    state.update_main(cx, |goal| {
        Ok(Goal { ty: replace_term(cx, goal.ty, old, new, chosen).unwrap_or(goal.ty), ..goal })
    })
}

impl Policies {
    /// Needed when attributes change, since the caches depend on them.
    pub fn forget(&self) {
        [&self.reducible, &self.semireducible, &self.recursors]
            .into_iter()
            .for_each(|policy| policy.set(None));
    }

    /// For unifying a lemma's side with a subterm. Numerals always unfold, so that `0` meets `nat.zero`.
    fn for_unifying(&self, cx: &Cx<'_>, matching: Matching) -> Unfold {
        let slot = if matching == Matching::Reducible { &self.reducible } else { &self.semireducible };
        made_once(slot, || {
            cx.custom_unfold(Rc::new(move |cx, name| {
                matching.unfolds(cx, name)
                    || cx.reducibility(name) == Reducibility::Quasireducible
                    || [*known::ZERO, *known::ONE, *known::BIT0, *known::BIT1].contains(&name)
            }))
        })
    }

    fn for_recursors(&self, cx: &Cx<'_>) -> Unfold {
        made_once(&self.recursors, || cx.custom_unfold(Rc::new(unfold::is_part_of_recursion)))
    }
}

fn made_once(slot: &Cell<Option<Unfold>>, make: impl FnOnce() -> Unfold) -> Unfold {
    let policy = slot.get().unwrap_or_else(make);
    slot.set(Some(policy));
    policy
}

impl Matching {
    fn unfolds(self, cx: &Cx<'_>, name: Name) -> bool {
        match cx.reducibility(name) {
            Reducibility::Reducible => true,
            Reducibility::Quasireducible | Reducibility::Semireducible => self != Matching::Reducible,
            Reducibility::Irreducible => false,
        }
    }
}

struct Rewriter<'r, 'a> {
    cx: &'r Cx<'a>,
    policies: &'r Policies,
    matching: Matching,
    goal: Goal<'a>,
    simplifier: Simplifier<'r, 'a>,
}

/// A statement that a step works on.
#[derive(Clone, Copy)]
enum Place<'a> {
    Hypothesis(Expr<'a>),
    Target,
}

impl<'a> Rewriter<'_, 'a> {
    fn run_step(&mut self, step: &Pre) -> Result<'a, ()> {
        let ((kind, location), terms) = syntax::data(step, |data| match data {
            TacticData::Rewrite(kind, location) => Some((kind, location)),
            _ => None,
        })?;
        let outcome = self.run_step_of_kind(kind, terms, location);
        if outcome.as_ref().is_err_and(Error::is_recoverable)
            && let Location::Chosen { hypotheses, .. } = location
        {
            hypotheses
                .iter()
                .try_for_each(|&(name, _)| find_hypothesis(self.cx, self.goal, name).map(drop))?;
        }
        outcome
    }

    fn run_step_of_kind(&mut self, kind: &RewriteStep, terms: &[Pre], location: &Location) -> Result<'a, ()> {
        let (has_changed, failure) = match (kind, terms) {
            (&RewriteStep::Lemma { reversed, repetition }, [lemma, pattern @ ..]) => {
                let step = lemma::Step { lemma, pattern: pattern.first(), reversed, repetition, location };
                return self.rewrite_with(&step);
            }
            (RewriteStep::Unfold { names, forced, overloaded }, _) if !names.is_empty() => {
                let unfold = |this: &mut Self, ty, chosen: &Occurrences| {
                    let unfolded = unfold::unfold(this.cx, this.policies, ty, names, *forced, chosen)?;
                    unfolded.map(|unfolded| this.simplifier.simplify(unfolded)).transpose()
                };
                let has_changed = self.restate(location, unfold)?;
                return if has_changed {
                    Ok(())
                } else {
                    Err(self.nothing_to_unfold(names, overloaded, location)?)
                };
            }
            (RewriteStep::Reduce | RewriteStep::Unfold { .. }, _) => {
                let simplify = |this: &mut Self, ty, _: &Occurrences| this.simplifier.simplify(ty).map(Some);
                (self.restate(location, simplify)?, "there is no such hypothesis")
            }
            (RewriteStep::Fold, [term]) => (
                self.restate(location, |this, ty, chosen| this.fold(ty, term, chosen))?,
                "there is nothing to fold",
            ),
            (RewriteStep::ReduceTo, [term]) => (
                self.restate(location, |this, ty, _| this.reduce_to(ty, term))?,
                "the statement does not reduce to this term",
            ),
            _ => (false, "this step lacks its term"),
        };
        if has_changed { Ok(()) } else { Err(Error::new(failure)) }
    }

    fn nothing_to_unfold(
        &mut self,
        names: &[Name],
        overloaded: &[(Name, Vec<Name>)],
        location: &Location,
    ) -> Result<'a, Error<'a>> {
        let mut statements = Vec::new();
        self.for_each_place(location, |this, place, _| {
            statements.push(this.statement(place));
            Ok(false)
        })?;
        let occurs = |name: &Name| {
            statements
                .iter()
                .any(|it| it.find(|_| true, |e| e.as_const().is_some_and(|it| it.0 == *name)).is_some())
        };
        let misread = overloaded
            .iter()
            .find_map(|(id, all)| Some((id, all[0], all[1..].iter().find(|it| occurs(it))?)));
        let reason = match (misread, names.iter().find(|name| occurs(name)), names) {
            (Some((id, taken, other)), ..) => {
                format!("'{id}' is overloaded, and was read as '{taken}' and not as '{other}'")
            }
            (_, Some(name), _) => format!("'{name}' occurs, but not where it is chosen and can take a step"),
            (_, _, [only]) => format!("'{only}' does not occur"),
            _ => "none of these names occurs".to_owned(),
        };
        Ok(Error::new(format!("there is nothing to unfold: {reason}")))
    }

    /// Visits the hypotheses of `location`, oldest first, and then its target. Tells whether any changed.
    fn for_each_place(
        &mut self,
        location: &Location,
        mut visit: impl FnMut(&mut Self, Place<'a>, &Occurrences) -> Result<'a, bool>,
    ) -> Result<'a, bool> {
        let mut has_changed = false;
        for original in self.goal.hypotheses() {
            let chosen = match location {
                Location::Everywhere | Location::AllHypotheses => Some(&Occurrences::All),
                Location::Chosen { hypotheses, .. } => hypotheses
                    .iter()
                    .find(|(name, _)| *name == original.local().name)
                    .map(|(_, chosen)| chosen),
            };
            if let Some(chosen) = chosen
                && let Some(current) = self.goal.hypotheses().into_iter().find(|&other| other == original)
            {
                has_changed |= visit(self, Place::Hypothesis(current), chosen)?;
            }
        }
        if let Some(chosen) = chosen_in_target(location) {
            has_changed |= visit(self, Place::Target, chosen)?;
        }
        Ok(has_changed)
    }

    fn statement(&self, place: Place<'a>) -> Expr<'a> {
        if let Place::Hypothesis(hypothesis) = place { hypothesis.local().ty } else { self.goal.ty }
    }

    /// Replaces statements by others that are equal by definition, which needs no proof.
    fn restate(
        &mut self,
        location: &Location,
        mut convert: impl FnMut(&mut Self, Expr<'a>, &Occurrences) -> Result<'a, Option<Expr<'a>>>,
    ) -> Result<'a, bool> {
        self.for_each_place(location, |this, place, chosen| {
            let Some(ty) = convert(this, this.statement(place), chosen)? else { return Ok(false) };
            match place {
                Place::Target => this.goal.ty = ty,
                Place::Hypothesis(old) if old.local().ty.same(ty) => {}
                Place::Hypothesis(old) => {
                    this.goal = update_hypothesis(this.cx, this.goal, Local { ty, ..old.local() });
                }
            }
            Ok(true)
        })
    }

    fn fold(&self, ty: Expr<'a>, term: &Pre, chosen: &Occurrences) -> Result<'a, Option<Expr<'a>>> {
        let cx = self.cx;
        let (folded, constraints) = elaborate_in(cx, self.goal, term, None, Holes::Allowed)?;
        let Some(unfolded) = cx.unfold_head(folded).filter(|_| constraints.is_empty()) else {
            return Ok(None);
        };
        let policy = self.policies.for_unifying(cx, self.matching);
        let is_occurrence = |e: Expr<'a>| !e.has_loose_vars() && cx.is_def_eq(policy, e, unfolded);
        Ok(replace_chosen(cx, ty, is_occurrence, folded, chosen))
    }

    fn reduce_to(&self, ty: Expr<'a>, term: &Pre) -> Result<'a, Option<Expr<'a>>> {
        let cx = self.cx;
        let (wanted, mut constraints) = elaborate_in(cx, self.goal, term, None, Holes::Allowed)?;
        let checkpoint = cx.checkpoint();
        if cx.simp(Unfold::Semireducible, ty, wanted, &mut constraints)
            && recover(self.settle(constraints))?.is_some()
        {
            let wanted = cx.instantiate_all(wanted);
            if !wanted.has_direct_expr_meta() {
                return Ok(Some(wanted));
            }
        }
        cx.rollback(checkpoint);
        Ok(None)
    }

    /// Solves constraints, and postpones none.
    fn settle(&self, constraints: Vec<Constraint<'a>>) -> Result<'a, ()> {
        if !constraints.is_empty() {
            self.cx.solve(
                constraints,
                SolverConfig { discard: true, ..SolverConfig::new(&self.cx.options()) },
            )?;
        }
        Ok(())
    }
}

fn chosen_in_target(location: &Location) -> Option<&Occurrences> {
    match location {
        Location::Everywhere => Some(&Occurrences::All),
        Location::AllHypotheses => None,
        Location::Chosen { goal, .. } => goal.as_ref(),
    }
}
