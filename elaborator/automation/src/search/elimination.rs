//! Applies a recursor or an elimination lemma to a hypothesis.

use elab_kernel::{Environment, Expr, Name};

use super::branch::Branch;
use crate::logic::Fact;
use crate::matching::{Lemma, Match};
use crate::prover::Prover;

impl<'a> Branch<'a> {
    /// Proves the target by `eliminator` on `major`, if `solve` proves every case.
    pub fn eliminate<'c>(
        &self,
        prover: &mut Prover<'c, 'a>,
        major: Fact<'a>,
        eliminator: Name,
        solve: &mut dyn FnMut(&mut Prover<'c, 'a>, Branch<'a>) -> Option<Expr<'a>>,
    ) -> Option<Expr<'a>> {
        let constant = prover.env.find(eliminator)?;
        let lemma = Lemma::new(prover.generic_fact(constant), constant.level_params());
        let position = major_position(prover, eliminator)?;
        let mut found = Match::new(&lemma);
        *found.values.get_mut(position)? = Some(major.proof);
        if !found.term(prover, lemma.domain(position), major.ty) || !found.resolve_instances(prover) {
            return None;
        }

        let (motive, arguments) = lemma.conclusion.spine();
        let motive = found.variable(lemma.pattern(motive))?;
        let mut roots = Vec::new();
        for argument in arguments {
            let value = found.instantiate(prover, lemma.pattern(argument))?;
            // A proof is irrelevant, so a new variable does as well.
            let root =
                if value == major.proof && !value.is_local() { prover.assume(major.ty) } else { value };
            roots.push(Some(root).filter(|root| root.is_local() && !roots.contains(root))?);
        }
        let dependents = self.dependents(&[&roots[..], &[major.proof]].concat());
        let mut rest = self.subgoal(self.target);
        let target = rest.revert(prover, &dependents);
        let is_kept = |root: &Expr<'a>| !roots.contains(root) && target.contains(*root);
        if major.proof.is_local() && is_kept(&major.proof) {
            return None;
        }
        roots.iter().chain([&major.proof]).for_each(|&root| rest.remove(root));
        if !found.level(prover, lemma.binders[motive].domain.conclusion().as_sort()?, prover.level_of(target))
        {
            return None;
        }
        found.values[motive] = Some(prover.lambda_over(&roots, target));

        while let Some(minor) = found.values.iter().position(Option::is_none) {
            let case = prover.canonical(found.instantiate(prover, lemma.domain(minor))?);
            found.values[minor] = Some(solve(prover, rest.subgoal(case))?);
        }
        Some(prover.apps(found.proof(prover)?, &dependents.iter().map(|fact| fact.proof).collect::<Vec<_>>()))
    }
}

/// The `[recursor]` for the type, or else the generated one.
pub fn eliminator_for(prover: &Prover<'_, '_>, ty: Expr<'_>) -> Option<Name> {
    let former = ty.head_name()?;
    let registered = prover.user_recursors(former).first().copied();
    registered.or_else(|| prover.env.find(former)?.as_inductive().map(|_| former.child("rec")))
}

pub fn major_position(prover: &Prover<'_, '_>, eliminator: Name) -> Option<usize> {
    prover.registered_major(eliminator).or_else(|| Some(prover.env.find(eliminator)?.as_recursor()?.major))
}
