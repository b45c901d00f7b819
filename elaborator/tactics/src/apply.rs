//! Backward reasoning: `apply`, and the tactics that apply a constructor or a property of a relation.

use elab_core::{ArgMode, Error, Pre, Result, Span, Table, option, payload};
use elab_kernel::{Args, BinderInfo, Expr, Name};
use elab_solver::{Constraint, Cx, Goal, Solver, SolverConfig, Unfold};

use crate::arity::full_arity;
use crate::state::{Holes, Next, State, attempt, elaborate_in, first_result};
use crate::terms::InductiveApplication;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Style {
    /// An argument that another argument's type mentions is left to unification.
    Apply,
    /// `fapply`: every argument that stays unknown becomes a goal.
    AllSubgoals,
    /// `eapply`: all arguments are supplied, even if the target is a function type.
    AllArguments,
}

/// Where an applied term comes from. An error names it only if the user wrote it.
#[derive(Clone, Copy)]
enum Source {
    Written,
    Constructor,
    Reflexivity,
    /// The lemma with this attribute.
    Property(&'static str),
}

struct Function<'a> {
    term: Expr<'a>,
    constraints: Vec<Constraint<'a>>,
    span: Span,
    source: Source,
}

impl<'a> Function<'a> {
    fn constructor(term: Expr<'a>) -> Self {
        Function { term, constraints: Vec::new(), span: Span::default(), source: Source::Constructor }
    }
}

impl Source {
    fn misfit<'a>(self, function: Expr<'a>, conclusion: Expr<'a>, target: Expr<'a>) -> Error<'a> {
        match self {
            Source::Written => Error::new("type mismatch: the result of applying ").quote(function),
            Source::Constructor => {
                Error::new("type mismatch: the result of the constructor ").quote(function.head())
            }
            Source::Property(attribute) => {
                Error::new(format!("type mismatch: the result of the {attribute} lemma"))
            }
            Source::Reflexivity => {
                return Error::new("the two sides of the target are not the same by definition");
            }
        }
        .mismatch(conclusion, target)
    }
}

pub fn apply<'a>(
    cx: &Cx<'a>,
    state: &State<'a>,
    term: &Pre,
    style: Style,
    next: Next<'_, 'a>,
) -> Result<'a, ()> {
    apply_as(cx, state, term, style, Source::Written, next)
}

fn apply_as<'a>(
    cx: &Cx<'a>,
    state: &State<'a>,
    term: &Pre,
    style: Style,
    source: Source,
    next: Next<'_, 'a>,
) -> Result<'a, ()> {
    let (function, mut constraints) = elaborate_in(cx, state.main()?, term, None, Holes::Allowed)?;
    constraints.extend_from_slice(&state.postponed);
    apply_term(cx, state, Function { term: function, constraints, span: term.span(), source }, style, next)
}

/// Applies the constructor at `position`, which counts from one, or else each in turn.
pub fn constructor<'a>(
    cx: &Cx<'a>,
    state: &State<'a>,
    position: Option<usize>,
    style: Style,
    next: Next<'_, 'a>,
) -> Result<'a, ()> {
    let family = target_family(cx, state)?;
    let all = family.info.constructors.as_slice();
    let chosen = match position {
        None => all,
        Some(position) => position
            .checked_sub(1)
            .and_then(|at| all.get(at..=at))
            .ok_or_else(|| Error::new(format!("'{}' has no constructor number {position}", family.name)))?,
    };
    let (checkpoint, mut first_error) = (cx.checkpoint(), None);
    for &name in chosen {
        let function = cx.const_app(name, family.levels, family.parameters());
        match apply_term(cx, state, Function::constructor(function), style, next) {
            Err(error) if error.is_recoverable() => first_error.get_or_insert(cx.instantiate_error(error)),
            result => return result,
        };
        cx.rollback(checkpoint);
    }
    Err(first_error.unwrap_or_else(|| Error::new(format!("'{}' has no constructors", family.name))))
}

/// Applies constructor `index` of a type that must have `count`, to `first_field` if that is given.
pub fn constructor_among<'a>(
    cx: &Cx<'a>,
    state: &State<'a>,
    (index, count): (usize, usize),
    first_field: Option<&Pre>,
    next: Next<'_, 'a>,
) -> Result<'a, ()> {
    let family = target_family(cx, state)?;
    let (name, found) = (family.name, family.info.constructors.len());
    if found != count {
        return Err(Error::new(format!(
            "the number of constructors must be {count} for this tactic, but '{name}' has {found}"
        )));
    }
    let mut function = cx.const_app(family.info.constructors[index], family.levels, family.parameters());
    let mut state = state.clone();
    if let Some(field) = first_field {
        let binder = cx.infer(function)?.as_pi();
        let binder =
            binder.ok_or_else(|| Error::new(format!("the constructor of '{name}' takes no argument")))?;
        function = cx.app(function, state.elaborate(cx, field, Some(binder.domain), Holes::Forbidden)?);
    }
    apply_term(cx, &state, Function::constructor(function), Style::Apply, next)
}

pub fn reflexivity<'a>(cx: &Cx<'a>, state: &State<'a>, span: Span, next: Next<'_, 'a>) -> Result<'a, ()> {
    let lemma = Pre::constant(property(cx, state, Table::Refl, "[refl]")?, span);
    apply_as(cx, state, &lemma, Style::Apply, Source::Reflexivity, next)
}

pub fn symmetry<'a>(cx: &Cx<'a>, state: &State<'a>, span: Span, next: Next<'_, 'a>) -> Result<'a, ()> {
    let lemma = Pre::constant(property(cx, state, Table::Symm, "[symm]")?, span);
    apply_as(cx, state, &lemma, Style::Apply, Source::Property("[symm]"), next)
}

pub fn transitivity<'a>(cx: &Cx<'a>, state: &State<'a>, middle: &Pre, next: Next<'_, 'a>) -> Result<'a, ()> {
    let (relation, span) = (relation(cx, state)?, middle.span());
    let lemmas = cx.env.rows(Table::Trans, relation);
    let mut lemmas = lemmas.iter().filter_map(|row| Some((row.name, row.get::<payload::Transitivity>()?)));
    let lemma = lemmas.find(|(_, shape)| shape.second == relation);
    let (lemma, shape) = lemma.ok_or_else(|| Error::new(format!("'{relation}' has no [trans] lemma")))?;
    // The middle term is followed by the right end and the two proofs.
    let holes = (4..shape.arity).map(|_| Pre::hole(span));
    let term = Pre::constant(lemma, span).with_args(ArgMode::Explicit).apps(holes).app(middle.clone());
    apply_as(cx, state, &term, Style::Apply, Source::Property("[trans]"), next)
}

/// Closes the main goal by reflexivity, if there is one and that works.
pub fn try_reflexivity<'a>(cx: &Cx<'a>, state: &mut State<'a>, span: Span) -> Result<'a, ()> {
    let relation = state.goals.first().and_then(|goal| cx.head_beta(goal.ty).head_name());
    if relation.is_some_and(|relation| cx.env.has(Table::Refl, relation)) {
        attempt(cx, state, |state| {
            *state = first_result(|next| reflexivity(cx, state, span, next))?;
            Ok(())
        })?;
    }
    Ok(())
}

/// Gives `function` a new hole for the argument that its type, `Π` with this domain, takes next.
pub fn fresh_argument<'a>(
    cx: &Cx<'a>,
    context: &[Expr<'a>],
    domain: Expr<'a>,
    info: BinderInfo,
    span: Span,
    constraints: &mut Vec<Constraint<'a>>,
) -> Expr<'a> {
    if info != BinderInfo::Instance {
        return cx.fresh_meta(context, Some(domain));
    }
    let (hole, resolution) = cx.fresh_instance_meta(context, Some(domain), false, span);
    constraints.push(resolution);
    hole
}

/// One result for each way to unify the target with a conclusion of `function`.
fn apply_term<'a>(
    cx: &Cx<'a>,
    state: &State<'a>,
    Function { term: function, mut constraints, span, source }: Function<'a>,
    style: Style,
    next: Next<'_, 'a>,
) -> Result<'a, ()> {
    let (goal, options) = (state.main()?, cx.options());
    let (context, resolves_instances) = (goal.hypotheses(), options.flag(option::APPLY_CLASS_INSTANCE));
    let mut ty = cx.infer_with(function, &mut constraints)?;
    let mut count = full_arity(cx, ty);
    if count > 0 && style != Style::AllArguments {
        count = count.saturating_sub(full_arity(cx, goal.ty));
    }
    let (mut proof, mut arguments) = (function, Vec::with_capacity(count));
    // The loose variables of `ty` stand for these.
    let mut pending = Args::new();
    while arguments.len() < count {
        if ty.as_pi().is_none() {
            ty = cx.instantiate(ty, &std::mem::take(&mut pending));
        }
        let Some(binder) = cx.whnf(ty).as_pi() else { break };
        let domain = cx.head_beta(cx.instantiate(binder.domain, &pending));
        let info = if resolves_instances { binder.info } else { BinderInfo::Explicit };
        let meta = fresh_argument(cx, &context, domain, info, span, &mut constraints);
        (proof, ty) = (cx.app(proof, meta), binder.body);
        pending.push(meta);
        arguments.push(Goal { meta, ty: domain });
    }
    let ty = cx.instantiate(ty, &pending);
    let mismatch = || source.misfit(function, ty, goal.ty);
    if !cx.simp(Unfold::Semireducible, goal.ty, ty, &mut constraints) {
        return Err(mismatch());
    }
    let (mut solver, mut first_error) = (Solver::new(cx, constraints, SolverConfig::new(&options)), None);
    loop {
        let postponed = match solver.next_solution() {
            Ok(postponed) => postponed,
            Err(error) => {
                // An error without a place is about this very mismatch. One with a place is about a part of the
                // term, such as an instance.
                let is_news = error.span().is_some() || !error.is_recoverable();
                let own = || if is_news { error } else { mismatch() };
                return Err(first_error.unwrap_or_else(own));
            }
        };
        cx.assign(goal.meta, cx.instantiate_metas(proof));
        let mut result = State { goals: state.goals.clone(), postponed };
        result.replace_main(cx, subgoals(cx, &arguments, style));
        match next(result) {
            Err(error) if error.is_recoverable() => first_error.get_or_insert(error),
            result => return result,
        };
    }
}

fn subgoals<'a>(cx: &Cx<'a>, arguments: &[Goal<'a>], style: Style) -> Vec<Goal<'a>> {
    // From the last to the first: the types of the open arguments, and of all those that they mention.
    let (mut needed_types, mut goals): (Vec<Expr<'a>>, _) = (Vec::new(), Vec::new());
    for argument in arguments.iter().rev() {
        let hole = argument.meta.head();
        let mentions_hole = |ty: &Expr<'a>| ty.find(Expr::has_direct_expr_meta, |e| e == hole).is_some();
        let is_needed = style != Style::AllSubgoals && needed_types.iter().any(mentions_hole);
        let is_open = !cx.is_assigned(argument.meta);
        if is_open || is_needed {
            needed_types.push(argument.ty);
        }
        if is_open && !is_needed {
            goals.push(Goal { meta: argument.meta, ty: cx.instantiate_all(argument.ty) });
        }
    }
    goals.reverse();
    goals
}

fn target_family<'a>(cx: &Cx<'a>, state: &State<'a>) -> Result<'a, InductiveApplication<'a>> {
    let target = state.main()?.ty;
    InductiveApplication::of(cx, cx.whnf(target))
        .or_else(|| InductiveApplication::of(cx, cx.whnf(cx.instantiate_metas(target))))
        .ok_or_else(|| Error::new("the target is not an inductive type"))
}

fn relation<'a>(cx: &Cx<'a>, state: &State<'a>) -> Result<'a, Name> {
    cx.head_beta(state.main()?.ty).head_name().ok_or_else(|| Error::new("the target is not a relation"))
}

fn property<'a>(cx: &Cx<'a>, state: &State<'a>, table: Table, attribute: &str) -> Result<'a, Name> {
    let relation = relation(cx, state)?;
    let row = cx.env.row(table, relation);
    row.map(|row| row.name).ok_or_else(|| Error::new(format!("'{relation}' has no {attribute} lemma")))
}
