//! Goals and their contexts: finding and naming hypotheses, and what depends on what.

use elab_core::{Error, Result};
use elab_kernel::{Binder, BinderInfo, Expr, Local, Name};
use elab_solver::{Cx, Goal};

/// The newest hypothesis with this name.
pub fn find_hypothesis<'a>(cx: &Cx<'a>, goal: Goal<'a>, name: Name) -> Result<'a, Expr<'a>> {
    newest_first(goal).find(|hypothesis| hypothesis.local().name == name).ok_or_else(|| {
        cx.with_hint(
            Error::new(format!("there is no hypothesis named '{name}'")),
            name,
            None,
            &goal.hypotheses(),
        )
    })
}

pub fn newest_first(goal: Goal<'_>) -> impl Iterator<Item = Expr<'_>> {
    std::iter::successors(goal.meta.as_app(), |(rest, _)| rest.as_app()).map(|(_, hypothesis)| hypothesis)
}

/// `wanted`, or else the first of `wanted_1`, `wanted_2`, … that no hypothesis has.
pub fn unused_name(goal: Goal<'_>, wanted: Name) -> Name {
    wanted.first_unused(|name| is_taken(goal, name))
}

/// The first free name from `stem_next` on. `next` moves past it.
pub fn numbered_name(goal: Goal<'_>, stem: Name, next: &mut usize) -> Name {
    loop {
        let candidate = stem.with_index(*next);
        *next += 1;
        if !is_taken(goal, candidate) {
            return candidate;
        }
    }
}

fn is_taken(goal: Goal<'_>, name: Name) -> bool {
    newest_first(goal).any(|hypothesis| hypothesis.local().name == name)
}

/// Moves the variable of `binder`, which the target is or reduces to, into the context.
/// The hole stays the same and takes one more argument, so nothing is assigned.
pub fn introduce<'a>(cx: &Cx<'a>, goal: &mut Goal<'a>, binder: Binder<'a>) -> Expr<'a> {
    let (local, ty) = cx.open(binder);
    *goal = Goal { meta: cx.app(goal.meta, local), ty };
    local
}

/// The target's first binder, without reducing.
pub fn leading_binder<'a>(goal: Goal<'a>) -> Result<'a, Binder<'a>> {
    goal.ty
        .as_pi()
        .ok_or_else(|| Error::new("a function type is expected, but the target is ").quote(goal.ty))
}

/// Introduces the target's first binder as an explicit variable with an unused name, like `wanted` if given.
pub fn introduce_unused<'a>(cx: &Cx<'a>, goal: &mut Goal<'a>, wanted: Option<Name>) -> Result<'a, Expr<'a>> {
    let binder = leading_binder(*goal)?;
    let name = unused_name(*goal, wanted.unwrap_or(binder.name));
    Ok(introduce(cx, goal, Binder { name, info: BinderInfo::Explicit, ..binder }))
}

/// Solves `goal` by a new goal for the same target in another context.
pub fn with_context<'a>(cx: &Cx<'a>, goal: Goal<'a>, context: &[Expr<'a>]) -> Goal<'a> {
    let next = cx.fresh_goal(context, goal.ty);
    cx.assign(goal.meta, next.meta);
    next
}

/// Why `hypothesis` cannot leave the context, if it cannot.
pub fn needed_by<'a>(goal: Goal<'a>, hypothesis: Expr<'a>) -> Option<Expr<'a>> {
    let later = newest_first(goal).take_while(|&other| other != hypothesis);
    later.filter(|other| other.local().ty.contains(hypothesis)).last()
}

pub fn without<'a>(goal: Goal<'a>, removed: &[Expr<'a>]) -> Vec<Expr<'a>> {
    goal.hypotheses().into_iter().filter(|hypothesis| !removed.contains(hypothesis)).collect()
}

pub fn mentions_any<'a>(e: Expr<'a>, locals: &[Expr<'a>]) -> bool {
    let Some(oldest) = locals.iter().map(|local| local.local().id).min() else { return false };
    e.find(|e| e.may_have_local_from(oldest), |e| e.is_local() && locals.contains(&e)).is_some()
}

/// A context, split by whether a hypothesis depends on some roots. The roots are in neither part.
pub struct Dependencies<'a> {
    pub independent: Vec<Expr<'a>>,
    pub dependent: Vec<Expr<'a>>,
}

impl<'a> Dependencies<'a> {
    pub fn split(context: &[Expr<'a>], roots: &[Expr<'a>]) -> Dependencies<'a> {
        let (mut independent, mut tainted) = (Vec::with_capacity(context.len()), roots.to_vec());
        for &hypothesis in context.iter().filter(|hypothesis| !roots.contains(hypothesis)) {
            if mentions_any(hypothesis.local().ty, &tainted) { &mut tainted } else { &mut independent }
                .push(hypothesis);
        }
        Dependencies { independent, dependent: tainted.split_off(roots.len()) }
    }
}

/// Whether `e` mentions `local`, or a variable whose type depends on it.
pub fn depends_on<'a>(e: Expr<'a>, local: Expr<'a>) -> bool {
    let mut locals = Vec::new();
    e.contains(local) || {
        e.collect_locals(&mut locals);
        locals.contains(&local)
    }
}

/// The goal with `changed` in place of the hypothesis of the same number, wherever that occurs.
/// Only its name may differ, or its type up to conversion, so the hole stays the same.
pub fn update_hypothesis<'a>(cx: &Cx<'a>, goal: Goal<'a>, changed: Local<'a>) -> Goal<'a> {
    let (hole, mut hypotheses) = goal.meta.spine();
    let mut updated: Vec<Expr<'a>> = Vec::new();
    let refresh = |e: Expr<'a>, updated: &[Expr<'a>]| {
        let oldest = updated.iter().map(|local| local.local().id).min().unwrap_or(u32::MAX);
        cx.replace(e, |e, _| match e.is_local() {
            _ if !e.may_have_local_from(oldest) => Some(e),
            true => updated.iter().copied().find(|&local| local == e),
            false => None,
        })
    };
    for hypothesis in &mut hypotheses {
        let old = hypothesis.local();
        let new = if old.id == changed.id { changed } else { Local { ty: refresh(old.ty, &updated), ..old } };
        if old.id == changed.id || !new.ty.same(old.ty) {
            *hypothesis = cx.local(new);
            updated.push(*hypothesis);
        }
    }
    Goal { meta: cx.apps(hole, &hypotheses), ty: refresh(goal.ty, &updated) }
}

/// The goal with the present assignment put into its hypotheses and its target.
pub fn instantiate_goal<'a>(cx: &Cx<'a>, goal: Goal<'a>) -> Goal<'a> {
    let (hole, mut terms) = goal.meta.spine();
    if !terms.iter().any(|hypothesis| hypothesis.has_any_meta()) {
        return Goal { ty: cx.instantiate_all(goal.ty), ..goal };
    }
    let count = terms.len();
    terms.push(goal.ty);
    cx.instantiate_each(&mut terms);
    Goal { meta: cx.apps(hole, &terms[..count]), ty: terms[count] }
}
