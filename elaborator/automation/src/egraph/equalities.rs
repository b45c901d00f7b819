//! What follows from equalities besides congruence: reflexive and symmetric relations, no-confusion,
//! and equal applications of equal functions.

use elab_core::{Table, known};
use elab_kernel::Expr;
use elab_solver::Unfold;

use super::explain::heq;
use super::{EGraph, NodeId};
use crate::logic::{Fact, Related, as_equation};
use crate::prover::Prover;
use crate::search::{constructor_of, no_confusion};
use crate::simp::key_of;

/// An equation between functions may lead to ever new applications.
const MAX_FUNCTION_APPLICATIONS: usize = 200;

impl<'a> EGraph<'a> {
    /// Proves a reflexive relation between sides that are equal.
    pub(super) fn prove_related(
        &mut self,
        prover: &mut Prover<'_, 'a>,
        sides: Related<'a>,
    ) -> Option<Expr<'a>> {
        let Related { name, lhs, rhs } = sides;
        let equation = if name != *known::HEQ && prover.is_unique(lhs) {
            prover.uniqueness(lhs, rhs)?
        } else {
            let (a, b) = (self.add(prover, lhs), self.add(prover, rhs));
            if name == *known::HEQ && !self.are_equal(a, b) && prover.is_unique(lhs) {
                return self.prove_unique(prover, lhs, rhs);
            }
            let path = self.are_equal(a, b).then(|| self.explain(prover, a, b))??;
            if name == *known::HEQ {
                return Some(path.as_heq(prover));
            }
            path.as_eq(prover)?
        };
        prover.lift_equation(name, [lhs, rhs], equation)
    }

    /// `a == b`, if the types are equal and that of `a` has at most one element.
    fn prove_unique(&mut self, prover: &mut Prover<'_, 'a>, a: Expr<'a>, b: Expr<'a>) -> Option<Expr<'a>> {
        let (left, right) = (prover.canonical_type_of(a), prover.canonical_type_of(b));
        let equation = self.prove_equal(prover, left, right)?;
        let (generic, same) = (prover.generalize(left), prover.assume(left));
        let other = prover.assume(generic[0]);
        let motive = prover.pi_over(&[other], heq(prover, a, other));
        let unique = prover.uniqueness(a, same)?;
        let base = prover.lambda_over(&[same], prover.rule_about(*known::HEQ_OF_EQ, &[a, same, unique]));
        Some(prover.app(prover.transport(left, generic, motive, base, [right, equation]), b))
    }

    pub(super) fn prove_equal(
        &mut self,
        prover: &mut Prover<'_, 'a>,
        a: Expr<'a>,
        b: Expr<'a>,
    ) -> Option<Expr<'a>> {
        let (a, b) = (self.add(prover, a), self.add(prover, b));
        self.close();
        self.are_equal(a, b).then(|| self.explain(prover, a, b))??.as_eq(prover)
    }

    /// For a symmetric relation, makes `a ~ b` equal to `b ~ a`, so that congruence sees either as the other.
    pub(super) fn add_converses(&mut self, prover: &mut Prover<'_, 'a>, sides: Related<'a>) -> Option<()> {
        let symmetry = prover.env.row(Table::Symm, sides.name).filter(|_| sides.name != *known::HEQ)?.name;
        let wanted = [self.ids.get(&sides.rhs)?, self.ids.get(&sides.lhs)?].map(|&id| self.root(id));
        let is_converse = |&id: &NodeId| {
            self.operands(id).is_some_and(|operands| operands.map(|it| self.root(it)) == wanted)
        };
        if wanted[0] == wanted[1] || !self.applications.get(&sides.name)?.iter().any(is_converse) {
            return None;
        }
        let [forward, backward] = [[sides.lhs, sides.rhs], [sides.rhs, sides.lhs]]
            .map(|operands| prover.relate(sides.name, operands).map(|it| prover.canonical(it)));
        let (forward, backward) = (forward?, backward?);
        if self.ids.get(&forward).zip(self.ids.get(&backward)).is_some_and(|(&a, &b)| self.are_equal(a, b)) {
            return None;
        }
        let flip = |p| {
            let h = prover.assume(p);
            Some(prover.lambda_over(&[h], prover.inferred_application(&[], symmetry, &[h]).ok()?))
        };
        let proof = prover.rule(*known::IFF_INTRO, &[forward, backward, flip(forward)?, flip(backward)?]);
        self.equate(prover, Related { name: *known::IFF, lhs: forward, rhs: backward }, proof);
        self.close();
        Some(())
    }

    /// Equal applications of different constructors are absurd. Those of one have equal fields.
    pub(super) fn collide(&mut self, prover: &mut Prover<'_, 'a>, a: NodeId, b: NodeId) -> Option<()> {
        let sides = [a, b].map(|id| self.nodes[id].term);
        let [left, right] = sides.map(|side| constructor_of(prover, prover.whnf(side)));
        let mut fields = self.nodes[a].children.iter().zip(&self.nodes[b].children);
        let has_news = fields.any(|(x, y)| x.zip(*y).is_some_and(|(x, y)| !self.are_equal(x, y)));
        if left == right && (!has_news || sides[0].head_name() != sides[1].head_name()) {
            return None;
        }
        let equation = self.explain(prover, a, b)?.as_eq(prover)?;
        let absurd = no_confusion(prover, sides, equation, prover.truth(false))?;
        if left != right {
            self.contradiction = Some(absurd);
            return Some(());
        }
        let premise = prover.whnf_with(Unfold::All, prover.type_of(absurd)).as_pi()?.domain;
        let (equations, _) = prover.open_all(premise, Expr::as_pi);
        for &field in &equations {
            let ty = prover.canonical_type_of(field);
            let principle = no_confusion(prover, sides, equation, ty)?;
            self.assume(
                prover,
                Fact { ty, proof: prover.app(principle, prover.lambda_over(&equations, field)) },
            );
        }
        Some(())
    }

    /// From `f = g`, makes each `f args` equal to `g args`, and the other way round.
    pub(super) fn apply_equal_functions(&mut self, prover: &mut Prover<'_, 'a>) {
        for (number, fact) in self.equal_functions.clone().into_iter().enumerate() {
            let Some(sides) = as_equation(fact.ty) else { continue };
            for side in sides {
                for id in self.applications.get(&key_of(side)).cloned().unwrap_or_default() {
                    let (head, args) = self.nodes[id].term.spine();
                    let Some((own, extra)) = args.split_at_checked(side.num_args()) else { continue };
                    if extra.is_empty()
                        || prover.apps(head, own) != side
                        || self.applied_functions.len() == MAX_FUNCTION_APPLICATIONS
                        || !self.applied_functions.insert((number, id))
                    {
                        continue;
                    }
                    let [lhs, rhs] = sides.map(|side| prover.canonical(prover.apps(side, extra)));
                    let proof = prover.congr_fun(sides, fact.proof, extra);
                    self.equate(prover, Related { name: *known::EQ, lhs, rhs }, proof);
                }
            }
        }
    }
}
