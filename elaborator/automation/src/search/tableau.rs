//! The one search behind all strategies: saturate a branch, and then try the choices that the plan allows.

use elab_core::{Table, known, option};
use elab_kernel::{Environment, Expr, Name};
use elab_solver::MetaMark;

use super::actions::{Progress, trivial};
use super::branch::{Branch, Hypothesis};
use super::elimination::eliminator_for;
use super::plan::{Plan, Simplify};
use crate::egraph::Instantiator;
use crate::logic::{Fact, as_equation, is_false, negated};
use crate::prover::Prover;

/// How many actions and rule applications one call may try.
const MAX_STEPS: u32 = 100_000;
/// What one instance of a lemma takes from that budget.
const STEPS_PER_INSTANCE: u32 = 2;
/// How many actions may change one branch without a choice.
const MAX_SATURATION_STEPS: u32 = 2_000;

/// One search for a proof, by iterative deepening over its branches.
pub struct Tableau<'p, 'c, 'a> {
    pub(super) prover: &'p mut Prover<'c, 'a>,
    pub(super) plan: Plan,
    steps_left: u32,
}

impl<'p, 'c, 'a> Tableau<'p, 'c, 'a> {
    pub fn new(prover: &'p mut Prover<'c, 'a>, plan: Plan) -> Self {
        Tableau { prover, plan, steps_left: MAX_STEPS }
    }

    /// Searches ever deeper.
    pub fn prove(&mut self, branch: &Branch<'a>) -> Option<Expr<'a>> {
        if self.plan.inducts {
            let rounds = self.prover.options.number(option::BLAST_RECURSION_MAX_ROUNDS);
            return (0..=rounds).find_map(|rounds| self.induct(branch.clone(), rounds));
        }
        if branch.target.has_direct_expr_meta() {
            let by_unification = |depth| self.chain_backward(branch, depth, MetaMark::default());
            if let Some(proof) = (0..3).find_map(by_unification) {
                return Some(proof);
            }
        }
        let has_choices = self.plan.splits || self.plan.chains;
        let max_depth = self.prover.options.number(option::BLAST_MAX_DEPTH);
        (0..=if has_choices { max_depth } else { 0 }).find_map(|depth| self.search(branch.clone(), depth))
    }

    /// Takes a step from the budget, if one is left.
    pub(super) fn spend(&mut self) -> bool {
        self.steps_left = self.steps_left.saturating_sub(1);
        self.steps_left > 0
    }

    /// Proves the branch with at most `depth` nested choices.
    pub(super) fn search(&mut self, mut branch: Branch<'a>, depth: u32) -> Option<Expr<'a>> {
        let scope = self.prover.scope();
        let proof = self
            .saturate(&mut branch)
            .or_else(|| self.both_directions(&branch, depth))
            .or_else(|| self.choose(&mut branch, depth.checked_sub(1)?));
        self.prover.leave(scope);
        Some(branch.conclude(self.prover, proof?))
    }

    /// Searches, or else does induction on some hypothesis, with at most `rounds` nested inductions.
    fn induct(&mut self, mut branch: Branch<'a>, rounds: u32) -> Option<Expr<'a>> {
        let scope = self.prover.scope();
        branch.introduce(self.prover);
        let proof = self.search(branch.subgoal(branch.target), 0).or_else(|| {
            let rounds = rounds.checked_sub(1)?;
            branch.facts().find_map(|major| {
                let eliminator = self.induction_principle(&branch, major)?;
                self.eliminate(&branch, major, eliminator, |this, case| this.induct(case, rounds))
            })
        });
        self.prover.leave(scope);
        Some(branch.conclude(self.prover, proof?))
    }

    fn induction_principle(&self, branch: &Branch<'a>, major: Fact<'a>) -> Option<Name> {
        let (prover, former) = (&*self.prover, major.ty.head_name()?);
        let is_allowed = |option| prover.options.flag(option);
        let has_cases = prover.env.has(Table::UserRecursor, former)
            || prover.env.find(former)?.as_inductive()?.constructors.len() > 1
            || is_allowed(option::BLAST_RECURSION_STRUCTURE);
        let is_wanted = has_cases
            && prover.as_related(major.ty).is_none()
            && (prover.class_of(major.ty).is_none() || is_allowed(option::BLAST_RECURSION_CLASS))
            && (branch.depends_on(major) || prover.is_proposition(major.ty));
        eliminator_for(prover, major.ty).filter(|_| is_wanted)
    }

    fn eliminate(
        &mut self,
        branch: &Branch<'a>,
        major: Fact<'a>,
        eliminator: Name,
        mut solve: impl FnMut(&mut Tableau<'_, 'c, 'a>, Branch<'a>) -> Option<Expr<'a>>,
    ) -> Option<Expr<'a>> {
        let (plan, steps_left) = (self.plan, &mut self.steps_left);
        branch.eliminate(self.prover, major, eliminator, &mut |prover, case| {
            let mut inner = Tableau { prover, plan, steps_left: *steps_left };
            let proof = solve(&mut inner, case);
            *steps_left = inner.steps_left;
            proof
        })
    }

    /// Does all that needs no choice. Gives a proof of the branch's target if that suffices.
    fn saturate(&mut self, branch: &mut Branch<'a>) -> Option<Expr<'a>> {
        for _ in 0..MAX_SATURATION_STEPS {
            self.spend().then_some(())?;
            branch.introduce(self.prover);
            if let Some(proof) =
                trivial(self.prover, branch.target).or_else(|| branch.assumption(self.prover))
            {
                return Some(proof);
            }
            let next =
                if self.plan.goes_backward { branch.pending.pop_back() } else { branch.pending.pop_front() };
            let progress = match next {
                Some(fact) => self.activate(branch, fact),
                None => self.work_on_target(branch)?,
            };
            if let Progress::Closed(proof) = progress {
                return Some(proof);
            }
        }
        None
    }

    fn activate(&mut self, branch: &mut Branch<'a>, fact: Fact<'a>) -> Progress<'a> {
        let (prover, plan) = (&mut *self.prover, self.plan);
        let mut rules = Vec::new();
        if prover.is_proposition(fact.ty) {
            let progress = branch
                .contradiction(prover, fact)
                .or_else(|| {
                    (plan.simplify != Simplify::Nothing).then(|| branch.simplify_hypothesis(prover, fact))?
                })
                .or_else(|| branch.no_confusion(prover, fact))
                .or_else(|| branch.discard(prover, fact))
                .or_else(|| branch.homogenize(prover, fact))
                .or_else(|| plan.closes_congruences.then(|| branch.decompose(prover, fact))?)
                .or_else(|| plan.substitutes.then(|| branch.substitute(prover, fact))?);
            if let Some(progress) = progress {
                return progress;
            }
            if plan.simplify == Simplify::WithHypotheses {
                rules = prover.hypothesis_rules(fact);
            }
            if plan.closes_congruences {
                branch.graph.assume(prover, fact);
            }
        }
        branch.active.push(Hypothesis { fact, rules });
        Progress::Changed
    }

    /// The next thing to do once all hypotheses are active.
    fn work_on_target(&mut self, branch: &mut Branch<'a>) -> Option<Progress<'a>> {
        let (prover, plan) = (&mut *self.prover, self.plan);
        if plan.closes_congruences {
            if let Some(proof) = branch.graph.prove(prover, branch.target) {
                return Some(Progress::Closed(proof));
            }
            if let Some(progress) = branch.discharge_inhabited(prover) {
                return Some(progress);
            }
        }
        if let Some(progress) =
            (plan.simplify != Simplify::Nothing).then(|| branch.simplify_target(prover)).flatten()
        {
            return Some(progress);
        }
        if let Some([p]) = branch.target.match_app(*known::NOT) {
            branch.target = prover.arrow(p, prover.truth(false));
            return Some(Progress::Changed);
        }
        let lemmas = plan.instantiates?;
        let instantiator = branch.instantiator.get_or_insert_with(|| Instantiator::new(prover, lemmas));
        let before = instantiator.instances_left();
        let proof = instantiator.prove(prover, &mut branch.graph, branch.target);
        let cost = (before - instantiator.instances_left()).saturating_mul(STEPS_PER_INSTANCE);
        self.steps_left = self.steps_left.saturating_sub(cost);
        proof.map(Progress::Closed)
    }

    /// Proves an equivalence, or an equation between propositions, as two implications.
    fn both_directions(&mut self, branch: &Branch<'a>, depth: u32) -> Option<Expr<'a>> {
        let equation = as_equation(branch.target).filter(|&[p, _]| self.prover.is_proposition(p));
        let [p, q] =
            equation.or(branch.target.match_app(*known::IFF)).filter(|_| self.plan.closes_congruences)?;
        let forward = self.search(branch.subgoal(self.prover.arrow(p, q)), depth)?;
        let backward = self.search(branch.subgoal(self.prover.arrow(q, p)), depth)?;
        let proof = self.prover.rule(*known::IFF_INTRO, &[p, q, forward, backward]);
        Some(if equation.is_some() { self.prover.rule(*known::PROPEXT, &[p, q, proof]) } else { proof })
    }

    fn choose(&mut self, branch: &mut Branch<'a>, depth: u32) -> Option<Expr<'a>> {
        if let Some((major, eliminator, is_single)) = self.next_split(branch) {
            // With one case there is no choice, and it costs no depth.
            let depth = depth + u32::from(is_single);
            if let Some(proof) =
                self.eliminate(branch, major, eliminator, |this, case| this.search(case, depth))
            {
                return Some(proof);
            }
        }
        if !self.plan.chains {
            return None;
        }
        self.chain_backward(branch, depth + 1, self.prover.meta_mark())
            .or_else(|| self.by_simplification(branch))
            .or_else(|| self.by_contradiction(branch, depth))
            .or_else(|| self.by_cases_on_data(branch, depth))
    }

    /// Takes apart the oldest variable that matters and whose type is not recursive.
    fn by_cases_on_data(&mut self, branch: &Branch<'a>, depth: u32) -> Option<Expr<'a>> {
        let prover = &*self.prover;
        let (major, eliminator, num_cases) =
            branch.facts().filter(|_| self.plan.splits).find_map(|fact| {
                let inductive =
                    prover.env.find(fact.ty.head_name()?)?.as_inductive().filter(|it| !it.is_recursive)?;
                let holds_more = |&constructor: &Name| {
                    prover
                        .env
                        .find(constructor)
                        .and_then(|it| it.as_constructor())
                        .is_some_and(|it| it.num_fields > 0)
                };
                let matters = branch.depends_on(fact) || inductive.constructors.iter().all(holds_more);
                let is_data = fact.proof.is_local()
                    && !prover.is_proposition(fact.ty)
                    && prover.class_of(fact.ty).is_none();
                (matters && is_data).then_some((
                    fact,
                    eliminator_for(prover, fact.ty)?,
                    inductive.constructors.len(),
                ))
            })?;
        let depth = depth + u32::from(num_cases == 1);
        self.eliminate(branch, major, eliminator, |this, case| this.search(case, depth))
    }

    /// The hypothesis to take apart next, its eliminator, and whether that has a single case.
    fn next_split(&self, branch: &Branch<'a>) -> Option<(Fact<'a>, Name, bool)> {
        let prover = &*self.prover;
        let splits = branch.facts().filter(|_| self.plan.splits).filter_map(|fact| {
            let former = fact.ty.head_name()?;
            let is_redundant = fact.ty.match_app(*known::OR).is_some_and(|cases: [Expr<'a>; 2]| {
                cases.iter().any(|&case| branch.facts().any(|known| known.ty == case))
            });
            if is_redundant || prover.as_related(fact.ty).is_some() || !prover.is_proposition(fact.ty) {
                return None;
            }
            let inductive = prover.env.find(former)?.as_inductive();
            let marked =
                prover.env.rows(Table::Elim, former).iter().map(|row| row.name).find(|&it| it != former);
            let is_plain = inductive.is_some_and(|it| !it.is_recursive) && prover.class_of(fact.ty).is_none();
            let eliminator = marked.or_else(|| eliminator_for(prover, fact.ty).filter(|_| is_plain))?;
            Some((
                fact,
                eliminator,
                inductive.is_some_and(|it| it.constructors.len() == 1 && !it.is_recursive),
            ))
        });
        splits.min_by_key(|&(_, _, is_single)| !is_single)
    }

    fn by_simplification(&mut self, branch: &Branch<'a>) -> Option<Expr<'a>> {
        if !self.plan.ends_with_simp {
            return None;
        }
        let plan = std::mem::replace(&mut self.plan, Plan::SIMP);
        let proof = self.search(branch.restarted(), 0);
        self.plan = plan;
        proof
    }

    /// Assumes the negation of a decidable target.
    fn by_contradiction(&mut self, branch: &Branch<'a>, depth: u32) -> Option<Expr<'a>> {
        let (prover, target) = (&mut *self.prover, branch.target);
        let rule = prover.env.find(*known::DECIDABLE_BY_CONTRADICTION).filter(|_| self.plan.constructs)?;
        if is_false(target) || negated(target).is_some() || !prover.is_proposition(target) {
            return None;
        }
        let decidable = prover.instance(prover.rule(*known::DECIDABLE, &[target]))?;
        let refutation = prover.arrow(prover.not(target), prover.truth(false));
        let proof = self.search(branch.subgoal(refutation), depth)?;
        Some(self.prover.rule(rule.name(), &[target, decidable, proof]))
    }
}
