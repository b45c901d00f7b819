//! The tactics that use falsity, or that constructors are disjoint and injective.

use elab_core::{Error, Pre, Result, known};
use elab_kernel::{Binder, BinderInfo, Expr, Name};
use elab_solver::{Cx, Goal, Unfold};

use crate::cases::make_homogeneous;
use crate::goal::{introduce, leading_binder, unused_name, with_context};
use crate::hypotheses::{Introduction, intro};
use crate::state::{Holes, State, recover};
use crate::terms::{Equality, NoConfusion, eliminate_falsity, falsity, is_hott, level_of};

pub fn exfalso<'a>(cx: &Cx<'a>, state: &mut State<'a>) -> Result<'a, ()> {
    state.update_main(cx, |goal| {
        let next = cx.fresh_goal(&goal.hypotheses(), falsity(cx));
        cx.assign(goal.meta, eliminate_falsity(cx, next.meta, goal.ty)?);
        Ok(next)
    })
}

/// Introduces all premises, and looks for falsity, a statement with its negation, or `c … = d …`.
pub fn contradiction<'a>(cx: &Cx<'a>, state: &mut State<'a>) -> Result<'a, ()> {
    intro(cx, state, &[], Introduction::All)?;
    state.instantiate(cx);
    let goal = state.main()?;
    for hypothesis in goal.hypotheses() {
        if let Some(proof) = refute(cx, goal, hypothesis)? {
            cx.assign(goal.meta, proof);
            state.replace_main(cx, []);
            return Ok(());
        }
    }
    Err(Error::new("no hypothesis is contradictory"))
}

/// From `c a₁ … aₙ = c b₁ … bₙ`, adds each `aᵢ = bᵢ` that is not trivial, itself taken apart in turn.
pub fn injection<'a>(cx: &Cx<'a>, state: &mut State<'a>, proof: &Pre, names: &[Name]) -> Result<'a, ()> {
    let proof = state.elaborate(cx, proof, None, Holes::Forbidden)?;
    state.update_main(cx, |goal| {
        let (mut goal, mut pending) = inject(cx, goal, proof, &goal.hypotheses())?.ok_or_else(|| {
            Error::new("'injection' needs an equation between two applications of one constructor, not ")
                .quote(cx.infer(proof).unwrap_or(proof))
        })?;
        let mut names = names.iter().copied();
        while pending > 0 {
            let binder = leading_binder(goal)?;
            if let Some((simpler, count)) = simplify_premise(cx, goal, binder)? {
                (goal, pending) = (simpler, pending - 1 + count);
            } else {
                let name = names.next().unwrap_or_else(|| unused_name(goal, binder.name));
                introduce(cx, &mut goal, Binder { name, info: BinderInfo::Explicit, ..binder });
                pending -= 1;
            }
        }
        Ok(goal)
    })
}

/// A proof of the target, if `hypothesis` is contradictory.
fn refute<'a>(cx: &Cx<'a>, goal: Goal<'a>, hypothesis: Expr<'a>) -> Result<'a, Option<Expr<'a>>> {
    let ty = cx.whnf(hypothesis.local().ty);
    if ty == falsity(cx) {
        return eliminate_falsity(cx, hypothesis, goal.ty).map(Some);
    }
    if let Some(Binder { domain: denied, .. }) = ty.as_pi().filter(|binder| binder.body == falsity(cx)) {
        let proves_it = |other: &Expr<'a>| cx.is_def_eq(Unfold::Reducible, denied, other.local().ty);
        let Some(witness) = goal.hypotheses().into_iter().find(proves_it) else { return Ok(None) };
        let statement = witness.local().ty;
        let levels = [level_of(cx, statement)?, level_of(cx, goal.ty)?];
        let levels = if is_hott(cx) { &levels } else { &levels[1..] };
        return Ok(Some(cx.const_app(*known::ABSURD, levels, &[statement, goal.ty, witness, hypothesis])));
    }
    let Some(equality) = Equality::of(ty) else { return Ok(None) };
    match recover(NoConfusion::new(cx, equality, hypothesis, goal.ty))?.flatten() {
        Some(principle) if principle.premise.is_none() => principle.conclude(cx, None).map(Some),
        _ => Ok(None),
    }
}

/// Solves `goal` by one in `context` that has the equations between the fields as premises, and counts them.
fn inject<'a>(
    cx: &Cx<'a>,
    goal: Goal<'a>,
    proof: Expr<'a>,
    context: &[Expr<'a>],
) -> Result<'a, Option<(Goal<'a>, usize)>> {
    let Some(equality) = Equality::of(cx.whnf(cx.infer(proof)?)) else { return Ok(None) };
    let Some(principle) = NoConfusion::new(cx, equality, proof, goal.ty)? else { return Ok(None) };
    let Some((premise, count)) = principle.premise else { return Ok(None) };
    let next = cx.fresh_goal(context, premise);
    cx.assign(goal.meta, principle.conclude(cx, Some(next.meta))?);
    Ok(Some((next, count)))
}

/// Replaces the first premise by as many simpler ones as it counts, if it can be simplified.
fn simplify_premise<'a>(
    cx: &Cx<'a>,
    goal: Goal<'a>,
    binder: Binder<'a>,
) -> Result<'a, Option<(Goal<'a>, usize)>> {
    if binder.body.has_loose_vars() {
        return Ok(None);
    }
    let Some(equality) = Equality::of(cx.whnf(binder.domain)) else {
        return Ok(make_homogeneous(cx, goal, binder)?.map(|goal| (goal, 1)));
    };
    let mut extended = goal;
    let proof = introduce(cx, &mut extended, binder);
    let context = goal.hypotheses();
    if cx.is_def_eq(Unfold::Semireducible, equality.lhs, equality.rhs) {
        return Ok(Some((with_context(cx, extended, &context), 0)));
    }
    inject(cx, extended, proof, &context)
}
