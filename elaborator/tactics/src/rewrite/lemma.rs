//! The rewrite step that uses an equation: find an instance of one side, and transport along it.

use elab_core::{Error, ErrorKind, Location, Occurrences, Pre, Repetition, Result, known, limits, option};
use elab_kernel::{ByAddress, Expr, ExprKind, Local, Name, name};
use elab_solver::{Constraint, Cx, Goal, Unfold};
use rustc_hash::FxHashSet;

use super::occurrences::{abstract_term, replace_term};
use super::pattern::Pattern;
use super::{Matching, Place, Rewriter};
use crate::apply::fresh_argument;
use crate::goal::{Dependencies, with_context};
use crate::state::{Holes, elaborate_in};
use crate::terms::{Equality, is_hott, level_of};
use crate::typing::check_abstraction;

pub struct Step<'p> {
    pub lemma: &'p Pre,
    pub pattern: Option<&'p Pre>,
    pub reversed: bool,
    pub repetition: Repetition,
    pub location: &'p Location,
}

/// The lemma with holes for all its arguments. It serves every candidate, since a failed one assigns nothing.
struct Rule<'a> {
    proof: Expr<'a>,
    statement: Expr<'a>,
    constraints: Vec<Constraint<'a>>,
    /// The holes that were added to the written lemma, with the names of their parameters.
    arguments: Vec<(Name, Expr<'a>)>,
}

/// One pass of a step over its location, with its repetitions.
struct Search<'s, 'r, 'a> {
    step: &'s Step<'s>,
    /// Whether the lemma's statement is simplified as by `esimp`, which the second pass does.
    is_simplified: bool,
    finder: Finder<'r, 'a>,
    /// Hypotheses that the lemma mentions, which it must not rewrite.
    used: Vec<Expr<'a>>,
    rule: Option<Rule<'a>>,
    near_miss: Option<NearMiss<'a>>,
}

/// Why a subterm that matched the pattern did not fit the lemma.
enum NearMiss<'a> {
    Side {
        side: Expr<'a>,
        subterm: Expr<'a>,
    },
    /// The side fits, and something else is wrong.
    Beyond(Error<'a>),
}

enum Finder<'r, 'a> {
    Head(Expr<'a>),
    Pattern(Box<Pattern<'r, 'a>>),
}

/// A proof of `subterm = replacement`, or of its mirror image if the step is reversed.
struct Instance<'a> {
    subterm: Expr<'a>,
    replacement: Expr<'a>,
    proof: Expr<'a>,
    stated: Equality<'a>,
}

impl<'a> Rule<'a> {
    fn left_open(&self, cx: &Cx<'a>, hole: Expr<'a>, subterm: Expr<'a>) -> Error<'a> {
        let added = self.arguments.iter().find(|(_, argument)| argument.head() == hole.head());
        let name = added.map(|(name, _)| *name).or_else(|| cx.hole_name(hole.head().as_meta()?.id));
        let ty = cx.instantiate_all(cx.infer(hole).unwrap_or(hole));
        // The premise of an implication has a name that the user never wrote.
        let is_mentioned = |e: Expr<'a>| cx.instantiate_metas(e).contains(hole.head());
        let later_types = self.arguments.iter().filter_map(|(_, argument)| cx.infer(*argument).ok());
        let is_premise = added.is_some() && !later_types.chain([self.statement]).any(is_mentioned);
        let error = Error::new("the lemma matches ").quote(subterm);
        match name {
            _ if is_premise => error.words(", but needs an argument of type ").quote(ty),
            Some(name) => error
                .words(format!(", but that leaves its argument '{name}' of type "))
                .quote(ty)
                .words(" open"),
            None => error.words(", but that leaves a hole of type ").quote(ty).words(" open"),
        }
    }
}

impl<'r, 'a> Rewriter<'r, 'a> {
    pub(super) fn rewrite_with(&mut self, step: &Step<'_>) -> Result<'a, ()> {
        let cx = self.cx;
        let (written, constraints) =
            elaborate_in(cx, self.goal, step.pattern.unwrap_or(step.lemma), None, Holes::Allowed)?;
        let mut used = Vec::new();
        written.for_each(|e, _| {
            used.extend(e.is_local().then_some(e));
            e.has_locals() && !e.is_flex()
        });
        if step.pattern.is_some() {
            let lemma = elaborate_in(cx, self.goal, step.lemma, None, Holes::Allowed)?.0;
            used.extend(Some(lemma.head()).filter(|head| head.is_local()));
        }
        let mut rule = match step.pattern {
            None => Some(self.open_rule(written, constraints, step)?),
            Some(_) => None,
        };
        let mut failure = None;
        for is_simplified in [false, true] {
            let side = match step.pattern {
                Some(_) => written,
                None => {
                    let opened = rule.take().map_or_else(|| self.elaborate_rule(step), Ok)?;
                    let equality = self.equation_of(rule.insert(opened), is_simplified)?.1;
                    if step.reversed { equality.rhs } else { equality.lhs }
                }
            };
            let finder = self.finder(side, step)?;
            let mut search = Search {
                step,
                is_simplified,
                finder,
                used: used.clone(),
                rule: rule.take(),
                near_miss: None,
            };
            if self.repeat(&mut search)? {
                return Ok(());
            }
            rule = search.rule;
            failure.get_or_insert_with(|| match search.near_miss {
                None => Error::new("rewriting found no subterm that matches ").quote(side),
                Some(NearMiss::Side { side, subterm }) => Error::new("the lemma's side ")
                    .quote(side)
                    .words(" does not unify with the subterm ")
                    .quote(subterm),
                Some(NearMiss::Beyond(error)) => error,
            });
        }
        failure.map_or(Ok(()), Err)
    }

    fn finder(&self, side: Expr<'a>, step: &Step<'_>) -> Result<'a, Finder<'r, 'a>> {
        if self.matching != Matching::Keyed {
            Ok(Finder::Pattern(Box::new(Pattern::new(self.cx, side, self.matching))))
        } else if step.pattern.is_some() {
            Err(Error::new("'krewrite' takes no pattern"))
        } else if matches!(side.head().kind(), ExprKind::Const(..) | ExprKind::Local(_)) {
            Ok(Finder::Head(side.head()))
        } else {
            Err(Error::new("'krewrite' needs a constant or a variable at the head of ").quote(side))
        }
    }

    /// Whether the step applied as often as it must.
    fn repeat(&mut self, search: &mut Search<'_, 'r, 'a>) -> Result<'a, bool> {
        let (least, most) = match search.step.repetition {
            Repetition::Once => (1, 1),
            Repetition::Exactly(count) => (count, count),
            Repetition::AtMost(count) => (0, count),
            Repetition::ZeroOrMore => (0, u32::MAX),
            Repetition::OneOrMore => (1, u32::MAX),
        };
        let limit = self.cx.options().number(limits::REWRITE_REPETITIONS);
        for done in 0..most {
            if done > 0 && done >= limit {
                let what = format!("the step still applies after {limit} repetitions");
                return Err(Error::new(limits::REWRITE_REPETITIONS.message(what)));
            }
            let location = search.step.location;
            if !self
                .for_each_place(location, |this, place, chosen| this.rewrite_place(search, place, chosen))?
            {
                return Ok(done >= least);
            }
        }
        Ok(true)
    }

    fn elaborate_rule(&self, step: &Step<'_>) -> Result<'a, Rule<'a>> {
        let (lemma, constraints) = elaborate_in(self.cx, self.goal, step.lemma, None, Holes::Allowed)?;
        self.open_rule(lemma, constraints, step)
    }

    fn open_rule(
        &self,
        mut proof: Expr<'a>,
        mut constraints: Vec<Constraint<'a>>,
        step: &Step<'_>,
    ) -> Result<'a, Rule<'a>> {
        let (cx, context) = (self.cx, self.goal.hypotheses());
        let mut statement = cx.infer_with(proof, &mut constraints)?;
        let mut arguments = Vec::new();
        while let Some(binder) = cx.whnf(statement).as_pi() {
            let hole =
                fresh_argument(cx, &context, binder.domain, binder.info, step.lemma.span(), &mut constraints);
            arguments.push((binder.name, hole));
            (proof, statement) = (cx.app(proof, hole), cx.instantiate(binder.body, &[hole]));
        }
        Ok(Rule { proof, statement, constraints, arguments })
    }

    /// The rule as an equation with its proof. An equivalence becomes one by propositional extensionality.
    fn equation_of(&mut self, rule: &Rule<'a>, is_simplified: bool) -> Result<'a, (Expr<'a>, Equality<'a>)> {
        let cx = self.cx;
        let statement = if is_simplified {
            self.simplifier.simplify(rule.statement)?
        } else {
            cx.head_beta(rule.statement)
        };
        if let Some([lhs, rhs]) = statement.match_app(*known::IFF).filter(|_| !is_hott(cx)) {
            let proof = cx.const_app(cx.get(*known::PROPEXT)?.name(), &[], &[lhs, rhs, rule.proof]);
            let level = cx.level_succ(elab_kernel::Level::ZERO);
            return Ok((proof, Equality { level, ty: cx.prop(), lhs, rhs }));
        }
        let equality = Equality::of(statement);
        Ok((
            rule.proof,
            equality.ok_or_else(|| Error::new("rewriting needs an equation, not ").quote(statement))?,
        ))
    }

    fn rewrite_place(
        &mut self,
        search: &mut Search<'_, 'r, 'a>,
        place: Place<'a>,
        chosen: &Occurrences,
    ) -> Result<'a, bool> {
        let cx = self.cx;
        if matches!(place, Place::Hypothesis(hypothesis) if search.used.contains(&hypothesis)) {
            return Ok(false);
        }
        let mut statement = self.statement(place);
        if cx.options().flag(option::REWRITER_BETA_ETA) {
            statement = beta_eta_normalize(cx, statement);
        }
        let Some(instance) = self.find_instance(search, statement)? else { return Ok(false) };
        let Instance { subterm, replacement, proof, stated } = instance;
        let forward = Equality::between(cx, subterm, replacement)?;
        let variable = cx.explicit_local(name!("x"), forward.ty);
        let (Some(general), Some(rewritten)) = (
            abstract_term(cx, statement, subterm, variable, chosen),
            replace_term(cx, statement, subterm, replacement, chosen),
        ) else {
            return match place {
                Place::Target => Err(Error::new("'at' chooses none of the occurrences of ").quote(subterm)),
                Place::Hypothesis(_) => Ok(false),
            };
        };
        if let Place::Hypothesis(hypothesis) = place
            && !self.move_after(hypothesis, replacement)
        {
            return Ok(false);
        }
        check_abstraction(cx, general, variable)?;
        // A hypothesis is carried forward to its new statement, and a proof of the new target back.
        let is_target = matches!(place, Place::Target);
        let equality = if is_target { forward.flipped() } else { forward };
        let path = if is_target == search.step.reversed { proof } else { stated.symm(cx, proof) };
        let (level, motive) = (level_of(cx, statement)?, equality.motive(cx, variable, general));
        let transport = |value| equality.rec(cx, level, motive, value, path);
        self.goal = match place {
            Place::Hypothesis(old) => replace_hypothesis(cx, self.goal, old, rewritten, transport(old))?,
            Place::Target => {
                let next = cx.fresh_goal(&self.goal.hypotheses(), rewritten);
                cx.assign(self.goal.meta, transport(next.meta));
                next
            }
        };
        Ok(true)
    }

    /// The first subterm that fits the lemma: outermost first, from left to right, and the type of a
    /// free variable right after the variable.
    fn find_instance(
        &mut self,
        search: &mut Search<'_, 'r, 'a>,
        statement: Expr<'a>,
    ) -> Result<'a, Option<Instance<'a>>> {
        let (mut pending, mut seen) = (vec![statement], FxHashSet::default());
        while let Some(e) = pending.pop() {
            if !seen.insert(ByAddress(e)) {
                continue;
            }
            let is_candidate = !e.has_loose_vars()
                && match &mut search.finder {
                    Finder::Pattern(pattern) => pattern.matches(e),
                    Finder::Head(key) => {
                        e.head() == *key || (key.head_name().is_some() && key.head_name() == e.head_name())
                    }
                };
            if is_candidate {
                let rule = search.rule.take().map_or_else(|| self.elaborate_rule(search.step), Ok)?;
                let checkpoint = self.cx.checkpoint();
                let miss = match self.instantiate_rule(search, &rule, e)? {
                    Ok(instance) => return Ok(Some(instance)),
                    Err(miss) => miss,
                };
                self.cx.rollback(checkpoint);
                search.rule = Some(rule);
                // The first miss is reported, unless a later one came further.
                search
                    .near_miss
                    .take_if(|it| matches!((it, &miss), (NearMiss::Side { .. }, NearMiss::Beyond(_))));
                search.near_miss.get_or_insert(miss);
            }
            match e.kind() {
                ExprKind::App(function, argument) => pending.extend([argument, function]),
                ExprKind::Lambda(binder) | ExprKind::Pi(binder) => {
                    pending.extend([binder.body, binder.domain])
                }
                ExprKind::Local(Local { ty: inner, .. }) | ExprKind::Marked(_, inner) => pending.push(inner),
                _ => {}
            }
        }
        Ok(None)
    }

    fn instantiate_rule(
        &mut self,
        search: &Search<'_, 'r, 'a>,
        rule: &Rule<'a>,
        subterm: Expr<'a>,
    ) -> Result<'a, std::result::Result<Instance<'a>, NearMiss<'a>>> {
        let (cx, reversed) = (self.cx, search.step.reversed);
        let (proof, equality) = self.equation_of(rule, search.is_simplified)?;
        let policy = self.policies.for_unifying(cx, self.matching);
        let side = if reversed { equality.rhs } else { equality.lhs };
        // The solver takes them in this order, which decides what a stuck projection is unified with.
        let (mut of_types, mut of_terms) = (Vec::new(), Vec::new());
        let fits = cx.simp(policy, subterm, side, &mut of_terms)
            && match (cx.infer_with(subterm, &mut of_types), cx.infer_with(side, &mut of_types)) {
                (Ok(actual), Ok(expected)) => cx.simp(policy, actual, expected, &mut of_types),
                _ => false,
            };
        match fits.then(|| self.settle([rule.constraints.clone(), of_types, of_terms].concat())) {
            Some(Ok(())) => {}
            // Only the lemma's own constraints, such as its instances, have a place.
            Some(Err(error)) if error.span().is_some() || !error.is_recoverable() => {
                return Ok(Err(NearMiss::Beyond(error.of_kind(ErrorKind::Failure))));
            }
            _ => return Ok(Err(NearMiss::Side { side, subterm })),
        }
        let (proof, statement) = (cx.instantiate_all(proof), cx.instantiate_all(equality.statement(cx)));
        let open =
            [statement, proof].into_iter().find_map(|it| it.find(Expr::has_direct_expr_meta, Expr::is_flex));
        Ok(match (open, Equality::of(statement)) {
            (None, Some(stated)) => Ok(Instance {
                subterm,
                replacement: if reversed { stated.lhs } else { stated.rhs },
                proof,
                stated,
            }),
            (Some(hole), _) => Err(NearMiss::Beyond(rule.left_open(cx, hole, subterm))),
            (None, None) => Err(NearMiss::Side { side, subterm }),
        })
    }

    /// Moves `hypothesis`, with what depends on it, behind the variables of `term`. False if they depend on it.
    fn move_after(&mut self, hypothesis: Expr<'a>, term: Expr<'a>) -> bool {
        let (context, mut needed) = (self.goal.hypotheses(), Vec::new());
        term.collect_locals(&mut needed);
        let end = context.iter().rposition(|other| needed.contains(other)).map_or(0, |last| last + 1);
        if !context[..end].contains(&hypothesis) {
            return true;
        }
        let Dependencies { independent, dependent } = Dependencies::split(&context[..end], &[hypothesis]);
        let is_possible = !needed.contains(&hypothesis);
        if is_possible {
            let reordered = [independent.as_slice(), &[hypothesis], &dependent, &context[end..]].concat();
            self.goal = with_context(self.cx, self.goal, &reordered);
        }
        is_possible
    }
}

/// Solves `goal` by one in which `old` has the type `ty`, of which `value` is a proof.
fn replace_hypothesis<'a>(
    cx: &Cx<'a>,
    goal: Goal<'a>,
    old: Expr<'a>,
    ty: Expr<'a>,
    value: Expr<'a>,
) -> Result<'a, Goal<'a>> {
    let (mut context, mut arguments) = (goal.hypotheses(), goal.hypotheses());
    let (mut replaced, mut replacements) = (Vec::new(), Vec::new());
    for (hypothesis, argument) in context.iter_mut().zip(&mut arguments) {
        let local = hypothesis.local();
        let new_type =
            if *hypothesis == old { ty } else { cx.replace_locals(local.ty, &replaced, &replacements) };
        if *hypothesis == old {
            *argument = value;
        } else if new_type.same(local.ty) {
            continue;
        } else if !cx.simp(
            Unfold::All,
            local.ty,
            cx.replace_locals(local.ty, &[old], &[value]),
            &mut Vec::new(),
        ) {
            return Err(Error::new(format!(
                "'{}' depends on the rewritten '{}'",
                local.name,
                old.local().name
            )));
        }
        replaced.push(*hypothesis);
        *hypothesis = cx.fresh_local(local.name, new_type, local.info);
        replacements.push(*hypothesis);
    }
    let next = cx.fresh_goal(&context, cx.replace_locals(goal.ty, &replaced, &replacements));
    cx.assign(goal.meta, cx.apps(next.meta.head(), &arguments));
    Ok(next)
}

fn beta_eta_normalize<'a>(cx: &Cx<'a>, e: Expr<'a>) -> Expr<'a> {
    cx.eta_normalize(cx.beta_normalize(e))
}
