//! The tactics that move, add, drop and rename hypotheses, or restate the target.

use elab_core::{Error, Pre, PreKind, Result};
use elab_kernel::{Binder, Expr, Local, Name, name};
use elab_solver::{Cx, Goal};

use crate::goal::{
    find_hypothesis, instantiate_goal, introduce, needed_by, unused_name, update_hypothesis, with_context,
    without,
};
use crate::state::{Holes, State};
use crate::typing::check_abstraction;

/// How many variables to introduce when no names are given.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Introduction {
    One,
    All,
}

pub fn intro<'a>(
    cx: &Cx<'a>,
    state: &mut State<'a>,
    names: &[Name],
    unnamed: Introduction,
) -> Result<'a, ()> {
    state.update_main(cx, |mut goal| {
        for &name in names {
            let binder = cx.whnf(goal.ty).as_pi().or_else(|| cx.whnf(cx.instantiate_metas(goal.ty)).as_pi());
            let binder =
                binder.ok_or_else(|| Error::new(format!("there is no variable to introduce as '{name}'")))?;
            let name = if name == name!("_") { unused_name(goal, binder.name) } else { name };
            introduce(cx, &mut goal, Binder { name, ..binder });
        }
        while names.is_empty()
            && let Some(binder) = cx.whnf(goal.ty).as_pi()
        {
            let name = unused_name(goal, binder.name);
            introduce(cx, &mut goal, Binder { name, ..binder });
            if unnamed == Introduction::One {
                break;
            }
        }
        Ok(goal)
    })
}

/// The first name becomes the first premise.
pub fn revert<'a>(cx: &Cx<'a>, state: &mut State<'a>, names: &[Name]) -> Result<'a, ()> {
    if names.len() > 1 {
        state.instantiate(cx);
    }
    state.update_main(cx, |goal| {
        let (context, mut reverted) = remove(cx, goal, names.iter().rev())?;
        reverted.reverse();
        let next = cx.fresh_goal(&context, cx.pi_over(&reverted, goal.ty));
        cx.assign(goal.meta, cx.apps(next.meta, &reverted));
        Ok(next)
    })
}

pub fn clear<'a>(cx: &Cx<'a>, state: &mut State<'a>, names: &[Name]) -> Result<'a, ()> {
    state.update_main(cx, |goal| {
        let goal = instantiate_goal(cx, goal);
        let (context, cleared) = remove(cx, goal, names.iter())?;
        match cleared.into_iter().find(|&hypothesis| goal.ty.contains(hypothesis)) {
            Some(needed) => Err(Error::new(format!("the target depends on '{}'", needed.local().name))),
            None => Ok(with_context(cx, goal, &context)),
        }
    })
}

pub fn rename<'a>(cx: &Cx<'a>, state: &mut State<'a>, old: Name, new: Name) -> Result<'a, ()> {
    state.update_main(cx, |goal| {
        Ok(update_hypothesis(cx, goal, Local { name: new, ..find_hypothesis(cx, goal, old)?.local() }))
    })
}

/// A variable or constant lends its own name to the new binder.
pub fn generalize<'a>(cx: &Cx<'a>, state: &mut State<'a>, term: &Pre, name: Name) -> Result<'a, ()> {
    let name = if let PreKind::Local(_, own) | PreKind::Const(own, _) = term.kind() { *own } else { name };
    let (value, variable, target) = abstract_term(cx, state, term, name)?;
    state.update_main(cx, |goal| {
        let next = cx.fresh_goal(&goal.hypotheses(), cx.pi_over(&[variable], target));
        cx.assign(goal.meta, cx.app(next.meta, value));
        Ok(next)
    })
}

/// Generalizes `term` to a new hypothesis, and gives that.
pub fn generalize_to_hypothesis<'a>(
    cx: &Cx<'a>,
    state: &mut State<'a>,
    term: &Pre,
    name: Name,
) -> Result<'a, Expr<'a>> {
    let (value, variable, target) = abstract_term(cx, state, term, unused_name(state.main()?, name))?;
    state.update_main(cx, |goal| Ok(extend(cx, goal, variable, value, target)))?;
    Ok(variable)
}

/// The new goal for the statement comes first.
pub fn assert<'a>(cx: &Cx<'a>, state: &mut State<'a>, name: Name, statement: &Pre) -> Result<'a, ()> {
    let statement = state.elaborate(cx, statement, None, Holes::Forbidden)?;
    cx.sort_of(statement)?;
    let goal = state.main()?;
    let lemma = cx.fresh_goal(&goal.hypotheses(), statement);
    let rest = extend(cx, goal, cx.explicit_local(name, statement), lemma.meta, goal.ty);
    state.replace_main(cx, [lemma, rest]);
    Ok(())
}

pub fn note<'a>(cx: &Cx<'a>, state: &mut State<'a>, name: Name, value: &Pre) -> Result<'a, ()> {
    let value = state.elaborate(cx, value, None, Holes::Forbidden)?;
    let variable = cx.explicit_local(name, cx.infer(value)?);
    state.update_main(cx, |goal| Ok(extend(cx, goal, variable, value, goal.ty)))
}

pub fn change<'a>(cx: &Cx<'a>, state: &mut State<'a>, target: &Pre) -> Result<'a, ()> {
    let (old, new) = (state.main()?.ty, state.elaborate(cx, target, None, Holes::Forbidden)?);
    state.unify(cx, [old, new], || {
        Error::new("the target cannot be changed to ")
            .quote(new)
            .words(", as the two are not the same by definition")
    })?;
    state.update_main(cx, |goal| Ok(Goal { ty: cx.instantiate_all(new), ..goal }))
}

/// Contracts the β-redexes of all goals, and fails if there is none.
pub fn beta<'a>(cx: &Cx<'a>, state: &mut State<'a>) -> Result<'a, ()> {
    let mut has_reduced = false;
    for goal in &mut state.goals {
        let before = *goal;
        for position in 0..before.meta.num_args() {
            let hypothesis = goal.hypotheses()[position].local();
            let ty = cx.beta_normalize(hypothesis.ty);
            if !ty.same(hypothesis.ty) {
                *goal = update_hypothesis(cx, *goal, Local { ty, ..hypothesis });
            }
        }
        goal.ty = cx.beta_normalize(goal.ty);
        has_reduced |= !goal.ty.same(before.ty) || !goal.meta.same(before.meta);
    }
    if has_reduced { Ok(()) } else { Err(Error::new("there is no β-redex")) }
}

/// Takes the named hypotheses out one by one. Gives the remaining context, and what was taken.
fn remove<'n, 'a>(
    cx: &Cx<'a>,
    mut goal: Goal<'a>,
    names: impl Iterator<Item = &'n Name>,
) -> Result<'a, (Vec<Expr<'a>>, Vec<Expr<'a>>)> {
    let mut removed = Vec::new();
    for &name in names {
        let hypothesis = find_hypothesis(cx, goal, name)?;
        if let Some(user) = needed_by(goal, hypothesis) {
            return Err(Error::new(format!("the hypothesis '{}' depends on '{name}'", user.local().name)));
        }
        goal.meta = cx.apps(goal.meta.head(), &without(goal, &[hypothesis]));
        removed.push(hypothesis);
    }
    Ok((goal.hypotheses().to_vec(), removed))
}

/// Solves `goal` by one that has `variable` as a further hypothesis, with `value` put for it.
fn extend<'a>(
    cx: &Cx<'a>,
    goal: Goal<'a>,
    variable: Expr<'a>,
    value: Expr<'a>,
    target: Expr<'a>,
) -> Goal<'a> {
    let mut context = goal.hypotheses();
    context.push(variable);
    let next = cx.fresh_goal(&context, target);
    context.pop();
    context.push(value);
    cx.assign(goal.meta, cx.apps(next.meta.head(), &context));
    next
}

/// Elaborates `term`. Gives it, a new variable, and the target with the variable in its place.
fn abstract_term<'a>(
    cx: &Cx<'a>,
    state: &mut State<'a>,
    term: &Pre,
    name: Name,
) -> Result<'a, (Expr<'a>, Expr<'a>, Expr<'a>)> {
    let value = state.elaborate(cx, term, None, Holes::Allowed)?;
    let variable = cx.explicit_local(name, cx.infer(value)?);
    let target = cx.replace(cx.instantiate_metas(state.main()?.ty), |e, _| match e == value {
        true => Some(variable),
        false => (e.size() < value.size()).then_some(e),
    });
    check_abstraction(cx, target, variable)?;
    Ok((value, variable, target))
}
