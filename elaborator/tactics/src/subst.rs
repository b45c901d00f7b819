//! `subst` and `substvars`: eliminate a variable by an equation that gives its value.

use elab_core::{Error, Result, Span, known};
use elab_kernel::{Binder, BinderInfo, Expr, Name};
use elab_solver::{Cx, Goal};

use crate::apply::try_reflexivity;
use crate::goal::{Dependencies, depends_on, find_hypothesis, introduce, leading_binder};
use crate::state::{State, recover};
use crate::terms::{Equality, is_hott, level_of};

/// Each name is an equation with a variable on one side, or a variable that has such an equation.
pub fn subst<'a>(cx: &Cx<'a>, state: &mut State<'a>, names: &[Name], span: Span) -> Result<'a, ()> {
    for &name in names {
        state.update_main(cx, |goal| {
            let named = find_hypothesis(cx, goal, name)?;
            let definition = match Equality::of(named.local().ty) {
                Some(_) => Definition::of(named),
                None => goal.hypotheses().into_iter().find_map(|proof| Definition::of_variable(proof, named)),
            };
            let missing =
                || Error::new(format!("'{name}' is neither an equation x = t or t = x, nor such an x"));
            definition.ok_or_else(missing)?.eliminate(cx, goal)
        })?;
        state.instantiate(cx);
    }
    try_reflexivity(cx, state, span)
}

/// Uses every equation that it can, oldest first.
pub fn subst_variables<'a>(cx: &Cx<'a>, state: &mut State<'a>, span: Span) -> Result<'a, ()> {
    let definitions = |goal: Goal<'a>| goal.hypotheses().into_iter().filter_map(Definition::of);
    if definitions(state.main()?).next().is_none() {
        return Err(Error::new("no hypothesis is an equation x = t or t = x"));
    }
    'progress: loop {
        let goal = state.main()?;
        for definition in definitions(goal) {
            if let Some(next) = recover(definition.eliminate(cx, goal))? {
                state.replace_main(cx, [next]);
                state.instantiate(cx);
                continue 'progress;
            }
        }
        return try_reflexivity(cx, state, span);
    }
}

/// A hypothesis that equates a variable with a value.
struct Definition<'a> {
    proof: Expr<'a>,
    /// `value = variable`.
    equality: Equality<'a>,
    /// Whether `proof` states it the other way round.
    is_flipped: bool,
}

impl<'a> Definition<'a> {
    /// If both sides are variables, the right one goes.
    fn of(proof: Expr<'a>) -> Option<Definition<'a>> {
        [false, true].into_iter().find_map(|is_flipped| Definition::oriented(proof, is_flipped))
    }

    fn of_variable(proof: Expr<'a>, variable: Expr<'a>) -> Option<Definition<'a>> {
        let mut both =
            [true, false].into_iter().filter_map(|is_flipped| Definition::oriented(proof, is_flipped));
        both.find(|it| it.equality.rhs == variable && !depends_on(it.equality.lhs, variable))
    }

    fn oriented(proof: Expr<'a>, is_flipped: bool) -> Option<Definition<'a>> {
        let stated = Equality::of(proof.local().ty)?;
        let equality = if is_flipped { stated.flipped() } else { stated };
        equality.rhs.is_local().then_some(Definition { proof, equality, is_flipped })
    }

    /// Assigns nothing unless it succeeds.
    fn eliminate(&self, cx: &Cx<'a>, goal: Goal<'a>) -> Result<'a, Goal<'a>> {
        let Definition { proof, equality, is_flipped } = *self;
        let (value, variable) = (equality.lhs, equality.rhs);
        if depends_on(value, variable) {
            return Err(Error::new(format!(
                "'{}' occurs on both sides of the equation",
                variable.local().name
            )));
        }
        let Dependencies { independent, dependent } =
            Dependencies::split(&goal.hypotheses(), &[variable, proof]);
        let general = cx.pi_over(&dependent, goal.ty);
        let needs_proof = general.contains(proof);
        if needs_proof && is_flipped && is_hott(cx) {
            return Err(
                Error::new("the goal depends on the path, which would have to be inverted").term(proof)
            );
        }
        let special = cx.replace_locals(general, &[variable, proof], &[value, equality.refl(cx)]);
        let level = level_of(cx, special)?;
        let mut next = cx.fresh_goal(&independent, special);
        let major = if is_flipped { equality.flipped().symm(cx, proof) } else { proof };
        let transported = if needs_proof {
            let path = cx.explicit_local(proof.local().name, equality.statement(cx));
            let stated = if is_flipped { equality.symm(cx, path) } else { path };
            let motive = cx.lambda_over(&[variable, path], cx.replace_locals(general, &[proof], &[stated]));
            let recursor = if is_hott(cx) { *known::EQ_REC } else { *known::EQ_DREC };
            cx.const_app(
                recursor,
                &[level, equality.level],
                &[equality.ty, value, motive, next.meta, variable, major],
            )
        } else {
            equality.rec(cx, level, equality.motive(cx, variable, general), next.meta, major)
        };
        for _ in &dependent {
            let binder = Binder { info: BinderInfo::Explicit, ..leading_binder(next)? };
            introduce(cx, &mut next, binder);
        }
        cx.assign(goal.meta, cx.apps(transported, &dependent));
        Ok(next)
    }
}
