//! The tactics `induction` and `cases`.

use std::rc::Rc;

use elab_core::{Error, Pre, PreKind, Result, Span};
use elab_kernel::{Binder, BinderInfo, Expr, Name, name};
use elab_solver::{Constraint, Cx, Goal};

use crate::apply::fresh_argument;
use crate::cases::{SolvedVariables, analyze_cases};
use crate::goal::{Dependencies, depends_on, find_hypothesis, introduce, introduce_unused, unused_name};
use crate::hypotheses::generalize_to_hypothesis;
use crate::recursor::RecursorShape;
use crate::state::State;
use crate::terms::{is_prop_level, level_of};

pub fn cases<'a>(cx: &Cx<'a>, state: &mut State<'a>, major: &Pre, names: &[Name]) -> Result<'a, ()> {
    let major = as_hypothesis(cx, state, major, name!("H.cases"))?;
    let cases = analyze_cases(cx, state.main()?, major, names, SolvedVariables::Clear)?;
    state.replace_main(cx, cases.into_iter().map(|case| case.goal));
    Ok(())
}

/// An inductive type has its own recursor. Any other has its `[recursor]`s tried, newest first.
pub fn induction<'a>(
    cx: &Cx<'a>,
    state: &mut State<'a>,
    term: &Pre,
    using: Option<Name>,
    names: &[Name],
) -> Result<'a, ()> {
    let major = as_hypothesis(cx, state, term, name!("H.ind"))?;
    // Lean 2 ignores `using` unless the major premise is a variable, and scripts expect the goals of that.
    let chosen = using.filter(|_| matches!(term.kind(), PreKind::Local(..)));
    let chosen = chosen.map(|name| RecursorShape::of(cx, name)).transpose()?;
    let ty = expose_type(cx, major, chosen.as_ref().map(|shape| shape.eliminated));
    let using = using.zip(chosen.as_ref().map(|shape| shape.eliminated));
    let candidates = match (chosen, ty.head_name()) {
        (Some(shape), head) if head == Some(shape.eliminated) => vec![Ok(shape)],
        (None, Some(head)) if is_inductive(cx, head) => vec![RecursorShape::of(cx, head.child("rec"))],
        (None, Some(head)) => {
            cx.user_recursors(head).into_iter().map(|it| RecursorShape::of(cx, it)).collect()
        }
        _ => Vec::new(),
    };
    let goal = state.main()?;
    let mut result = Err(match using {
        Some((recursor, other)) => {
            Error::new(format!("'{recursor}' eliminates '{other}', and not the type "))
        }
        None => Error::new("no recursor eliminates the type "),
    }
    .quote(ty));
    for shape in candidates {
        result = Induction { cx, goal, major, ty, shape: shape?, span: term.span() }.run(names);
        if result.is_ok() {
            break;
        }
    }
    let (subgoals, constraints) = result?;
    state.solve(cx, constraints)?;
    state.replace_main(cx, subgoals);
    Ok(())
}

/// The hypothesis that `term` names, or else a new one that it is generalized to.
fn as_hypothesis<'a>(cx: &Cx<'a>, state: &mut State<'a>, term: &Pre, fresh: Name) -> Result<'a, Expr<'a>> {
    match term.kind() {
        PreKind::Local(_, name) => find_hypothesis(cx, state.main()?, *name),
        _ => generalize_to_hypothesis(cx, state, term, fresh),
    }
}

fn is_inductive(cx: &Cx<'_>, name: Name) -> bool {
    cx.env.declared(name).is_some_and(|declared| declared.constant.as_inductive().is_some())
}

/// Unfolds the type of `major` until its head is `wanted`, or else any type former that has a recursor.
fn expose_type<'a>(cx: &Cx<'a>, major: Expr<'a>, wanted: Option<Name>) -> Expr<'a> {
    let is_reached = move |cx: &Cx<'a>, name| match wanted {
        Some(wanted) => name == wanted,
        None => is_inductive(cx, name) || !cx.user_recursors(name).is_empty(),
    };
    let ty = cx.instantiate_all(major.local().ty);
    if ty.head_name().is_some_and(|name| is_reached(cx, name)) {
        return ty;
    }
    cx.whnf_with(cx.custom_unfold(Rc::new(move |cx, name| !is_reached(cx, name))), ty)
}

struct Induction<'r, 'a> {
    cx: &'r Cx<'a>,
    goal: Goal<'a>,
    major: Expr<'a>,
    /// The major premise's type, with the eliminated type former at its head.
    ty: Expr<'a>,
    shape: RecursorShape,
    span: Span,
}

impl<'a> Induction<'_, 'a> {
    /// Gives the goals, and the constraints that find instances. Assigns nothing unless it succeeds.
    fn run(&self, names: &[Name]) -> Result<'a, (Vec<Goal<'a>>, Vec<Constraint<'a>>)> {
        let Induction { cx, goal, major, ref shape, span, .. } = *self;
        let mut abstracted = self.indices()?;
        abstracted.push(major);
        if !shape.is_dependent && depends_on(goal.ty, major) {
            return Err(Error::new(format!(
                "the target depends on the major premise, which '{}' forbids",
                shape.name
            )));
        }
        let Dependencies { independent, dependent } = Dependencies::split(&goal.hypotheses(), &abstracted);
        let target = cx.pi_over(&dependent, goal.ty);
        let motive =
            cx.lambda_over(&abstracted[..abstracted.len() - usize::from(!shape.is_dependent)], target);
        let instance_context = [independent.as_slice(), &abstracted].concat();

        let mut proof = self.recursor(target)?;
        let (mut ty, arguments) = (cx.infer(proof)?, self.ty.args());
        let (mut subgoals, mut constraints) = (Vec::new(), Vec::new());
        let (mut names, mut minors) = (names.iter().copied(), shape.minors.iter());
        let (num_params, first_index) = (shape.parameters.len(), shape.major - shape.indices.len());
        for position in 0..num_params + 1 + abstracted.len() + shape.minors.len() {
            let binder = cx.whnf(ty).as_pi().ok_or_else(|| self.misfit())?;
            let mut instance = || {
                fresh_argument(
                    cx,
                    &instance_context,
                    binder.domain,
                    BinderInfo::Instance,
                    span,
                    &mut constraints,
                )
            };
            let argument = match shape.parameters.get(position) {
                Some(Some(source)) => *arguments.get(*source).ok_or_else(|| self.misfit())?,
                Some(None) => instance(),
                None if position == num_params => motive,
                None if (first_index..=shape.major).contains(&position) => abstracted[position - first_index],
                None => {
                    let num_reverted = if minors.next() == Some(&true) { dependent.len() } else { 0 };
                    if binder.info == BinderInfo::Instance {
                        instance()
                    } else {
                        let minor = self.minor(&independent, binder.domain, num_reverted, &mut names)?;
                        subgoals.push(minor);
                        cx.lambda_over(&minor.hypotheses()[independent.len()..], minor.meta)
                    }
                }
            };
            (proof, ty) = (cx.app(proof, argument), cx.instantiate(binder.body, &[argument]));
        }
        cx.assign(goal.meta, cx.apps(proof, &dependent));
        Ok((subgoals, constraints))
    }

    /// The indices of the major premise, which must be variables that can be abstracted in their order.
    fn indices(&self) -> Result<'a, Vec<Expr<'a>>> {
        let arguments = self.ty.args();
        let checked = self.shape.indices.iter().map(|&position| {
            let index = *arguments.get(position).ok_or_else(|| self.misfit())?;
            let mut later_indices = self.shape.indices.iter().filter(|&&other| other > position);
            let fault = if !index.is_local() {
                "is not a variable"
            } else if arguments[position + 1..].contains(&index)
                || arguments[..position].iter().any(|&earlier| depends_on(earlier, index))
            {
                "occurs in another argument too"
            } else if later_indices
                .any(|&other| arguments.get(other).is_some_and(|&it| it.is_local() && depends_on(index, it)))
            {
                "has a type that depends on a later index"
            } else {
                return Ok(index);
            };
            Err(Error::new(format!(
                "argument {} of the major premise's type is an index, but {fault}",
                position + 1
            ))
            .term(self.ty))
        });
        checked.collect()
    }

    /// The recursor at the levels of the major premise's type and of `target`.
    fn recursor(&self, target: Expr<'a>) -> Result<'a, Expr<'a>> {
        let (cx, shape) = (self.cx, &self.shape);
        let (motive_level, type_levels) =
            (level_of(cx, target)?, self.ty.head().as_const().map(|(_, it)| it));
        if !shape.levels.contains(&None) && !is_prop_level(cx, motive_level) {
            return Err(Error::new(format!("'{}' can eliminate only into propositions", shape.name)));
        }
        let levels = shape.levels.iter().map(|source| match source {
            None => Some(motive_level),
            Some(position) => type_levels?.get(*position).copied(),
        });
        Ok(cx.constant(shape.name, &levels.collect::<Option<Vec<_>>>().ok_or_else(|| self.misfit())?))
    }

    /// The goal for a minor premise, with its own variables and then the reverted hypotheses introduced.
    fn minor(
        &self,
        context: &[Expr<'a>],
        statement: Expr<'a>,
        num_reverted: usize,
        names: &mut impl Iterator<Item = Name>,
    ) -> Result<'a, Goal<'a>> {
        let cx = self.cx;
        let mut goal = cx.fresh_goal(context, statement);
        for _ in 0..statement.arity() {
            let binder = goal.ty.as_pi().ok_or_else(|| self.misfit())?;
            let name = unused_name(goal, names.next().unwrap_or(binder.name));
            let domain = cx.head_beta(binder.domain);
            introduce(cx, &mut goal, Binder { name, domain, info: BinderInfo::Explicit, ..binder });
        }
        goal.ty = cx.head_beta(goal.ty);
        for _ in 0..num_reverted {
            introduce_unused(cx, &mut goal, None)?;
        }
        Ok(goal)
    }

    fn misfit(&self) -> Error<'a> {
        Error::new(format!("'{}' does not fit a major premise of type ", self.shape.name)).quote(self.ty)
    }
}
