//! The table of built-in tactics other than the combinators: from a name and its arguments to the code.

use elab_core::{Change, Error, Pre, Result, TacticData, known};
use elab_kernel::{Expr, name};
use elab_solver::{Cx, Goal, Unfold};

use crate::apply::{self, Style};
use crate::evaluate::{Call, number, text};
use crate::goal::instantiate_goal;
use crate::hypotheses::{self, Introduction};
use crate::rewrite::{self, Matching, Policies};
use crate::state::{Holes, Next, State, elaborate_in};
use crate::syntax::{self, identifier, identifiers, list, using_clause};
use crate::{congruence, constructors, exact, induction, subst};

/// Runs a tactic that may have several results. `None` if `call` is not one of those.
pub fn run_branching<'a>(
    cx: &Cx<'a>,
    call: &Call,
    state: &State<'a>,
    next: Next<'_, 'a>,
) -> Option<Result<'a, ()>> {
    let mut numbered = |choice: &Pre, style| {
        let position = syntax::optional(choice)?.map(|position| number(cx, position)).transpose()?;
        apply::constructor(cx, state, position, style, next)
    };
    Some(match (call.name, call.arguments.as_slice()) {
        ("constructor", [choice]) => numbered(choice, Style::Apply),
        ("fconstructor", [choice]) => numbered(choice, Style::AllSubgoals),
        ("apply", [term]) => apply::apply(cx, state, term, Style::Apply, next),
        ("fapply", [term]) => apply::apply(cx, state, term, Style::AllSubgoals, next),
        ("eapply", [term]) => apply::apply(cx, state, term, Style::AllArguments, next),
        ("split", []) => apply::constructor_among(cx, state, (0, 1), None, next),
        ("left", []) => apply::constructor_among(cx, state, (0, 2), None, next),
        ("right", []) => apply::constructor_among(cx, state, (1, 2), None, next),
        ("existsi", [witness]) => apply::constructor_among(cx, state, (0, 1), Some(witness), next),
        ("reflexivity", []) => apply::reflexivity(cx, state, call.span, next),
        ("symmetry", []) => apply::symmetry(cx, state, call.span, next),
        ("transitivity", [middle]) => apply::transitivity(cx, state, middle, next),
        ("eassumption", []) if !cx.has(Change::NoAppend) => exact::each_assumption(cx, state, next),
        _ => return None,
    })
}

/// Runs a tactic that has at most one result.
pub fn run<'a>(cx: &Cx<'a>, policies: &Policies, call: &Call, state: &mut State<'a>) -> Result<'a, ()> {
    let span = call.span;
    let mut rewrite = |steps, matching| rewrite::rewrite(cx, policies, state, &list(steps)?, matching, span);
    match (call.name, call.arguments.as_slice()) {
        ("rewrite_tac", [steps]) => rewrite(steps, Matching::Reducible),
        ("xrewrite_tac", [steps]) => rewrite(steps, Matching::Semireducible),
        ("krewrite_tac", [steps]) => rewrite(steps, Matching::Keyed),
        ("replace", [old, new, location]) => {
            let (location, _) = syntax::data(location, |data| match data {
                TacticData::Location(location) => Some(location),
                _ => None,
            })?;
            rewrite::replace(cx, state, old, new, location)
        }

        ("exact", [term]) => exact::exact(cx, state, term),
        ("rexact", [term]) => exact::relaxed_exact(cx, state, term),
        ("refine", [term]) => exact::refine(cx, state, term),
        ("assumption", []) => exact::assumption(cx, state, Unfold::Reducible),
        ("eassumption", []) => exact::assumption(cx, state, Unfold::Semireducible),

        ("intro", [names]) if cx.has(Change::IntroTakesOne) => {
            hypotheses::intro(cx, state, &identifiers(names)?, Introduction::One)
        }
        ("intro" | "intros", [names]) => {
            hypotheses::intro(cx, state, &identifiers(names)?, Introduction::All)
        }
        ("revert" | "reverts", [names]) => hypotheses::revert(cx, state, &identifiers(names)?),
        ("clear" | "clears", [names]) => hypotheses::clear(cx, state, &identifiers(names)?),
        ("rename", [old, new]) => hypotheses::rename(cx, state, identifier(old)?, identifier(new)?),
        ("generalize_tac", [term, name]) => hypotheses::generalize(cx, state, term, identifier(name)?),
        ("generalizes", [terms]) => list(terms)?.into_iter().try_for_each(|term| {
            state.instantiate(cx);
            hypotheses::generalize(cx, state, term, name!("x"))
        }),
        ("assert_hypothesis", [name, ty]) => hypotheses::assert(cx, state, identifier(name)?, ty),
        (word, [name, value]) if word == cx.known(*known::TACTIC_NOTE_TAC).last_text() => {
            hypotheses::note(cx, state, identifier(name)?, value)
        }
        ("change", [target]) => hypotheses::change(cx, state, target),
        ("whnf", []) => state.update_main(cx, |goal| Ok(Goal { ty: cx.whnf(goal.ty), ..goal })),
        ("beta", []) => hypotheses::beta(cx, state),

        ("cases", [major, names]) => induction::cases(cx, state, major, &identifiers(names)?),
        ("induction", [major, using, names]) => {
            induction::induction(cx, state, major, using_clause(using)?, &identifiers(names)?)
        }
        ("contradiction", []) => constructors::contradiction(cx, state),
        ("exfalso", []) => constructors::exfalso(cx, state),
        ("injection", [proof, names]) => constructors::injection(cx, state, proof, &identifiers(names)?),
        ("subst", [names]) => subst::subst(cx, state, &identifiers(names)?, span),
        ("substvars", []) => subst::subst_variables(cx, state, span),
        ("congruence", []) => congruence::congruence(cx, state),

        // As in Lean 2, its lists of lemmas and of definitions have no effect.
        ("blast", [_, _]) => automate(cx, state, |goal| elab_automation::blast(cx, goal)),
        ("norm_num", []) => automate(cx, state, |goal| elab_automation::norm_num(cx, goal)),

        ("rotate_left" | "rotate_right", [count]) => {
            let count = number(cx, count)? % state.goals.len().max(1);
            let rotate = if call.name == "rotate_left" { <[_]>::rotate_left } else { <[_]>::rotate_right };
            rotate(&mut state.goals, count);
            Ok(())
        }
        ("id" | "info", []) => Ok(()),
        ("fail", []) => Err(Error::new("the tactic 'fail' was reached")),
        ("now", []) if state.goals.is_empty() => Ok(()),
        ("now", []) => Err(Error::new("'now' found unsolved goals")),
        _ => message(cx, call, state).map(|message| cx.inform(message.at(span))),
    }
}

/// What a tactic that only prints has to say.
fn message<'a>(cx: &Cx<'a>, call: &Call, state: &State<'a>) -> Result<'a, Error<'a>> {
    match (call.name, call.arguments.as_slice()) {
        ("trace", [message]) => Ok(Error::new(text(cx, message)?)),
        ("state", []) => {
            let title = Error::new(if state.goals.is_empty() { "no goals" } else { "proof state" });
            Ok(state.goals.iter().fold(title, |message, goal| message.piece(goal.piece())))
        }
        ("check_expr", [term]) => {
            let checkpoint = cx.checkpoint();
            let (term, _) = elaborate_in(cx, state.main()?, term, None, Holes::Allowed)?;
            let message = Error::new("the term").term(term).text("has type").term(cx.infer(term)?);
            let message = cx.instantiate_error(message);
            cx.rollback(checkpoint);
            Ok(message)
        }
        _ => Err(Error::new("no built-in tactic has this name and this number of arguments")),
    }
}

fn automate<'a>(
    cx: &Cx<'a>,
    state: &mut State<'a>,
    prove: impl FnOnce(Goal<'a>) -> Result<'a, Expr<'a>>,
) -> Result<'a, ()> {
    let goal = instantiate_goal(cx, state.main()?);
    cx.assign(goal.meta, prove(goal)?);
    state.replace_main(cx, []);
    Ok(())
}
