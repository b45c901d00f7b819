//! How many arguments a type takes, without evaluating what cannot change the answer.

use elab_kernel::{ConstantKind, Environment, Expr, ExprKind};
use elab_solver::{Cx, Unfold};

/// After this many steps, [`may_take_more`] leaves the question to reduction.
const MAX_STEPS: u32 = 100;

/// The number of arguments that a function of this type takes, with definitions unfolded.
pub fn full_arity<'a>(cx: &Cx<'a>, ty: Expr<'a>) -> usize {
    let head = ty.conclusion().head_name().and_then(|name| cx.env.find(name));
    if head.is_some_and(|constant| constant.as_inductive().is_some()) {
        return ty.arity();
    }
    let (parameters, conclusion) = cx.open_all(ty, Expr::as_pi);
    let more =
        may_take_more(cx, conclusion, &mut 0).then(|| cx.whnf(conclusion)).filter(|it| it.as_pi().is_some());
    parameters.len() + more.map_or(0, |more| full_arity(cx, more))
}

/// False if `ty` reduces to no `Π`, whichever way its recursors go. So `a ≤ b` needs neither `a` nor `b` evaluated.
/// A `λ` counts as its body, for any argument.
fn may_take_more<'a>(cx: &Cx<'a>, ty: Expr<'a>, steps: &mut u32) -> bool {
    *steps += 1;
    let (head, args) = ty.spine();
    let (name, levels) = match head.kind() {
        _ if *steps > MAX_STEPS => return true,
        ExprKind::Sort(_) => return false,
        ExprKind::Lambda(_) if args.is_empty() => {
            return may_take_more(cx, cx.open_all(ty, Expr::as_lambda).1, steps);
        }
        ExprKind::Lambda(_) => return may_take_more(cx, cx.beta(head, &args), steps),
        ExprKind::Const(name, levels) => (name, levels),
        _ => return true,
    };
    let Some(constant) = cx.env.find(name) else { return true };
    let reduced = match constant.kind() {
        ConstantKind::Inductive(_) => return false,
        ConstantKind::Recursor(recursor) => {
            let Some(leading) = args.get(..recursor.num_leading) else { return true };
            let mut branches = recursor
                .rules
                .iter()
                .map(|rule| cx.beta_at(rule.rhs, constant.level_params(), levels, leading));
            return branches.any(|branch| may_take_more(cx, branch, steps));
        }
        ConstantKind::Definition { .. } if cx.projection(name).is_some() => {
            cx.reduce_head(Unfold::Semireducible, ty)
        }
        ConstantKind::Definition { .. } => cx.unfold_head(ty),
        _ => None,
    };
    reduced.is_none_or(|reduced| may_take_more(cx, reduced, steps))
}
