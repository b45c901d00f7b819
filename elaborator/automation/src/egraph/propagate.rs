//! Adds facts to the graph, and propagates truth values through the connectives.

use elab_core::known;
use elab_kernel::{Expr, Name};
use elab_solver::Unfold;

use super::{EGraph, FALSE, NodeId, Reason, TRUE};
use crate::logic::{Fact, Related, as_equation};
use crate::prover::Prover;

pub(super) fn is_connective(name: Name) -> bool {
    [*known::AND, *known::OR, *known::NOT, *known::IFF, *known::EQ, *known::HEQ].contains(&name)
}

/// The sides of `=`, `==` or `↔`.
fn as_equality(e: Expr<'_>) -> Option<Related<'_>> {
    let name = e.head_name()?;
    let [lhs, rhs] = as_equation(e)
        .or_else(|| e.match_app(*known::IFF))
        .or_else(|| e.match_app(*known::HEQ).map(|[_, lhs, _, rhs]| [lhs, rhs]))?;
    Some(Related { name, lhs, rhs })
}

impl<'a> EGraph<'a> {
    /// `fact` must be canonical. What follows waits for [`EGraph::prove`].
    pub fn assume(&mut self, prover: &mut Prover<'_, 'a>, fact: Fact<'a>) {
        match as_equality(fact.ty) {
            Some(sides) => self.equate(prover, sides, fact.proof),
            None => {
                let id = self.add(prover, fact.ty);
                self.decide(prover, id, true, fact.proof);
            }
        }
        self.close();
    }

    /// Propagates, and gives a proof of `target` if it is then known or the facts are contradictory.
    pub fn prove(&mut self, prover: &mut Prover<'_, 'a>, target: Expr<'a>) -> Option<Expr<'a>> {
        let goal = self.add(prover, if prover.is_proposition(target) { target } else { prover.truth(false) });
        loop {
            self.close();
            if self.value(goal) == Some(true) && self.nodes[goal].term == target {
                return self.evidence(prover, goal, true);
            }
            if self.contradiction.is_none() && self.are_equal(TRUE, FALSE) {
                self.contradiction = self.evidence(prover, FALSE, true);
            }
            if let Some(contradiction) = self.contradiction {
                return Some(prover.ex_falso(target, contradiction));
            }
            if !self.propagate(prover) {
                return None;
            }
        }
    }

    pub(super) fn value(&self, id: NodeId) -> Option<bool> {
        [(TRUE, true), (FALSE, false)].into_iter().find(|&(end, _)| self.are_equal(id, end)).map(|it| it.1)
    }

    pub(super) fn equate(&mut self, prover: &mut Prover<'_, 'a>, sides: Related<'a>, proof: Expr<'a>) {
        let (lhs, rhs) = (self.add(prover, sides.lhs), self.add(prover, sides.rhs));
        if self.are_equal(lhs, rhs) {
            return;
        }
        self.merges.push((lhs, rhs, Reason::Given(sides.name, lhs, proof)));
        let ty = prover.canonical_type_of(sides.lhs);
        let is_homogeneous = sides.name != *known::HEQ
            || prover.convertible(Unfold::Semireducible, ty, prover.type_of(sides.rhs));
        self.is_heterogeneous |= !is_homogeneous;
        if is_homogeneous && ty.as_pi().is_some() {
            let proof = match sides.name == *known::HEQ {
                true => prover.rule_about(*known::EQ_OF_HEQ, &[sides.lhs, sides.rhs, proof]),
                false => proof,
            };
            self.equal_functions.push(Fact { ty: prover.equation(sides.lhs, sides.rhs), proof });
        }
    }

    /// Records a proof or a refutation of a proposition.
    fn decide(&mut self, prover: &mut Prover<'_, 'a>, id: NodeId, value: bool, proof: Expr<'a>) {
        match self.value(id) {
            None if self.nodes[id].evidence.is_none() => {
                self.nodes[id].evidence = Some((value, proof));
                self.merges.push((id, if value { TRUE } else { FALSE }, Reason::Evidence));
                self.close();
            }
            Some(known) if known != value && self.contradiction.is_none() => {
                let other = self.evidence(prover, id, known);
                self.contradiction = other
                    .map(|other| if value { prover.app(other, proof) } else { prover.app(proof, other) });
            }
            _ => {}
        }
    }

    /// One round over all that is unsettled. Tells whether it found something.
    fn propagate(&mut self, prover: &mut Prover<'_, 'a>) -> bool {
        let before = (self.unions, self.nodes.len());
        while let Some((a, b)) = self.collisions.pop() {
            self.collide(prover, a, b);
        }
        for id in std::mem::take(&mut self.unsettled) {
            let is_settled = match self.value(id) {
                Some(true) => self.use_proof(prover, id).is_some(),
                Some(false) => self.use_refutation(prover, id).is_some(),
                None => false,
            };
            if !is_settled {
                if let Some((value, proof)) = self.evaluate(prover, id) {
                    self.decide(prover, id, value, proof);
                }
                self.unsettled.push(id);
            }
        }
        self.apply_equal_functions(prover);
        self.close();
        self.contradiction.is_some() || (self.unions, self.nodes.len()) != before
    }

    /// The last two children, which are the operands of a binary connective.
    pub(super) fn operands(&self, id: NodeId) -> Option<[NodeId; 2]> {
        let [.., a, b] = self.nodes[id].children[..] else { return None };
        Some([a?, b?])
    }

    /// Draws the consequences of a true proposition. `Some` if there can be no more.
    fn use_proof(&mut self, prover: &mut Prover<'_, 'a>, id: NodeId) -> Option<()> {
        let term = self.nodes[id].term;
        let proof = |graph: &Self, prover: &mut Prover<'_, 'a>| graph.evidence(prover, id, true);
        if let Some(sides) = as_equality(term) {
            let proof = proof(self, prover)?;
            self.equate(prover, sides, proof);
        } else if let Some([p]) = term.match_app(*known::NOT) {
            let (proof, p) = (proof(self, prover)?, self.add(prover, p));
            self.decide(prover, p, false, proof);
        } else if term.head_name() == Some(*known::AND) {
            let proof = proof(self, prover)?;
            prover
                .conjuncts(Fact { ty: term, proof })?
                .into_iter()
                .for_each(|half| self.assume(prover, half));
        } else if let Some([p, q]) = term.match_app(*known::OR) {
            let operands = self.operands(id)?;
            let refuted = operands.iter().position(|&operand| self.value(operand) == Some(false))?;
            let (proof, refutation) =
                (proof(self, prover)?, self.evidence(prover, operands[refuted], false)?);
            let (ty, hypotheses) = ([q, p][refuted], [p, q].map(|operand| prover.assume(operand)));
            let mut cases = hypotheses;
            cases[refuted] = prover.ex_falso(ty, prover.app(refutation, hypotheses[refuted]));
            let [left, right] = [0, 1].map(|i| prover.lambda_over(&[hypotheses[i]], cases[i]));
            self.assume(
                prover,
                Fact { ty, proof: prover.rule(*known::OR_ELIM, &[p, q, ty, proof, left, right]) },
            );
        } else if let Some(pi) = term.as_pi() {
            let Some(premise) = self.nodes[id].children[0] else {
                let proof = proof(self, prover)?;
                self.quantified.push(Fact { ty: term, proof });
                return Some(());
            };
            if self.value(premise) == Some(true) {
                let (proof, argument) = (proof(self, prover)?, self.evidence(prover, premise, true)?);
                let ty = prover.canonical(prover.instantiate(pi.body, &[argument]));
                self.assume(prover, Fact { ty, proof: prover.app(proof, argument) });
            } else {
                let conclusion = self.nodes[id].children[1].filter(|&it| self.value(it) == Some(false))?;
                let (proof, refutation) = (proof(self, prover)?, self.evidence(prover, conclusion, false)?);
                let refutation = prover.function(pi.domain, |h| prover.app(refutation, prover.app(proof, h)));
                self.decide(prover, premise, false, refutation);
            }
        }
        Some(())
    }

    /// Draws the consequences of a false proposition. `Some` if there can be no more.
    fn use_refutation(&mut self, prover: &mut Prover<'_, 'a>, id: NodeId) -> Option<()> {
        let term = self.nodes[id].term;
        let operands = self.operands(id)?;
        let [p, q] = operands.map(|operand| self.nodes[operand].term);
        let refute = |graph: &mut Self,
                      prover: &mut Prover<'_, 'a>,
                      side: usize,
                      build: &dyn Fn(&Prover<'_, 'a>, Expr<'a>) -> Expr<'a>| {
            let refutation = graph.evidence(prover, id, false)?;
            let refutation = prover.function([p, q][side], |h| prover.app(refutation, build(prover, h)));
            graph.decide(prover, operands[side], false, refutation);
            Some(())
        };
        if term.head_name() == Some(*known::OR) {
            refute(self, prover, 0, &|prover, h| prover.rule(*known::OR_INL, &[p, q, h]))?;
            refute(self, prover, 1, &|prover, h| prover.rule(*known::OR_INR, &[p, q, h]))
        } else if term.head_name() == Some(*known::AND) {
            let known = operands.iter().position(|&operand| self.value(operand) == Some(true))?;
            let proof = self.evidence(prover, operands[known], true)?;
            refute(self, prover, 1 - known, &|prover, h| {
                let [left, right] = if known == 0 { [proof, h] } else { [h, proof] };
                prover.rule(*known::AND_INTRO, &[p, q, left, right])
            })
        } else if term.as_pi().is_some() {
            refute(self, prover, 1, &|prover, h| prover.function(p, |_| h))
        } else {
            None
        }
    }

    /// The value that the parts of a proposition force on it, unless it has that value already.
    fn evaluate(&mut self, prover: &mut Prover<'_, 'a>, id: NodeId) -> Option<(bool, Expr<'a>)> {
        let (term, known) = (self.nodes[id].term, self.value(id));
        let is_new = |value: bool| (known != Some(value)).then_some(());
        if let Some([p]) = term.match_app(*known::NOT) {
            let operand = self.nodes[id].children[0]?;
            let value = self.value(operand)?;
            is_new(!value)?;
            let proof = self.evidence(prover, operand, value)?;
            return Some((
                !value,
                if value { prover.function(prover.not(p), |h| prover.app(h, proof)) } else { proof },
            ));
        }
        if let Some(sides) = as_equality(term).or_else(|| prover.as_related(term)) {
            is_new(true)?;
            self.add_converses(prover, sides);
            return Some((true, self.prove_related(prover, sides)?));
        }
        let operands = self.operands(id)?;
        let [p, q] = operands.map(|operand| self.nodes[operand].term);
        let values = operands.map(|operand| self.value(operand));
        let (is_and, is_or) = (term.head_name() == Some(*known::AND), term.head_name() == Some(*known::OR));
        // One operand with such a value decides the whole. Otherwise it takes both.
        let (decisive, result) = if is_and { ([false; 2], false) } else { ([is_or, true], true) };
        let deciding = (0..2).find(|&i| values[i] == Some(decisive[i]));
        if deciding.is_none() && values.contains(&None) {
            return None;
        }
        let value = deciding.is_some() == result;
        is_new(value)?;
        let mut evidence = |i: usize| self.evidence(prover, operands[i], values[i]?);
        let [a, b] = match deciding {
            Some(i) => [evidence(i)?; 2],
            None => [evidence(0)?, evidence(1)?],
        };
        let prover = &*prover;
        let proof = match deciding {
            Some(i) if is_and => prover.function(term, |h| {
                prover.app(a, prover.rule([*known::AND_ELIM_LEFT, *known::AND_ELIM_RIGHT][i], &[p, q, h]))
            }),
            None if is_and => prover.rule(*known::AND_INTRO, &[p, q, a, b]),
            Some(i) if is_or => prover.rule([*known::OR_INL, *known::OR_INR][i], &[p, q, a]),
            None if is_or => {
                prover.function(term, |h| prover.rule(*known::OR_ELIM, &[p, q, prover.truth(false), h, a, b]))
            }
            Some(0) => prover.function(p, |h| prover.ex_falso(q, prover.app(a, h))),
            Some(_) => prover.function(p, |_| b),
            None => prover.function(term, |h| prover.app(b, prover.app(h, a))),
        };
        Some((value, proof))
    }
}
