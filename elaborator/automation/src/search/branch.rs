//! A branch of the search: hypotheses and a target, and the way back to the goal that it came from.

use std::collections::VecDeque;
use std::rc::Rc;

use elab_kernel::{Binder, BinderInfo, Expr, Local, name};

use crate::egraph::{EGraph, Instantiator};
use crate::logic::Fact;
use crate::prover::Prover;
use crate::simp::Rule;

/// All types are canonical. A derived hypothesis is no free variable: its proof stands for it.
#[derive(Clone)]
pub struct Branch<'a> {
    pub target: Expr<'a>,
    /// The hypotheses that have not been looked at, oldest first.
    pub pending: VecDeque<Fact<'a>>,
    pub active: Vec<Hypothesis<'a>>,
    /// It may hold facts that are no longer hypotheses. Their variables are still in scope.
    pub graph: EGraph<'a>,
    pub instantiator: Option<Instantiator<'a>>,
    steps: Vec<Step<'a>>,
}

#[derive(Clone)]
pub struct Hypothesis<'a> {
    pub fact: Fact<'a>,
    pub rules: Vec<Rc<Rule<'a>>>,
}

/// How a proof of the new target gives one of the old.
#[derive(Clone, Copy)]
enum Step<'a> {
    Bind(Expr<'a>),
    /// Puts the proof for the free variable `hole` in `term`.
    Fill {
        hole: Expr<'a>,
        term: Expr<'a>,
    },
}

impl<'a> Branch<'a> {
    pub fn new(pending: VecDeque<Fact<'a>>, target: Expr<'a>) -> Self {
        Branch {
            target,
            pending,
            active: Vec::new(),
            graph: EGraph::default(),
            instantiator: None,
            steps: Vec::new(),
        }
    }

    /// A branch with the same hypotheses, whose proof is one of `target` and no more.
    pub fn subgoal(&self, target: Expr<'a>) -> Self {
        Branch { target, steps: Vec::new(), ..self.clone() }
    }

    /// As [`Branch::subgoal`] for the same target, with every hypothesis pending again.
    pub fn restarted(&self) -> Self {
        Branch::new(self.facts().collect(), self.target)
    }

    pub fn facts(&self) -> impl Iterator<Item = Fact<'a>> {
        self.active.iter().map(|hypothesis| hypothesis.fact).chain(self.pending.iter().copied())
    }

    pub fn rules(&self) -> Vec<Rc<Rule<'a>>> {
        self.active.iter().flat_map(|hypothesis| &hypothesis.rules).cloned().collect()
    }

    /// Whether the target or a hypothesis mentions this one.
    pub fn depends_on(&self, fact: Fact<'a>) -> bool {
        fact.proof.is_local()
            && (self.target.contains(fact.proof) || self.facts().any(|other| other.ty.contains(fact.proof)))
    }

    pub fn remove(&mut self, proof: Expr<'a>) {
        self.pending.retain(|fact| fact.proof != proof);
        self.active.retain(|hypothesis| hypothesis.fact.proof != proof);
    }

    pub fn add(&mut self, prover: &mut Prover<'_, 'a>, fact: Fact<'a>) {
        self.pending.push_back(Fact { ty: prover.canonical(fact.ty), ..fact });
    }

    /// Introduces the leading `Π`s of the target, and tells whether there were any.
    pub fn introduce(&mut self, prover: &mut Prover<'_, 'a>) -> bool {
        let (locals, target) = prover.open_all(self.target, Expr::as_pi);
        for &local in &locals {
            prover.enter(local);
            self.steps.push(Step::Bind(local));
            self.pending.push_back(Fact { ty: local.local().ty, proof: local });
        }
        self.target = target;
        !locals.is_empty()
    }

    /// Goes on with `target`. `justify` turns a proof of it into one of the present target.
    pub fn change_target(
        &mut self,
        prover: &mut Prover<'_, 'a>,
        target: Expr<'a>,
        justify: impl FnOnce(&Prover<'_, 'a>, Expr<'a>) -> Expr<'a>,
    ) {
        let hole = prover.assume(target);
        self.steps.push(Step::Fill { hole, term: justify(prover, hole) });
        self.target = prover.canonical(target);
    }

    /// The hypotheses other than `roots` that depend on the free variables among those, each after
    /// those that it depends on.
    pub fn dependents(&self, roots: &[Expr<'a>]) -> Vec<Fact<'a>> {
        let mut facts: Vec<_> = self.facts().filter(|fact| !roots.contains(&fact.proof)).collect();
        facts.sort_by_key(|fact| fact.proof.as_local().map_or(u32::MAX, |local| local.id));
        let mut variables: Vec<_> = roots.iter().copied().filter(|root| root.is_local()).collect();
        facts.retain(|fact| {
            let depends = variables.iter().any(|&variable| fact.ty.contains(variable));
            variables.extend((depends && fact.proof.is_local()).then_some(fact.proof));
            depends
        });
        facts
    }

    /// Takes `facts` out of the hypotheses, and gives the target with them as its premises.
    pub fn revert(&mut self, prover: &Prover<'_, 'a>, facts: &[Fact<'a>]) -> Expr<'a> {
        facts.iter().for_each(|fact| self.remove(fact.proof));
        facts.iter().rfold(self.target, |body, fact| match fact.proof.as_local() {
            Some(local) => prover.pi_over(&[prover.local(Local { ty: fact.ty, ..local })], body),
            None => prover.pi(Binder { name: name!("h"), domain: fact.ty, body, info: BinderInfo::Explicit }),
        })
    }

    /// Turns a proof of the target into one of the target that the branch started with.
    pub fn conclude(&self, prover: &Prover<'_, 'a>, proof: Expr<'a>) -> Expr<'a> {
        let mut runs = self.steps.chunk_by(|a, b| matches!((a, b), (Step::Bind(_), Step::Bind(_))));
        runs.by_ref().rfold(proof, |proof, run| match run {
            &[Step::Fill { hole, term }] => prover.replace_locals(term, &[hole], &[proof]),
            _ => {
                let bound = |step: &Step<'a>| if let Step::Bind(local) = step { Some(*local) } else { None };
                prover.lambda_over(&run.iter().filter_map(bound).collect::<Vec<_>>(), proof)
            }
        })
    }
}
