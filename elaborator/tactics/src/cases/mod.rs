//! Case analysis on a hypothesis of an inductive family, for `cases` and the equation compiler.
//!
//! Indices that are not distinct variables become equations, which [`unify`] then solves.

mod unify;

pub(crate) use unify::make_homogeneous;

use elab_core::{Error, Result, known};
use elab_kernel::{Binder, Expr, Local, Name, name};
use elab_solver::{Cx, Goal, Unfold};

use crate::goal::{
    Dependencies, depends_on, introduce, introduce_unused, leading_binder, mentions_any, needed_by,
    numbered_name, unused_name, with_context, without,
};
use crate::terms::{Equality, InductiveApplication, is_hott, is_prop_level, level_of};

/// What remains to be proved for one constructor.
pub struct Case<'a> {
    pub goal: Goal<'a>,
    pub constructor: Name,
    /// The constructor's arguments after the parameters: hypotheses of `goal`, or the terms that
    /// the indices forced them to be.
    pub fields: Vec<Expr<'a>>,
    /// The variables that were solved or introduced anew, with what replaced them, in order.
    replacements: Vec<(Expr<'a>, Expr<'a>)>,
}

/// Whether a variable that an index equation solves stays in the context.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum SolvedVariables {
    Keep,
    Clear,
}

impl<'a> Case<'a> {
    /// What a hypothesis of the original goal is now. One that a non-variable solved is unchanged.
    pub fn renamed(&self, hypothesis: Expr<'a>) -> Expr<'a> {
        let renamings = self.replacements.iter().filter(|(_, new)| new.is_local());
        renamings.fold(hypothesis, |current, &(old, new)| if current == old { new } else { current })
    }

    /// Moves a term from the original context to this one. The types of its other variables stay.
    pub fn carry(&self, cx: &Cx<'a>, term: Expr<'a>) -> Expr<'a> {
        self.replacements.iter().fold(term, |term, &(old, new)| cx.replace_locals(term, &[old], &[new]))
    }

    fn record(&mut self, old: Expr<'a>, new: Expr<'a>) {
        self.fields.iter_mut().filter(|field| **field == old).for_each(|field| *field = new);
        self.replacements.push((old, new));
    }
}

/// Assigns `goal` by cases on its hypothesis `major`, and gives the cases that the indices allow, in the
/// order of the constructors. `names` are for the fields. After a failure the caller must roll back.
pub fn analyze_cases<'a>(
    cx: &Cx<'a>,
    goal: Goal<'a>,
    major: Expr<'a>,
    names: &[Name],
    solved: SolvedVariables,
) -> Result<'a, Vec<Case<'a>>> {
    let ty = cx.whnf(cx.instantiate_metas(major.local().ty));
    let Some(family) = InductiveApplication::of(cx, ty) else {
        return Err(
            Error::new("case analysis needs a value of an inductive type, but this one has type ").quote(ty)
        );
    };
    let is_dependent = cx.get(family.name.child("rec"))?.as_recursor().is_some_and(|rec| rec.is_dependent);
    let analysis = Analysis { cx, goal, major, family, is_dependent, names };
    if analysis.has_independent_indices() {
        return analysis.split_directly();
    }
    let mut cases = Vec::new();
    let (candidates, num_equations) = analysis.split_with_equations()?;
    for candidate in candidates {
        let Some(mut case) = unify::solve_equations(cx, candidate, num_equations, solved)? else { continue };
        case.goal = clear_leftovers(cx, case.goal, case.renamed(major), ty);
        cases.push(case);
    }
    Ok(cases)
}

struct Analysis<'r, 'a> {
    cx: &'r Cx<'a>,
    goal: Goal<'a>,
    major: Expr<'a>,
    family: InductiveApplication<'a>,
    /// Whether the motive takes the major premise.
    is_dependent: bool,
    names: &'r [Name],
}

impl<'a> Analysis<'_, 'a> {
    /// Whether the indices are distinct variables that no other hypothesis needs.
    fn has_independent_indices(&self) -> bool {
        let (arguments, indices) = (&self.family.arguments, self.family.indices());
        let is_new_variable =
            |at: usize| arguments[at].is_local() && !arguments[..at].contains(&arguments[at]);
        let is_bystander = |other: &Expr<'a>| *other != self.major && !indices.contains(other);
        let needs_index = |other: Expr<'a>| {
            mentions_any(other.local().ty, indices) || other.local().ty.contains(self.major)
        };
        indices.is_empty()
            || ((self.family.info.num_params..arguments.len()).all(is_new_variable)
                && (self.is_dependent || !depends_on(self.goal.ty, self.major))
                && !self.goal.hypotheses().into_iter().filter(is_bystander).any(needs_index))
    }

    fn split_directly(&self) -> Result<'a, Vec<Case<'a>>> {
        let Analysis { cx, goal, major, .. } = *self;
        let Dependencies { independent: mut context, dependent } =
            Dependencies::split(&goal.hypotheses(), &[major]);
        let target = cx.pi_over(&dependent, goal.ty);
        if !self.is_dependent && target.contains(major) {
            // The cases still mention the proof, so it stays, under a name that cannot clash.
            context.push(cx.local(Local { name: name!("_major"), ..major.local() }));
        }
        let (proof, mut cases) = self.split(&context, self.family.indices(), major, target)?;
        cx.assign(goal.meta, cx.apps(proof, &dependent));
        for case in &mut cases {
            for &old in &dependent {
                let Local { name, info, .. } = old.local();
                let binder =
                    Binder { name: unused_name(case.goal, name), info, ..leading_binder(case.goal)? };
                let new = introduce(cx, &mut case.goal, binder);
                case.record(old, new);
            }
        }
        Ok(cases)
    }

    /// Generalizes the indices and the major premise. Each case starts with this many equations about them.
    fn split_with_equations(&self) -> Result<'a, (Vec<Case<'a>>, usize)> {
        let Analysis { cx, goal, major, ref family, .. } = *self;
        let mut general_type = cx.const_app(family.name, family.levels, family.parameters());
        let (mut variables, mut number) = (Vec::new(), 1);
        for _ in family.indices() {
            let former = Goal { ty: cx.whnf(cx.infer(general_type)?), ..goal };
            let name = numbered_name(goal, name!("t"), &mut number);
            let variable = cx.explicit_local(name, leading_binder(former)?.domain);
            general_type = cx.app(general_type, variable);
            variables.push(variable);
        }
        let Local { name, info, .. } = major.local();
        let general_major = cx.fresh_local(unused_name(goal, name), general_type, info);
        let (mut values, mut unknowns) = (family.indices().to_vec(), variables.clone());
        if self.is_dependent {
            values.push(major);
            unknowns.push(general_major);
        }
        let (equations, proofs) = if is_hott(cx) {
            let reflexivity = |&value| Ok(Equality::reduced_between(cx, value, value)?.refl(cx));
            (
                cx.transported_equations(&values, &unknowns)?,
                values.iter().map(reflexivity).collect::<Result<'a, _>>()?,
            )
        } else {
            heterogeneous_equations(cx, goal, &values, &unknowns)?
        };
        let target = cx.pi_over(&equations, goal.ty);
        let (proof, cases) = self.split(&goal.hypotheses(), &variables, general_major, target)?;
        cx.assign(goal.meta, cx.apps(proof, &proofs));
        Ok((cases, equations.len()))
    }

    /// Applies `cases_on` with the motive `λ indices major, target`, and introduces the fields.
    fn split(
        &self,
        context: &[Expr<'a>],
        indices: &[Expr<'a>],
        major: Expr<'a>,
        target: Expr<'a>,
    ) -> Result<'a, (Expr<'a>, Vec<Case<'a>>)> {
        let Analysis { cx, ref family, .. } = *self;
        let cases_on = cx.get(family.name.child("cases_on"))?;
        let mut levels = family.levels.to_vec();
        let level = level_of(cx, target)?;
        if cases_on.level_params().len() > levels.len() {
            levels.insert(0, level);
        } else if !is_prop_level(cx, level) {
            return Err(Error::new(format!("'{}' can be eliminated only into propositions", family.name)));
        }
        let abstracted = [indices, self.is_dependent.then_some(major).as_slice()].concat();
        let motive = cx.lambda_over(&abstracted, target);
        let arguments = [family.parameters(), &[motive], family.indices(), &[self.major]].concat();
        let mut proof = cx.const_app(cases_on.name(), &levels, &arguments);
        let mut minors = cx.infer(proof)?;
        let (mut cases, mut names) = (Vec::new(), self.names.iter().copied());
        for &constructor in &family.info.constructors {
            let minor = leading_binder(Goal { ty: minors, ..self.goal })?;
            let mut goal = cx.fresh_goal(context, minor.domain);
            proof = cx.app(proof, goal.meta);
            minors = minor.body;
            let num_fields = cx.get(constructor)?.as_constructor().map_or(0, |it| it.num_fields);
            let fields = (0..num_fields).map(|_| introduce_unused(cx, &mut goal, names.next()));
            let fields = fields.collect::<Result<'a, _>>()?;
            goal.ty = cx.head_beta(goal.ty);
            cases.push(Case { goal, constructor, fields, replacements: Vec::new() });
        }
        Ok((proof, cases))
    }
}

/// Variables for equations, and the proofs by reflexivity that fit when each unknown is its value.
type Equations<'a> = (Vec<Expr<'a>>, Vec<Expr<'a>>);

/// `value = unknown` for each pair, or `value == unknown` where the types differ.
fn heterogeneous_equations<'a>(
    cx: &Cx<'a>,
    goal: Goal<'a>,
    values: &[Expr<'a>],
    unknowns: &[Expr<'a>],
) -> Result<'a, Equations<'a>> {
    let (mut equations, mut proofs, mut number) = (Vec::new(), Vec::new(), 1);
    for (&value, &unknown) in values.iter().zip(unknowns) {
        let equality @ Equality { level, ty, .. } = Equality::between(cx, value, unknown)?;
        let (statement, proof) = if cx.is_def_eq(Unfold::Semireducible, ty, unknown.local().ty) {
            (equality.statement(cx), equality.refl(cx))
        } else {
            let heq = cx.get(*known::HEQ)?.name();
            let statement = cx.const_app(heq, &[level], &[ty, value, unknown.local().ty, unknown]);
            (statement, cx.const_app(*known::HEQ_REFL, &[level], &[ty, value]))
        };
        equations.push(cx.explicit_local(numbered_name(goal, name!("H"), &mut number), statement));
        proofs.push(proof);
    }
    Ok((equations, proofs))
}

/// Drops the major premise, the variable that it equated, and in HoTT mode loops `a = a`, if unused.
fn clear_leftovers<'a>(cx: &Cx<'a>, goal: Goal<'a>, major: Expr<'a>, major_type: Expr<'a>) -> Goal<'a> {
    let is_loop = |other: &Expr<'a>| Equality::of(other.local().ty).is_some_and(|it| it.lhs == it.rhs);
    let hypotheses = goal.hypotheses();
    let candidates = [major]
        .into_iter()
        .chain(Equality::of(major_type).map(|equality| equality.lhs))
        .chain(hypotheses.iter().copied().filter(|other| is_hott(cx) && is_loop(other)));
    let mut remaining = goal;
    for candidate in candidates.filter(|candidate| hypotheses.contains(candidate)) {
        if !goal.ty.contains(candidate) && needed_by(remaining, candidate).is_none() {
            remaining.meta = cx.apps(goal.meta.head(), &without(remaining, &[candidate]));
        }
    }
    if remaining.meta.same(goal.meta) { goal } else { with_context(cx, goal, &remaining.hypotheses()) }
}
