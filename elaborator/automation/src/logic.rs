//! Recognizes the connectives and relations of the library, and applies their rules.

use elab_core::{Table, known, payload};
use elab_kernel::{Expr, Name, name};

use crate::prover::Prover;

/// A term with its type: for a proposition, a proof with what it proves.
#[derive(Clone, Copy)]
pub struct Fact<'a> {
    pub ty: Expr<'a>,
    pub proof: Expr<'a>,
}

/// `lhs ~ rhs`, for the relation `~` that `name` names.
#[derive(Clone, Copy)]
pub struct Related<'a> {
    pub name: Name,
    pub lhs: Expr<'a>,
    pub rhs: Expr<'a>,
}

pub fn is_true(e: Expr<'_>) -> bool {
    e.as_const().is_some_and(|(name, _)| name == *known::TRUE)
}

pub fn is_false(e: Expr<'_>) -> bool {
    e.as_const().is_some_and(|(name, _)| name == *known::FALSE)
}

/// The `p` of `¬ p` or `p → false`.
pub fn negated(e: Expr<'_>) -> Option<Expr<'_>> {
    match e.as_pi() {
        Some(pi) => is_false(pi.body).then_some(pi.domain),
        None => e.match_app(*known::NOT).map(|[p]| p),
    }
}

pub fn as_equation(e: Expr<'_>) -> Option<[Expr<'_>; 2]> {
    e.match_app(*known::EQ).map(|[_, lhs, rhs]| [lhs, rhs])
}

impl<'a> Prover<'_, 'a> {
    /// A rule that has no universe parameters.
    pub fn rule(&self, name: Name, args: &[Expr<'a>]) -> Expr<'a> {
        self.const_app(name, &[], args)
    }

    /// A rule whose first argument is the type of `args[0]`, and whose universe is that type's.
    pub fn rule_about(&self, name: Name, args: &[Expr<'a>]) -> Expr<'a> {
        let ty = self.type_of(args[0]);
        self.apps(self.const_app(self.known(name), &[self.level_of(ty)], &[ty]), args)
    }

    pub fn truth(&self, value: bool) -> Expr<'a> {
        self.rule(if value { *known::TRUE } else { *known::FALSE }, &[])
    }

    pub fn not(&self, p: Expr<'a>) -> Expr<'a> {
        self.rule(*known::NOT, &[p])
    }

    pub fn equation(&self, lhs: Expr<'a>, rhs: Expr<'a>) -> Expr<'a> {
        self.rule_about(*known::EQ, &[lhs, rhs])
    }

    pub fn assume(&self, ty: Expr<'a>) -> Expr<'a> {
        self.explicit_local(name!("h"), ty)
    }

    /// `λ h : domain, body h`.
    pub fn function(&self, domain: Expr<'a>, body: impl FnOnce(Expr<'a>) -> Expr<'a>) -> Expr<'a> {
        let local = self.assume(domain);
        self.lambda_over(&[local], body(local))
    }

    pub fn ex_falso(&self, target: Expr<'a>, contradiction: Expr<'a>) -> Expr<'a> {
        if is_false(target) {
            return contradiction;
        }
        self.const_app(*known::FALSE_REC, &[self.level_of(target)], &[target, contradiction])
    }

    /// The two halves of a conjunction.
    pub fn conjuncts(&self, fact: Fact<'a>) -> Option<[Fact<'a>; 2]> {
        let [p, q] = fact.ty.match_app(*known::AND)?;
        let half = |ty, rule| Fact { ty, proof: self.rule(rule, &[p, q, fact.proof]) };
        Some([half(p, *known::AND_ELIM_LEFT), half(q, *known::AND_ELIM_RIGHT)])
    }

    /// `e` as an application of a reflexive relation. It may have loose variables.
    pub fn as_related(&self, e: Expr<'a>) -> Option<Related<'a>> {
        let (name, args) = (e.head_name()?, e.args());
        let payload::Relation { arity, lhs, rhs } = match name {
            _ if name == *known::EQ => payload::Relation { arity: 3, lhs: 1, rhs: 2 },
            _ if name == *known::IFF => payload::Relation { arity: 2, lhs: 0, rhs: 1 },
            _ if self.env.has(Table::Refl, name) => *self.env.row(Table::Relation, name)?.get()?,
            _ => return None,
        };
        (args.len() == arity).then(|| Related { name, lhs: args[lhs], rhs: args[rhs] })
    }

    pub fn relate(&self, relation: Name, sides: [Expr<'a>; 2]) -> Option<Expr<'a>> {
        match relation {
            _ if relation == *known::EQ => Some(self.equation(sides[0], sides[1])),
            _ => self.inferred_application(&[], relation, &sides).ok(),
        }
    }

    /// `a ~ b`, from `proof : a = b`.
    pub fn lift_equation(&self, relation: Name, [a, b]: [Expr<'a>; 2], proof: Expr<'a>) -> Option<Expr<'a>> {
        match relation {
            _ if relation == *known::EQ => Some(proof),
            _ if relation == *known::IFF => Some(self.rule(*known::IFF_OF_EQ, &[a, b, proof])),
            _ => {
                let generic = self.generalize(a);
                let motive = self.relate(relation, [a, generic[0]])?;
                Some(self.transport(a, generic, motive, self.reflexivity(relation, a)?, [b, proof]))
            }
        }
    }

    pub fn reflexivity(&self, relation: Name, e: Expr<'a>) -> Option<Expr<'a>> {
        match relation {
            _ if relation == *known::EQ => Some(self.rule_about(*known::EQ_REFL, &[e])),
            _ if relation == *known::IFF => Some(self.rule(*known::IFF_REFL, &[e])),
            _ => self.inferred_application(&[], self.env.row(Table::Refl, relation)?.name, &[e]).ok(),
        }
    }

    pub fn transitivity(
        &self,
        relation: Name,
        [a, b, c]: [Expr<'a>; 3],
        [first, second]: [Expr<'a>; 2],
    ) -> Option<Expr<'a>> {
        match relation {
            _ if relation == *known::EQ => Some(self.rule_about(*known::EQ_TRANS, &[a, b, c, first, second])),
            _ if relation == *known::IFF => Some(self.rule(*known::IFF_TRANS, &[a, b, c, first, second])),
            _ => {
                let rows = self.env.rows(Table::Trans, relation);
                let stays = |it: &payload::Transitivity| it.second == relation && it.result == relation;
                let row = rows.iter().find(|row| row.get().is_some_and(stays))?;
                self.inferred_application(&[], row.name, &[first, second]).ok()
            }
        }
    }

    /// `function a = function b`, from `proof : a = b`. The function must not be dependent.
    pub fn congr_arg(&self, function: Expr<'a>, [a, b]: [Expr<'a>; 2], proof: Expr<'a>) -> Expr<'a> {
        let (domain, range) = (self.type_of(a), self.type_of(self.head_beta(self.app(function, a))));
        let levels = [self.level_of(domain), self.level_of(range)];
        self.const_app(*known::CONGR_ARG, &levels, &[domain, range, a, b, function, proof])
    }

    /// `f args = g args`, from `proof : f = g`.
    pub fn congr_fun(&self, sides: [Expr<'a>; 2], proof: Expr<'a>, args: &[Expr<'a>]) -> Expr<'a> {
        self.congr_arg(
            self.function(self.type_of(sides[0]), |function| self.apps(function, args)),
            sides,
            proof,
        )
    }

    /// Proves `motive`, which mentions the free variables `x` and `equation : a = x`, for `b` and
    /// `proof : a = b`. `base` proves it for `a`.
    pub fn transport(
        &self,
        a: Expr<'a>,
        [x, equation]: [Expr<'a>; 2],
        motive: Expr<'a>,
        base: Expr<'a>,
        [b, proof]: [Expr<'a>; 2],
    ) -> Expr<'a> {
        let domain = self.type_of(a);
        let eliminate = |motive, base| {
            let levels = [self.level_of(motive), self.level_of(domain)];
            self.const_app(
                *known::EQ_REC,
                &levels,
                &[domain, a, self.lambda_over(&[x], motive), base, b, proof],
            )
        };
        if !motive.contains(equation) {
            return eliminate(motive, base);
        }
        // `eq.rec` is not dependent, but all proofs of `a = a` are convertible.
        let base = self.lambda_over(&[self.assume(self.equation(a, a))], base);
        self.app(eliminate(self.pi_over(&[equation], motive), base), proof)
    }

    /// A free variable `x` that may stand for `a`, and one for `a = x`.
    pub fn generalize(&self, a: Expr<'a>) -> [Expr<'a>; 2] {
        let x = self.explicit_local(name!("x"), self.type_of(a));
        [x, self.assume(self.equation(a, x))]
    }
}
