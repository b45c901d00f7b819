//! Backward chaining: applies a lemma to the target, and proves its premises.
//!
//! Premises with metavariables are solved as in Prolog, so that a later one can reject the witness
//! that an earlier one found. A premise without any is a branch of its own.

use elab_core::{Table, known};
use elab_kernel::{BinderInfo, Environment, Expr, Name};
use elab_solver::{MetaMark, Unfold};

use super::branch::Branch;
use super::tableau::Tableau;
use crate::simp::key_of;

/// A metavariable that is to be proved within `depth` steps, and those that come after it.
struct Agenda<'g, 'a> {
    hole: Expr<'a>,
    depth: u32,
    rest: Option<&'g Agenda<'g, 'a>>,
}

#[derive(Clone, Copy)]
enum Rule<'a> {
    Hypothesis(Expr<'a>),
    Constant(Name),
}

impl<'a> Tableau<'_, '_, 'a> {
    /// Proves the target by a hypothesis or a lemma. Metavariables from `assignable` on may be assigned.
    pub(super) fn chain_backward(
        &mut self,
        branch: &Branch<'a>,
        depth: u32,
        assignable: MetaMark,
    ) -> Option<Expr<'a>> {
        let hole = self.prover.fresh_meta(&[], Some(branch.target));
        self.apply_rules(branch, assignable, &Agenda { hole, depth, rest: None }, &mut vec![hole])
            .then(|| self.prover.instantiate_metas(hole))
    }

    fn apply_rules(
        &mut self,
        branch: &Branch<'a>,
        assignable: MetaMark,
        agenda: &Agenda<'_, 'a>,
        holes: &mut Vec<Expr<'a>>,
    ) -> bool {
        let cx = self.prover.cx;
        let target = cx.whnf_with(Unfold::Reducible, cx.instantiate_metas(self.prover.type_of(agenda.hole)));
        self.rules_for(branch, target, agenda.depth).into_iter().any(|rule| {
            let (checkpoint, known_holes) = (cx.checkpoint(), holes.len());
            let is_proved = self.spend()
                && self.apply(rule, assignable, agenda.hole, target, holes).is_some_and(|premises| {
                    let depth = agenda.depth.saturating_sub(1);
                    self.prove_all(branch, assignable, &premises, depth, agenda.rest, holes)
                });
            if !is_proved {
                cx.rollback(checkpoint);
                holes.truncate(known_holes);
            }
            is_proved
        })
    }

    /// Facts first, then implications, then the library's lemmas.
    fn rules_for(&self, branch: &Branch<'a>, target: Expr<'a>, depth: u32) -> Vec<Rule<'a>> {
        let (env, key) = (&self.prover.env, key_of(target));
        let mut facts: Vec<_> = branch.facts().collect();
        facts.retain(|fact| {
            let conclusion = fact.ty.conclusion();
            let refutes = key == *known::FALSE && key_of(conclusion) == *known::NOT;
            (key_of(conclusion) == key || refutes) && (depth > 0 || (fact.ty.as_pi().is_none() && !refutes))
        });
        facts.sort_by_key(|fact| fact.ty.arity());
        let mut rules: Vec<_> = facts.iter().map(|fact| Rule::Hypothesis(fact.proof)).collect();
        let mut names = Vec::new();
        if key == *known::EQ {
            names.push(*known::EQ_REFL);
        }
        if depth > 0 {
            for table in [Table::IntroEager, Table::Intro] {
                names.extend(env.rows(table, key).iter().filter(|row| row.name != key).map(|row| row.name));
            }
            let inductive = env.find(key).and_then(|constant| constant.as_inductive());
            names.extend(inductive.iter().filter(|_| self.plan.constructs).flat_map(|it| &it.constructors));
        }
        let first_mentions = names.iter().enumerate().filter(|&(i, name)| !names[..i].contains(name));
        rules.extend(first_mentions.map(|(_, &name)| Rule::Constant(name)));
        rules
    }

    /// Assigns `hole` the rule applied to new holes, and gives those that are to be searched for.
    fn apply(
        &mut self,
        rule: Rule<'a>,
        assignable: MetaMark,
        hole: Expr<'a>,
        target: Expr<'a>,
        holes: &mut Vec<Expr<'a>>,
    ) -> Option<Vec<Expr<'a>>> {
        let cx = self.prover.cx;
        let mut proof = match rule {
            Rule::Hypothesis(proof) => proof,
            Rule::Constant(name) => cx.fresh_constant(name).ok()?,
        };
        let (mut ty, mut arguments) = (self.prover.type_of(proof), Vec::new());
        loop {
            ty = cx.whnf_with(Unfold::Reducible, ty);
            let is_refutation = key_of(ty) == *known::NOT && key_of(target) == *known::FALSE;
            let Some(pi) = if is_refutation { cx.whnf_with(Unfold::All, ty) } else { ty }.as_pi() else {
                break;
            };
            let argument = cx.fresh_meta(&[], Some(pi.domain));
            arguments.push((argument, pi.info == BinderInfo::Instance, pi.body.has_loose_var(0)));
            (proof, ty) = (cx.app(proof, argument), cx.instantiate(pi.body, &[argument]));
        }
        if !cx.unify_eagerly(Unfold::Reducible, assignable, ty, target) {
            return None;
        }
        cx.assign(hole, proof);
        let mut premises = Vec::new();
        for (argument, is_instance, is_dependency) in arguments {
            holes.push(argument);
            let ty = cx.instantiate_metas(self.prover.type_of(argument));
            if is_instance && !cx.is_assigned(argument) && !ty.has_direct_meta() {
                cx.assign(argument, self.prover.instance(ty)?);
            } else if !is_dependency || cx.is_proposition(ty) {
                premises.push(argument);
            }
        }
        Some(premises)
    }

    fn prove_all(
        &mut self,
        branch: &Branch<'a>,
        assignable: MetaMark,
        premises: &[Expr<'a>],
        depth: u32,
        rest: Option<&Agenda<'_, 'a>>,
        holes: &mut Vec<Expr<'a>>,
    ) -> bool {
        let cx = self.prover.cx;
        if let Some((&hole, earlier)) = premises.split_last() {
            return self.prove_all(
                branch,
                assignable,
                earlier,
                depth,
                Some(&Agenda { hole, depth, rest }),
                holes,
            );
        }
        let Some(agenda) = rest else { return holes.iter().all(|&hole| self.fill(branch, hole)) };
        if !cx.is_assigned(agenda.hole) {
            let target = cx.instantiate_metas(self.prover.type_of(agenda.hole));
            if target.has_direct_meta() {
                return self.apply_rules(branch, assignable, agenda, holes)
                    || self.guess_witness(branch, assignable, agenda, target, holes);
            }
            let subgoal = branch.subgoal(self.prover.canonical(target));
            let Some(proof) = self.search(subgoal, agenda.depth) else { return false };
            cx.assign(agenda.hole, proof);
        }
        self.prove_all(branch, assignable, &[], depth, agenda.rest, holes)
    }

    /// Puts each variable of its type in turn for the first unknown of `target`, and goes on with the agenda.
    fn guess_witness(
        &mut self,
        branch: &Branch<'a>,
        assignable: MetaMark,
        agenda: &Agenda<'_, 'a>,
        target: Expr<'a>,
        holes: &mut Vec<Expr<'a>>,
    ) -> bool {
        let cx = self.prover.cx;
        let Some(unknown) = target.find(Expr::has_direct_expr_meta, |e| holes.contains(&e)) else {
            return false;
        };
        self.prover.has_lacked_witness = true;
        if !self.plan.guesses_witnesses {
            return false;
        }
        let ty = cx.instantiate_metas(self.prover.type_of(unknown));
        branch.facts().any(|witness| {
            let (checkpoint, known_holes) = (cx.checkpoint(), holes.len());
            let is_proved =
                self.spend() && cx.unify_eagerly(Unfold::Reducible, assignable, ty, witness.ty) && {
                    cx.assign(unknown, witness.proof);
                    self.prove_all(branch, assignable, &[], agenda.depth, Some(agenda), holes)
                };
            if !is_proved {
                cx.rollback(checkpoint);
                holes.truncate(known_holes);
            }
            is_proved
        })
    }

    /// Gives a hole that nothing has determined any variable of its type.
    fn fill(&mut self, branch: &Branch<'a>, hole: Expr<'a>) -> bool {
        let cx = self.prover.cx;
        cx.is_assigned(hole) || {
            let ty = cx.instantiate_metas(self.prover.type_of(hole));
            let witness = branch.facts().find(|fact| self.prover.convertible(Unfold::Reducible, fact.ty, ty));
            witness.inspect(|witness| cx.assign(hole, witness.proof)).is_some()
        }
    }
}
