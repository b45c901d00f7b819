//! The simplifier: exhaustive conditional rewriting, from the leaves up, with proofs.
//!
//! A term is simplified with respect to a relation: `↔` for propositions, `=` below them, and
//! whatever the hypotheses of a `[congr]` lemma ask for.

mod congruence;
mod order;
mod rules;

use std::rc::Rc;

use elab_core::{Table, known, limits, option};
use elab_kernel::{Expr, Name};
use rustc_hash::FxHashMap;

pub use rules::{Rule, key_of};

use crate::logic::is_true;
use crate::matching::Match;
use crate::prover::Prover;
use order::TermOrder;

/// `simplify.max_steps` allows this many rewrites for each of its steps.
const REWRITES_PER_STEP: u32 = 2;
const MAX_DEPTH: u32 = 400;
/// How deeply the conditions of rules may need conditional rules.
const MAX_CONDITION_DEPTH: u32 = 6;

/// `from ~ to`. There is no proof if the two are convertible.
#[derive(Clone, Copy)]
pub struct Rewritten<'a> {
    pub from: Expr<'a>,
    pub to: Expr<'a>,
    pub proof: Option<Expr<'a>>,
}

/// Its methods give `None` when it has run into a limit.
pub struct Simplifier<'p, 'c, 'a> {
    prover: &'p mut Prover<'c, 'a>,
    /// Oldest first. They go before the rules of the table.
    hypotheses: Vec<Rc<Rule<'a>>>,
    /// Valid for the present `hypotheses`.
    results: FxHashMap<(Name, Expr<'a>), Rewritten<'a>>,
    /// For each type with at most one element, the argument that stands for all.
    unique_elements: FxHashMap<Expr<'a>, Expr<'a>>,
    /// Free variables from this number on stand for bound ones.
    first_bound_local: u32,
    order: TermOrder<'a>,
    is_top_down: bool,
    rewrites_left: u32,
    depth: u32,
    condition_depth: u32,
}

impl<'a> Rewritten<'a> {
    pub fn unchanged(e: Expr<'a>) -> Self {
        Rewritten { from: e, to: e, proof: None }
    }
}

impl<'a> Prover<'_, 'a> {
    pub fn chain(
        &self,
        relation: Name,
        first: Rewritten<'a>,
        second: Rewritten<'a>,
    ) -> Option<Rewritten<'a>> {
        let proof = match (first.proof, second.proof) {
            (Some(p), Some(q)) => {
                Some(self.transitivity(relation, [first.from, first.to, second.to], [p, q])?)
            }
            (p, q) => p.or(q),
        };
        Some(Rewritten { from: first.from, to: second.to, proof })
    }

    pub fn proof_of(&self, relation: Name, rewritten: Rewritten<'a>) -> Option<Expr<'a>> {
        rewritten.proof.or_else(|| self.reflexivity(relation, rewritten.from))
    }
}

impl<'p, 'c, 'a> Simplifier<'p, 'c, 'a> {
    pub fn new(prover: &'p mut Prover<'c, 'a>, hypotheses: Vec<Rc<Rule<'a>>>) -> Self {
        Simplifier {
            hypotheses,
            results: FxHashMap::default(),
            unique_elements: FxHashMap::default(),
            first_bound_local: prover.next_local_id(),
            order: TermOrder::default(),
            is_top_down: prover.options.flag(option::SIMPLIFY_TOP_DOWN),
            rewrites_left: prover.options.number(limits::SIMP_STEPS).saturating_mul(REWRITES_PER_STEP),
            depth: 0,
            condition_depth: 0,
            prover,
        }
    }

    /// `e` must be canonical, and the result is.
    pub fn simplify(&mut self, relation: Name, e: Expr<'a>) -> Option<Rewritten<'a>> {
        if let Some(&result) = self.results.get(&(relation, e)) {
            return Some(result);
        }
        if self.depth == MAX_DEPTH {
            return None;
        }
        self.depth += 1;
        let mut result = self.pass(relation, e)?;
        if result.to != e {
            self.count_rewrite()?;
            // A loop, not a recursion, so that a long chain of rewrites takes no stack.
            while !self.results.contains_key(&(relation, result.to)) {
                let next = self.pass(relation, result.to)?;
                if next.to == result.to {
                    self.results.insert((relation, next.to), Rewritten::unchanged(next.to));
                } else {
                    self.count_rewrite()?;
                    result = self.prover.chain(relation, result, next)?;
                }
            }
            result = self.prover.chain(relation, result, self.results[&(relation, result.to)])?;
        } else {
            result = Rewritten::unchanged(e);
        }
        self.depth -= 1;
        self.results.insert((relation, e), result);
        Some(result)
    }

    fn count_rewrite(&mut self) -> Option<()> {
        self.prover.is_simp_exhausted |= self.rewrites_left == 0;
        self.rewrites_left = self.rewrites_left.checked_sub(1)?;
        Some(())
    }

    /// Simplifies the parts of `e`, and rewrites the whole.
    fn pass(&mut self, relation: Name, e: Expr<'a>) -> Option<Rewritten<'a>> {
        let steps = [Self::simplify_parts, Self::rewrite];
        let first = steps[usize::from(self.is_top_down)](self, relation, e)?;
        let second = steps[usize::from(!self.is_top_down)](self, relation, first.to)?;
        if second.to != e || relation == *known::EQ {
            return self.prover.chain(relation, first, second);
        }
        let equal = self.simplify(*known::EQ, e)?;
        let Some(proof) = equal.proof else { return Some(equal) };
        Some(Rewritten { proof: Some(self.prover.lift_equation(relation, [e, equal.to], proof)?), ..equal })
    }

    /// Applies rules at the root for as long as one fits.
    fn rewrite(&mut self, relation: Name, e: Expr<'a>) -> Option<Rewritten<'a>> {
        let mut result = Rewritten::unchanged(e);
        loop {
            let (start, key) = (result.to, key_of(result.to));
            for position in (0..self.hypotheses.len()).rev() {
                let rule = self.hypotheses[position].clone();
                self.try_rule(relation, &rule, &mut result)?;
            }
            for rule in self.prover.table_rules(Table::Simp, key).iter() {
                self.try_rule(relation, rule, &mut result)?;
            }
            if result.to == start {
                return Some(result);
            }
        }
    }

    /// Takes `result` one step further, if the rule fits.
    fn try_rule(&mut self, relation: Name, rule: &Rule<'a>, result: &mut Rewritten<'a>) -> Option<()> {
        let (e, lemma) = (result.to, &rule.lemma);
        if rule.sides.name != relation || rule.sides.lhs.head_name() != e.head_name() {
            return Some(());
        }
        let mut found = Match::new(lemma);
        if !found.term(self.prover, lemma.pattern(rule.sides.lhs), e)
            || !found.match_types(self.prover)
            || !found.resolve_instances(self.prover)
            || !self.prove_conditions(&mut found)?
        {
            return Some(());
        }
        let Some(to) = found.instantiate(self.prover, lemma.pattern(rule.sides.rhs)) else { return Some(()) };
        let to = self.prover.canonical(to);
        if to == e || (rule.is_permutation && self.order.compare(self.prover, to, e).is_ge()) {
            return Some(());
        }
        if let Some(proof) = found.proof(self.prover) {
            self.count_rewrite()?;
            *result = self.prover.chain(relation, *result, Rewritten { from: e, to, proof: Some(proof) })?;
        }
        Some(())
    }

    /// Whether each variable that still has no value is a proposition that simplifies to `true`.
    fn prove_conditions(&mut self, found: &mut Match<'_, 'a>) -> Option<bool> {
        while let Some(variable) = found.values.iter().position(Option::is_none) {
            let condition = found.instantiate(self.prover, found.lemma.domain(variable));
            let Some(condition) = condition.filter(|&it| self.prover.is_proposition(it)) else {
                return Some(false);
            };
            if self.condition_depth == MAX_CONDITION_DEPTH {
                return Some(false);
            }
            let condition = self.prover.canonical(condition);
            self.condition_depth += 1;
            let simplified = self.simplify(*known::IFF, condition)?;
            self.condition_depth -= 1;
            if !is_true(simplified.to) {
                return Some(false);
            }
            let proof = self.prover.proof_of(*known::IFF, simplified)?;
            found.values[variable] = Some(self.prover.rule(*known::OF_IFF_TRUE, &[condition, proof]));
        }
        Some(true)
    }
}
