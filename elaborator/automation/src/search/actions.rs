//! The steps that need no choice: closing a branch, simplifying, substituting, and injectivity.

use elab_core::known;
use elab_kernel::{Environment, Expr, Name};
use elab_solver::Unfold;

use super::branch::Branch;
use crate::logic::{Fact, as_equation, is_false, is_true, negated};
use crate::prover::Prover;
use crate::simp::Simplifier;

/// What an action did to the branch. One that does not apply gives `None` instead.
pub enum Progress<'a> {
    Changed,
    /// A proof of the target.
    Closed(Expr<'a>),
}

impl<'a> Branch<'a> {
    pub fn assumption(&self, prover: &Prover<'_, 'a>) -> Option<Expr<'a>> {
        self.facts().find(|fact| prover.same_term(fact.ty, self.target)).map(|fact| fact.proof)
    }

    /// Closes the branch if `fact` is absurd, alone or with an active hypothesis.
    pub fn contradiction(&self, prover: &Prover<'_, 'a>, fact: Fact<'a>) -> Option<Progress<'a>> {
        let refutes = |negation: Fact<'a>, other: Fact<'a>| {
            prover.same_term(negated(negation.ty)?, other.ty).then(|| prover.app(negation.proof, other.proof))
        };
        let absurdity = is_false(fact.ty)
            .then_some(fact.proof)
            .or_else(|| Some(prover.app(fact.proof, trivial(prover, negated(fact.ty)?)?)))
            .or_else(|| {
                self.active.iter().find_map(|it| refutes(fact, it.fact).or_else(|| refutes(it.fact, fact)))
            })?;
        Some(Progress::Closed(prover.ex_falso(self.target, absurdity)))
    }

    /// Drops a proposition that says nothing new.
    pub fn discard(&self, prover: &Prover<'_, 'a>, fact: Fact<'a>) -> Option<Progress<'a>> {
        let is_known =
            self.active.iter().any(|it| it.fact.ty == fact.ty) || trivial(prover, fact.ty).is_some();
        (is_known && !self.depends_on(fact)).then_some(Progress::Changed)
    }

    pub fn simplify_hypothesis(
        &mut self,
        prover: &mut Prover<'_, 'a>,
        fact: Fact<'a>,
    ) -> Option<Progress<'a>> {
        if self.depends_on(fact) {
            return None;
        }
        let result = Simplifier::new(prover, self.rules()).simplify(*known::IFF, fact.ty)?;
        let proof = prover.rule(*known::IFF_ELIM_LEFT, &[fact.ty, result.to, result.proof?, fact.proof]);
        self.pending.push_back(Fact { ty: result.to, proof });
        Some(Progress::Changed)
    }

    pub fn simplify_target(&mut self, prover: &mut Prover<'_, 'a>) -> Option<Progress<'a>> {
        let target = self.target;
        let relation = if prover.is_proposition(target) { *known::IFF } else { *known::EQ };
        let result = Simplifier::new(prover, self.rules()).simplify(relation, target)?;
        let equivalence = result.proof?;
        self.change_target(prover, result.to, |prover, proof| {
            if relation == *known::IFF {
                return prover.rule(*known::IFF_ELIM_RIGHT, &[target, result.to, equivalence, proof]);
            }
            let backward = prover.rule_about(*known::EQ_SYMM, &[target, result.to, equivalence]);
            let generic = prover.generalize(result.to);
            prover.transport(result.to, generic, generic[0], proof, [target, backward])
        });
        Some(Progress::Changed)
    }

    /// Eliminates a variable that one side of the equation `fact` is.
    pub fn substitute(&mut self, prover: &mut Prover<'_, 'a>, fact: Fact<'a>) -> Option<Progress<'a>> {
        let [lhs, rhs] = as_equation(fact.ty)?;
        self.eliminate_variable(prover, lhs, rhs, fact.proof).or_else(|| {
            let flipped = prover.rule_about(*known::EQ_SYMM, &[lhs, rhs, fact.proof]);
            (!self.depends_on(fact)).then(|| self.eliminate_variable(prover, rhs, lhs, flipped))?
        })
    }

    /// Takes a conjunction or an `if` apart, and three negations down to one.
    pub fn decompose(&mut self, prover: &mut Prover<'_, 'a>, fact: Fact<'a>) -> Option<Progress<'a>> {
        if self.depends_on(fact) {
            return None;
        }
        if let Some(halves) = prover.conjuncts(fact) {
            self.pending.extend(halves);
        } else if let Some([condition, decidable, _, yes, no]) = fact.ty.match_app(*known::ITE) {
            let cases = [
                (*known::IMPLIES_OF_IF_POS, condition, yes),
                (*known::IMPLIES_OF_IF_NEG, prover.not(condition), no),
            ];
            cases.iter().try_for_each(|&(rule, ..)| prover.env.find(rule).map(drop))?;
            for (rule, premise, conclusion) in cases {
                let proof = prover.rule(rule, &[condition, yes, no, decidable, fact.proof]);
                self.add(prover, Fact { ty: prover.arrow(premise, conclusion), proof });
            }
        } else {
            let p = negated(negated(negated(fact.ty)?)?).filter(|&p| prover.is_proposition(p))?;
            let proof = prover.function(p, |h| {
                prover.app(fact.proof, prover.function(prover.not(p), |no| prover.app(no, h)))
            });
            self.add(prover, Fact { ty: prover.not(p), proof });
        }
        Some(Progress::Changed)
    }

    /// Gives a variable to an implication that only needs its type to be inhabited.
    pub fn discharge_inhabited(&mut self, prover: &mut Prover<'_, 'a>) -> Option<Progress<'a>> {
        let (position, fact) = self.active.iter().enumerate().find_map(|(position, hypothesis)| {
            let (mut fact, mut premises) = (hypothesis.fact, Vec::new());
            while let Some(pi) = fact.ty.as_pi().filter(|pi| !pi.body.has_loose_vars()) {
                if !prover.is_proposition(pi.domain) {
                    let witness = self.facts().find(|other| other.ty == pi.domain)?.proof;
                    let proof = prover.lambda_over(&premises, prover.app(fact.proof, witness));
                    let is_usable = prover.is_proposition(pi.body) && !self.depends_on(hypothesis.fact);
                    return is_usable
                        .then(|| (position, Fact { ty: prover.pi_over(&premises, pi.body), proof }));
                }
                premises.push(prover.assume(pi.domain));
                fact = Fact { ty: pi.body, proof: prover.app(fact.proof, premises[premises.len() - 1]) };
            }
            None
        })?;
        self.active.remove(position);
        self.add(prover, fact);
        Some(Progress::Changed)
    }

    /// Turns `a == b` into `a = b` if the types agree.
    pub fn homogenize(&mut self, prover: &mut Prover<'_, 'a>, fact: Fact<'a>) -> Option<Progress<'a>> {
        let [lhs_type, lhs, rhs_type, rhs] = fact.ty.match_app(*known::HEQ)?;
        if !prover.same_term(lhs_type, rhs_type) || self.depends_on(fact) {
            return None;
        }
        let proof = prover.rule_about(*known::EQ_OF_HEQ, &[lhs, rhs, fact.proof]);
        self.add(prover, Fact { ty: prover.equation(lhs, rhs), proof });
        Some(Progress::Changed)
    }

    /// An equation between constructors is absurd, or gives equations between their fields.
    pub fn no_confusion(&mut self, prover: &mut Prover<'_, 'a>, fact: Fact<'a>) -> Option<Progress<'a>> {
        let [lhs, rhs] = as_equation(fact.ty)?;
        let constructors = [lhs, rhs].map(|side| constructor_of(prover, side));
        if constructors == [None, None] {
            return None;
        }
        let [left, right] = [lhs, rhs].map(|side| constructor_of(prover, prover.whnf(side)));
        let is_injection = left? == right?;
        if is_injection && (constructors.contains(&None) || self.depends_on(fact)) {
            return None;
        }
        let principle = no_confusion(prover, [lhs, rhs], fact.proof, self.target)?;
        if !is_injection {
            return Some(Progress::Closed(principle));
        }
        let premise = prover.whnf_with(Unfold::All, prover.type_of(principle)).as_pi()?.domain;
        self.change_target(prover, premise, |prover, proof| prover.app(principle, proof));
        Some(Progress::Changed)
    }

    /// Replaces `variable` by `value`, given `proof : value = variable`.
    fn eliminate_variable(
        &mut self,
        prover: &mut Prover<'_, 'a>,
        value: Expr<'a>,
        variable: Expr<'a>,
        proof: Expr<'a>,
    ) -> Option<Progress<'a>> {
        if !variable.is_local() || value.contains(variable) {
            return None;
        }
        let dependents = self.dependents(&[variable, proof]);
        if dependents.iter().any(|fact| fact.proof.is_local() && value.contains(fact.proof)) {
            return None;
        }
        let generic = prover.generalize(value);
        let mut motive = self.revert(prover, &dependents);
        motive = if proof.is_local() {
            prover.replace_locals(motive, &[variable, proof], &generic)
        } else {
            prover.replace_locals(motive, &[variable], &generic[..1])
        };
        self.remove(variable);
        let reflexivity = prover.rule_about(*known::EQ_REFL, &[value]);
        let target = prover.replace_locals(motive, &generic, &[value, reflexivity]);
        let premises: Vec<_> = dependents.iter().map(|fact| fact.proof).collect();
        self.change_target(prover, target, |prover, base| {
            prover.apps(prover.transport(value, generic, motive, base, [variable, proof]), &premises)
        });
        Some(Progress::Changed)
    }
}

/// A proof of `true`, or of `a ~ a` for a reflexive relation.
pub fn trivial<'a>(prover: &Prover<'_, 'a>, p: Expr<'a>) -> Option<Expr<'a>> {
    if is_true(p) {
        return Some(prover.rule(*known::TRUE_INTRO, &[]));
    }
    let sides = prover.as_related(p).filter(|sides| prover.same_term(sides.lhs, sides.rhs))?;
    prover.reflexivity(sides.name, sides.lhs)
}

/// The constructor that `e` applies to all its arguments.
pub fn constructor_of(prover: &Prover<'_, '_>, e: Expr<'_>) -> Option<Name> {
    let constructor = prover.head_constructor(e)?;
    e.head_name().filter(|_| e.num_args() == constructor.num_params + constructor.num_fields)
}

/// The type's `no_confusion` principle for `proof : lhs = rhs`, aimed at `target`.
pub fn no_confusion<'a>(
    prover: &Prover<'_, 'a>,
    [lhs, rhs]: [Expr<'a>; 2],
    proof: Expr<'a>,
    target: Expr<'a>,
) -> Option<Expr<'a>> {
    let (former, mut args) = prover.whnf(prover.type_of(lhs)).spine();
    let (inductive, levels) = former.as_const()?;
    let principle = prover.env.find(inductive.child("no_confusion"))?;
    args.extend([target, lhs, rhs, proof]);
    Some(prover.const_app(principle.name(), &[&[prover.level_of(target)], levels].concat(), &args))
}
