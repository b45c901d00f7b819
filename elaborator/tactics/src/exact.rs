//! The tactics that give the proof of the main goal outright: `exact`, `refine` and `assumption`.

use elab_core::{Error, Pre, Result};
use elab_kernel::Expr;
use elab_solver::{Constraint, Cx, Goal, Unfold};

use crate::goal::newest_first;
use crate::state::{Holes, Next, State, elaborate_in, recover};

pub fn exact<'a>(cx: &Cx<'a>, state: &mut State<'a>, term: &Pre) -> Result<'a, ()> {
    let proof = state.elaborate(cx, term, Some(state.main()?.ty), Holes::Forbidden)?;
    close(cx, state, proof)
}

/// `rexact`: the term is elaborated without regard to the target, and only then compared with it.
pub fn relaxed_exact<'a>(cx: &Cx<'a>, state: &mut State<'a>, term: &Pre) -> Result<'a, ()> {
    let goal = state.main()?;
    let target = cx.instantiate_metas(goal.ty);
    let (proof, mut constraints) = elaborate_in(cx, goal, term, None, Holes::Allowed)?;
    let ty = cx.infer_with(proof, &mut constraints)?;
    if !cx.simp(Unfold::Semireducible, ty, target, &mut constraints) {
        return Err(Error::wrong_type(proof, ty, target));
    }
    state.solve_all(cx, constraints)?;
    close(cx, state, cx.instantiate_metas(proof))
}

/// The holes that stay unfilled become goals, from left to right.
pub fn refine<'a>(cx: &Cx<'a>, state: &mut State<'a>, term: &Pre) -> Result<'a, ()> {
    let goal = state.main()?;
    let proof = state.elaborate(cx, term, Some(goal.ty), Holes::Allowed)?;
    let mut holes: Vec<Expr<'a>> = Vec::new();
    proof.for_each(|e, _| {
        let is_hole = e.is_flex() && e.args().iter().all(|argument| argument.is_local());
        if is_hole && holes.iter().all(|known| known.head() != e.head()) {
            holes.push(e);
        }
        !is_hole && e.has_direct_expr_meta()
    });
    let subgoals = holes.into_iter().map(|meta| Ok(Goal { meta, ty: cx.instantiate_all(cx.infer(meta)?) }));
    let subgoals = subgoals.collect::<Result<'a, Vec<_>>>()?;
    assign_main(cx, goal, proof);
    state.replace_main(cx, subgoals);
    Ok(())
}

/// Uses the newest hypothesis whose type unifies with the target.
pub fn assumption<'a>(cx: &Cx<'a>, state: &mut State<'a>, unfold: Unfold) -> Result<'a, ()> {
    for hypothesis in newest_first(state.main()?) {
        if fits(cx, state, hypothesis, unfold)? {
            return close(cx, state, hypothesis);
        }
    }
    Err(Error::new("no hypothesis fits the target"))
}

/// The `eassumption` of old dialects, which has a result for each hypothesis that fits.
pub fn each_assumption<'a>(cx: &Cx<'a>, state: &State<'a>, next: Next<'_, 'a>) -> Result<'a, ()> {
    let (checkpoint, mut result) = (cx.checkpoint(), Err(Error::new("no hypothesis fits the target")));
    for hypothesis in newest_first(state.main()?) {
        let mut state = state.clone();
        if fits(cx, &mut state, hypothesis, Unfold::Semireducible)? {
            result = close(cx, &mut state, hypothesis).and_then(|()| next(state));
            if !result.as_ref().is_err_and(Error::is_recoverable) {
                break;
            }
            cx.rollback(checkpoint);
        }
    }
    result
}

/// Unifies the type of `hypothesis` with the target, if it can.
fn fits<'a>(cx: &Cx<'a>, state: &mut State<'a>, hypothesis: Expr<'a>, unfold: Unfold) -> Result<'a, bool> {
    let (target, mut constraints) = (cx.instantiate_metas(state.main()?.ty), Vec::<Constraint<'a>>::new());
    Ok(cx.simp(unfold, hypothesis.local().ty, target, &mut constraints)
        && recover(state.solve_all(cx, constraints))?.is_some())
}

fn close<'a>(cx: &Cx<'a>, state: &mut State<'a>, proof: Expr<'a>) -> Result<'a, ()> {
    if proof.has_direct_expr_meta() {
        return Err(Error::new("the term ").quote(proof).words(" still has holes"));
    }
    assign_main(cx, state.main()?, proof);
    state.replace_main(cx, []);
    Ok(())
}

/// Solving the postponed constraints may have assigned the goal already, and then that stands.
fn assign_main<'a>(cx: &Cx<'a>, goal: Goal<'a>, proof: Expr<'a>) {
    if !cx.is_assigned(goal.meta) {
        cx.assign(goal.meta, proof);
    }
}
