//! Solves the index equations of a case, by the rules deletion, injectivity, conflict and solution.
//!
//! Deletion needs proof irrelevance. HoTT mode has only a weak form of it, for types that are sets.

use elab_core::{Error, Result, known};
use elab_kernel::{Binder, BinderInfo, Expr, Local, name};
use elab_solver::{Cx, Goal, Unfold};

use super::{Case, SolvedVariables};
use crate::goal::{
    Dependencies, depends_on, introduce, introduce_unused, leading_binder, mentions_any, unused_name,
    with_context, without,
};
use crate::terms::{Equality, NoConfusion, is_hott, level_of};

/// Eliminates the first `pending` premises of the case's target. `None` if they are contradictory.
pub fn solve_equations<'a>(
    cx: &Cx<'a>,
    mut case: Case<'a>,
    mut pending: usize,
    solved: SolvedVariables,
) -> Result<'a, Option<Case<'a>>> {
    while pending > 0 {
        pending -= 1;
        let (proof, equality) = introduce_equation(cx, &mut case.goal)?;
        let goal = case.goal;
        if !is_hott(cx) && cx.is_def_eq(Unfold::Semireducible, equality.lhs, equality.rhs) {
            case.goal = with_context(cx, goal, &without(goal, &[proof]));
        } else if let Some(principle) = NoConfusion::new(cx, equality, proof, goal.ty)? {
            let Some((premise, num_equations)) = principle.premise else {
                cx.assign(goal.meta, principle.conclude(cx, None)?);
                return Ok(None);
            };
            let unneeded = (!goal.ty.contains(proof)).then_some(proof);
            case.goal = cx.fresh_goal(&without(goal, unneeded.as_slice()), premise);
            cx.assign(goal.meta, principle.conclude(cx, Some(case.goal.meta))?);
            pending += num_equations;
        } else if equality.rhs.is_local() {
            solve_variable(cx, &mut case, proof, equality, solved)?;
        } else if equality.lhs.is_local() {
            case.goal = flip(cx, goal, proof, equality)?;
            pending += 1;
        } else {
            return Err(stuck(goal, proof.local().ty));
        }
    }
    Ok(Some(case))
}

fn stuck<'a>(goal: Goal<'a>, equation: Expr<'a>) -> Error<'a> {
    Error::new("case analysis cannot solve the equation ").quote(equation).text("in").piece(goal.piece())
}

/// Introduces the next equation as a homogeneous one, with both sides in weak head normal form.
fn introduce_equation<'a>(cx: &Cx<'a>, goal: &mut Goal<'a>) -> Result<'a, (Expr<'a>, Equality<'a>)> {
    loop {
        let binder = leading_binder(*goal)?;
        let Some(equality) = Equality::of(binder.domain) else {
            *goal = make_homogeneous(cx, *goal, binder)?.ok_or_else(|| stuck(*goal, binder.domain))?;
            continue;
        };
        let equality = Equality { lhs: cx.whnf(equality.lhs), rhs: cx.whnf(equality.rhs), ..equality };
        let binder = Binder { domain: equality.statement(cx), ..binder };
        if is_hott(cx) && equality.lhs.head_name() == Some(*known::EQ_REC) {
            *goal =
                drop_transport(cx, *goal, binder, equality)?.ok_or_else(|| stuck(*goal, binder.domain))?;
            continue;
        }
        goal.ty = cx.pi(binder);
        return Ok((introduce_unused(cx, goal, None)?, Equality { ty: cx.whnf(equality.ty), ..equality }));
    }
}

/// Turns the premise `a == b` into `a = b`, if the two have one type.
pub fn make_homogeneous<'a>(cx: &Cx<'a>, goal: Goal<'a>, binder: Binder<'a>) -> Result<'a, Option<Goal<'a>>> {
    let Some([ty, lhs, other_type, rhs]) = binder.domain.match_app(*known::HEQ) else { return Ok(None) };
    if binder.body.has_loose_vars() || !cx.is_def_eq(Unfold::Semireducible, ty, other_type) {
        return Ok(None);
    }
    let equality = Equality { level: level_of(cx, ty)?, ty, lhs, rhs };
    let converter = cx.get(cx.known(*known::EQ_OF_HEQ))?.name();
    let convert = |proof| cx.const_app(converter, &[equality.level], &[ty, lhs, rhs, proof]);
    Ok(Some(replace_premise(cx, goal, binder, equality, convert)))
}

/// Turns the premise `eq.rec b p = c` into `b = c`, where `p` is a loop in a set.
fn drop_transport<'a>(
    cx: &Cx<'a>,
    goal: Goal<'a>,
    binder: Binder<'a>,
    equality: Equality<'a>,
) -> Result<'a, Option<Goal<'a>>> {
    let (Some([ty, point, motive, value, _, path]), Some((_, &[motive_level, level]))) =
        (equality.lhs.match_app(*known::EQ_REC), equality.lhs.head().as_const())
    else {
        return Ok(None);
    };
    let ends = path.as_local().and_then(|path| Equality::of(path.ty));
    if binder.body.has_loose_vars()
        || !ends.is_some_and(|ends| cx.is_def_eq(Unfold::Semireducible, ends.lhs, ends.rhs))
        || cx.get(*known::EQ_REC_EQ).is_err()
    {
        return Ok(None);
    }
    let is_set = cx.whnf(cx.const_app(cx.known(*known::IS_TRUNC_IS_SET), &[level], &[ty]));
    let Some(instance) = cx.synthesize_instance(&goal.hypotheses(), is_set)? else { return Ok(None) };
    let Some((variable, rest)) = cx.whnf(motive).as_lambda().map(|binder| cx.open(binder)) else {
        return Ok(None);
    };
    let Some(fiber) = cx.whnf(rest).as_lambda().map(|it| it.body).filter(|body| !body.has_loose_vars())
    else {
        return Ok(None);
    };
    let arguments = [ty, cx.lambda_over(&[variable], fiber), instance, point, value, path];
    let unmoved = cx.const_app(*known::EQ_REC_EQ, &[level, motive_level], &arguments);
    let Equality { level, ty, lhs, rhs } = equality;
    let convert = |proof| cx.const_app(*known::EQ_TRANS, &[level], &[ty, value, lhs, rhs, unmoved, proof]);
    Ok(Some(replace_premise(cx, goal, binder, Equality::reduced_between(cx, value, rhs)?, convert)))
}

/// Replaces the premise `binder`, which the conclusion does not mention, by an equation that follows from it.
fn replace_premise<'a>(
    cx: &Cx<'a>,
    goal: Goal<'a>,
    binder: Binder<'a>,
    consequence: Equality<'a>,
    convert: impl FnOnce(Expr<'a>) -> Expr<'a>,
) -> Goal<'a> {
    let next =
        cx.fresh_goal(&goal.hypotheses(), cx.pi(Binder { domain: consequence.statement(cx), ..binder }));
    let premise = cx.explicit_local(unused_name(goal, binder.name), binder.domain);
    cx.assign(cx.app(goal.meta, premise), cx.app(next.meta, convert(premise)));
    next
}

/// Uses `proof : value = variable` to put the value for the variable everywhere.
fn solve_variable<'a>(
    cx: &Cx<'a>,
    case: &mut Case<'a>,
    proof: Expr<'a>,
    equality: Equality<'a>,
    solved: SolvedVariables,
) -> Result<'a, ()> {
    let (goal, value, variable) = (case.goal, equality.lhs, equality.rhs);
    let others = without(goal, &[proof]);
    let Dependencies { independent, dependent } = Dependencies::split(&others, &[variable]);
    let keeps_variable = solved == SolvedVariables::Keep || value.contains(variable);
    let is_trivial = dependent.is_empty() && !mentions_any(goal.ty, &[variable, proof]);
    let context = if keeps_variable && (!is_trivial || solved == SolvedVariables::Keep) {
        others.into_iter().filter(|other| !dependent.contains(other)).collect()
    } else {
        independent
    };
    if is_trivial {
        case.goal = with_context(cx, goal, &context);
        return Ok(());
    }
    if mentions_any(value, &dependent) || (is_hott(cx) && depends_on(value, variable)) {
        return Err(stuck(goal, proof.local().ty));
    }
    let general = cx.pi_over(&dependent, goal.ty);
    let abstracted = if is_hott(cx) { &[variable, proof][..] } else { &[variable] };
    let special = cx.replace_locals(general, &[variable, proof], &[value, equality.refl(cx)]);
    case.goal = cx.fresh_goal(&context, special);
    let motive = cx.lambda_over(abstracted, general);
    let transported = equality.rec(cx, level_of(cx, general)?, motive, case.goal.meta, proof);
    cx.assign(goal.meta, cx.apps(transported, &dependent));
    case.record(variable, value);
    for old in dependent {
        let binder = leading_binder(case.goal)?;
        let new = introduce(cx, &mut case.goal, binder);
        case.record(old, new);
    }
    Ok(())
}

/// Reverts the equation `proof` as its mirror image.
fn flip<'a>(cx: &Cx<'a>, goal: Goal<'a>, proof: Expr<'a>, equality: Equality<'a>) -> Result<'a, Goal<'a>> {
    let is_needed = goal.ty.contains(proof);
    let name = if is_needed { proof.local().name } else { name!("a") };
    let mirrored = equality.flipped();
    let mirror =
        cx.local(Local { name, ty: mirrored.statement(cx), info: BinderInfo::Explicit, ..proof.local() });
    let target = cx.replace_locals(goal.ty, &[proof], &[mirrored.symm(cx, mirror)]);
    let next = cx.fresh_goal(&without(goal, &[proof]), cx.pi_over(&[mirror], target));
    let mut value = cx.app(next.meta, equality.symm(cx, proof));
    if is_needed && is_hott(cx) {
        // That proves the target for the twice inverted path, which is only provably the path itself.
        let Equality { level, ty, lhs, rhs } = equality;
        let arguments = [ty, lhs, rhs, cx.lambda_over(&[proof], goal.ty), proof, value];
        let lemma = cx.get(*known::EQ_ELIM_INV_INV)?.name();
        value = cx.const_app(lemma, &[level, level_of(cx, goal.ty)?], &arguments);
    }
    cx.assign(goal.meta, value);
    Ok(next)
}
