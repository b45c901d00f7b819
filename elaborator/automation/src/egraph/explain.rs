//! Builds proofs from the reasons that merging recorded.

use elab_core::known;
use elab_kernel::{Args, Expr, Name};
use elab_solver::Unfold;

use super::{EGraph, FALSE, NodeId, Reason, TRUE};
use crate::prover::Prover;
use crate::simp::Rewritten;

/// A proof of `from = to` or `from == to`.
#[derive(Clone, Copy)]
pub(super) struct Path<'a> {
    from: Expr<'a>,
    to: Expr<'a>,
    proof: Expr<'a>,
    is_heterogeneous: bool,
}

impl<'a> Path<'a> {
    /// `None` if the types of the two ends differ.
    pub fn as_eq(self, prover: &Prover<'_, 'a>) -> Option<Expr<'a>> {
        if !self.is_heterogeneous {
            return Some(self.proof);
        }
        prover
            .convertible(Unfold::Semireducible, prover.type_of(self.from), prover.type_of(self.to))
            .then(|| prover.rule_about(*known::EQ_OF_HEQ, &[self.from, self.to, self.proof]))
    }

    pub fn as_heq(self, prover: &Prover<'_, 'a>) -> Expr<'a> {
        if self.is_heterogeneous {
            return self.proof;
        }
        prover.rule_about(*known::HEQ_OF_EQ, &[self.from, self.to, self.proof])
    }

    fn homogeneous(from: Expr<'a>, to: Expr<'a>, proof: Expr<'a>) -> Self {
        Path { from, to, proof, is_heterogeneous: false }
    }

    fn reversed(self, prover: &Prover<'_, 'a>) -> Self {
        let Path { from, to, proof, is_heterogeneous } = self;
        let proof = match is_heterogeneous {
            true => heq_rule(prover, *known::HEQ_SYMM, &[from, to], &[proof]),
            false => prover.rule_about(*known::EQ_SYMM, &[from, to, proof]),
        };
        Path { from: to, to: from, proof, is_heterogeneous }
    }

    fn then(self, prover: &Prover<'_, 'a>, next: Self) -> Self {
        let (from, middle, to) = (self.from, self.to, next.to);
        if !self.is_heterogeneous && !next.is_heterogeneous {
            let proof = prover.rule_about(*known::EQ_TRANS, &[from, middle, to, self.proof, next.proof]);
            return Path::homogeneous(from, to, proof);
        }
        let proofs = [self.as_heq(prover), next.as_heq(prover)];
        let proof = heq_rule(prover, *known::HEQ_TRANS, &[from, middle, to], &proofs);
        Path { from, to, proof, is_heterogeneous: true }
    }
}

impl<'a> EGraph<'a> {
    /// Why two members of one class are equal.
    pub(super) fn explain(&self, prover: &mut Prover<'_, 'a>, a: NodeId, b: NodeId) -> Option<Path<'a>> {
        let ancestors = |id| std::iter::successors(Some(id), |&id: &NodeId| Some(self.nodes[id].edge?.0));
        let (mut up, mut down): (Vec<_>, Vec<_>) = (ancestors(a).collect(), ancestors(b).collect());
        while up.last().is_some() && up.last() == down.last() {
            up.pop();
            down.pop();
        }
        let mut path: Option<Path<'a>> = None;
        for (id, is_upward) in
            up.into_iter().map(|id| (id, true)).chain(down.into_iter().rev().map(|id| (id, false)))
        {
            let (parent, reason) = self.nodes[id].edge?;
            let (from, to) = if is_upward { (id, parent) } else { (parent, id) };
            let step = self.explain_edge(prover, from, to, reason)?;
            path = Some(path.map_or(step, |path| path.then(prover, step)));
        }
        let term = self.nodes[a].term;
        path.or_else(|| Some(Path::homogeneous(term, term, prover.reflexivity(*known::EQ, term)?)))
    }

    /// A proof of a proposition in the class of `true`, or a refutation of one in that of `false`.
    pub(super) fn evidence(&self, prover: &mut Prover<'_, 'a>, id: NodeId, value: bool) -> Option<Expr<'a>> {
        if let Some((_, proof)) = self.nodes[id].evidence.filter(|&(known, _)| known == value) {
            return Some(proof);
        }
        let (end, rule) = if value { (TRUE, *known::OF_EQ_TRUE) } else { (FALSE, *known::NOT_OF_EQ_FALSE) };
        let equation = self.explain(prover, id, end)?.as_eq(prover)?;
        Some(prover.rule(rule, &[self.nodes[id].term, equation]))
    }

    fn explain_edge(
        &self,
        prover: &mut Prover<'_, 'a>,
        from: NodeId,
        to: NodeId,
        reason: Reason<'a>,
    ) -> Option<Path<'a>> {
        let (relation, start, proof) = match reason {
            Reason::Congruence => return self.explain_congruence(prover, from, to),
            Reason::Given(relation, start, proof) => (relation, start, proof),
            Reason::Evidence => {
                let start = from.max(to);
                let (value, proof) = self.nodes[start].evidence?;
                let rule = if value { *known::IFF_TRUE_INTRO } else { *known::IFF_FALSE_INTRO };
                (*known::IFF, start, prover.rule(rule, &[self.nodes[start].term, proof]))
            }
        };
        let [lhs, rhs] = if start == from { [from, to] } else { [to, from] }.map(|id| self.nodes[id].term);
        let proof =
            if relation == *known::IFF { prover.rule(*known::PROPEXT, &[lhs, rhs, proof]) } else { proof };
        let path = Path { from: lhs, to: rhs, proof, is_heterogeneous: relation == *known::HEQ };
        Some(if start == from { path } else { path.reversed(prover) })
    }

    fn explain_congruence(&self, prover: &mut Prover<'_, 'a>, a: NodeId, b: NodeId) -> Option<Path<'a>> {
        if let Some(&path) = self.congruences.borrow().get(&(a, b)) {
            return Some(path);
        }
        let (left, right) = (&self.nodes[a], &self.nodes[b]);
        let (mut args, goal, parameters) = (left.term.args(), right.term.args(), left.parameters.as_ref()?);
        let first = args.iter().zip(&goal).take_while(|(a, b)| a == b).count();
        let mut paths = Vec::new();
        for (x, y) in left.children.iter().zip(&right.children).skip(first) {
            paths.push(match x.zip(*y) {
                Some((x, y)) => Some(self.explain(prover, x, y)?),
                None => None,
            });
        }
        let is_simple = (first..args.len()).all(|i| {
            let is_independent = parameters[i].dependents.is_empty() && !parameters[i].is_in_result;
            args[i] == goal[i] || (is_independent && paths[i - first].is_some())
        });
        let path = if is_simple {
            let mut result = Rewritten::unchanged(left.term);
            for (position, path) in (first..).zip(paths) {
                let Some(path) = path.filter(|path| path.from != path.to) else { continue };
                let argument = Rewritten { from: path.from, to: path.to, proof: Some(path.as_eq(prover)?) };
                let step = prover.replace_argument(left.head, &mut args, parameters, position, argument);
                result = prover.chain(*known::EQ, result, step)?;
            }
            Path::homogeneous(left.term, right.term, prover.proof_of(*known::EQ, result)?)
        } else {
            let has_path: Vec<bool> = paths.iter().map(Option::is_some).collect();
            let function = prover.apps(left.head, &args[..first]);
            let mut proof = dependent_congruence(prover, left.term, function, &args[first..], &has_path)?;
            for (&arg, path) in goal[first..].iter().zip(paths) {
                proof = path
                    .iter()
                    .fold(prover.app(proof, arg), |proof, path| prover.app(proof, path.as_heq(prover)));
            }
            Path { from: left.term, to: right.term, proof, is_heterogeneous: true }
        };
        self.congruences.borrow_mut().insert((a, b), path);
        Some(path)
    }
}

/// For `whole = function args`, proves `Π bs, args == bs → whole == function bs`, one argument at a time.
/// An argument without a path is unique in its type, and needs no premise.
fn dependent_congruence<'a>(
    prover: &mut Prover<'_, 'a>,
    whole: Expr<'a>,
    function: Expr<'a>,
    args: &[Expr<'a>],
    has_path: &[bool],
) -> Option<Expr<'a>> {
    let Some((&arg, rest)) = args.split_first() else {
        return Some(prover.rule_about(*known::HEQ_REFL, &[whole]));
    };
    let base = dependent_congruence(prover, whole, prover.app(function, arg), rest, &has_path[1..])?;
    let generic = prover.generalize(arg);
    let (mut other, mut premises) = (prover.app(function, generic[0]), Vec::new());
    for (&arg, &has_path) in rest.iter().zip(&has_path[1..]) {
        let (local, _) = prover.open(prover.whnf_with(Unfold::All, prover.type_of(other)).as_pi()?);
        premises.push(local);
        premises.extend(has_path.then(|| prover.assume(heq(prover, arg, local))));
        other = prover.app(other, local);
    }
    let motive = prover.pi_over(&premises, heq(prover, whole, other));
    let new = prover.assume(prover.type_of(arg));
    let mut locals = vec![new];
    let equation = if has_path[0] {
        locals.push(prover.assume(heq(prover, arg, new)));
        prover.rule_about(*known::EQ_OF_HEQ, &[arg, new, locals[1]])
    } else {
        prover.uniqueness(arg, new)?
    };
    Some(prover.lambda_over(&locals, prover.transport(arg, generic, motive, base, [new, equation])))
}

pub(super) fn heq<'a>(prover: &Prover<'_, 'a>, a: Expr<'a>, b: Expr<'a>) -> Expr<'a> {
    prover.rule_about(*known::HEQ, &[a, prover.type_of(b), b])
}

/// A rule that takes the types of `terms`, then those, and then `proofs`.
fn heq_rule<'a>(prover: &Prover<'_, 'a>, rule: Name, terms: &[Expr<'a>], proofs: &[Expr<'a>]) -> Expr<'a> {
    let types: Args<'a> = terms.iter().map(|&term| prover.type_of(term)).collect();
    prover.const_app(rule, &[prover.level_of(types[0])], &[&types, terms, proofs].concat())
}
