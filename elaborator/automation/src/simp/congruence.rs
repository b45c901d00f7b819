//! Simplifies the parts of a term: by a `[congr]` lemma, or else argument by argument.

use elab_core::{Table, known, option};
use elab_kernel::{Args, Binder, Environment, Expr, ExprKind, Name, name};

use super::{Rewritten, Rule, Simplifier, key_of};
use crate::canonical::{Parameter, Role, is_in_scope_with};
use crate::logic::Fact;
use crate::matching::Match;
use crate::prover::Prover;

impl<'a> Simplifier<'_, '_, 'a> {
    pub(super) fn simplify_parts(&mut self, relation: Name, e: Expr<'a>) -> Option<Rewritten<'a>> {
        if e.size() == 1 {
            return Some(Rewritten::unchanged(e));
        }
        for rule in self.prover.table_rules(Table::Congr, key_of(e)).iter() {
            if rule.sides.name == relation
                && let Some(result) = self.try_congruence(rule, e)?
            {
                return Some(result);
            }
        }
        let result = match e.kind() {
            _ if relation != *known::EQ || e.is_flex() => Rewritten::unchanged(e),
            ExprKind::App(..) => self.simplify_application(e)?,
            ExprKind::Lambda(binder) => self.simplify_lambda(e, binder)?,
            _ => Rewritten::unchanged(e),
        };
        Some(Rewritten { to: self.prover.canonical(result.to), ..result })
    }

    /// The inner `None` says that the lemma does not fit or changes nothing.
    fn try_congruence(&mut self, rule: &Rule<'a>, e: Expr<'a>) -> Option<Option<Rewritten<'a>>> {
        let mut found = Match::new(&rule.lemma);
        if !found.term(self.prover, rule.lemma.pattern(rule.sides.lhs), e) || !found.match_types(self.prover)
        {
            return Some(None);
        }
        let mut has_changed = false;
        for variable in 0..found.values.len() {
            if found.values[variable].is_none() {
                has_changed |= self.simplify_premise(&mut found, variable)?;
                found.bound.clear();
            }
        }
        if !has_changed || !found.resolve_instances(self.prover) || !self.prove_conditions(&mut found)? {
            return Some(None);
        }
        let to = found.instantiate(self.prover, rule.lemma.pattern(rule.sides.rhs));
        let to = to.zip(found.proof(self.prover));
        Some(to.map(|(to, proof)| Rewritten { from: e, to: self.prover.canonical(to), proof: Some(proof) }))
    }

    /// Proves a premise `Π xs, a ~ ?b xs` by simplifying `a`, and tells whether that changed it.
    fn simplify_premise(&mut self, found: &mut Match<'_, 'a>, variable: usize) -> Option<bool> {
        let mut premise = found.lemma.domain(variable);
        let Some(sides) = self.prover.as_related(premise.term.conclusion()) else { return Some(false) };
        while let Some(pi) = premise.term.as_pi() {
            let Some(domain) = found.instantiate(self.prover, premise.part(pi.domain)) else {
                return Some(false);
            };
            let domain = self.prover.canonical(domain);
            found.bound.push(self.prover.fresh_local(pi.name, domain, pi.info));
            premise.term = pi.body;
        }
        let Some(lhs) = found.instantiate(self.prover, premise.part(sides.lhs)) else { return Some(false) };
        let lhs = self.prover.canonical(lhs);
        let result = self.simplify_assuming(&found.bound, sides.name, lhs)?;
        if !found.term(self.prover, premise.part(sides.rhs), result.to) {
            return Some(false);
        }
        let proof = self.prover.proof_of(sides.name, result)?;
        found.values[variable] = Some(self.prover.lambda_over(&found.bound, proof));
        Some(result.proof.is_some())
    }

    /// Those of `locals` that are proofs serve as rules meanwhile.
    fn simplify_assuming(
        &mut self,
        locals: &[Expr<'a>],
        relation: Name,
        e: Expr<'a>,
    ) -> Option<Rewritten<'a>> {
        let outer = self.hypotheses.len();
        for &proof in locals {
            let ty = proof.local().ty;
            if self.prover.is_proposition(ty) && self.prover.options.flag(option::SIMPLIFY_CONTEXTUAL) {
                self.hypotheses.extend(self.prover.hypothesis_rules(Fact { ty, proof }));
            }
        }
        if self.hypotheses.len() == outer {
            return self.simplify(relation, e);
        }
        let results = std::mem::take(&mut self.results);
        let result = self.simplify(relation, e);
        self.hypotheses.truncate(outer);
        self.results = results;
        result
    }

    fn simplify_value(&mut self, e: Expr<'a>) -> Option<Rewritten<'a>> {
        let simplified = self.simplify(*known::EQ, e)?;
        let unique = self.unique_element(simplified.to);
        self.prover.chain(*known::EQ, simplified, unique)
    }

    fn simplify_lambda(&mut self, e: Expr<'a>, binder: Binder<'a>) -> Option<Rewritten<'a>> {
        if self.prover.env.find(*known::FUNEXT).is_none() {
            return Some(Rewritten::unchanged(e));
        }
        let (local, body) = self.prover.open(binder);
        let body = self.simplify_value(body)?;
        let prover = &*self.prover;
        let close = |body| prover.lambda_over(&[local], body);
        let (to, range) = (close(body.to), prover.type_of(body.from));
        let proof = body.proof.map(|proof| {
            let levels = [prover.level_of(binder.domain), prover.level_of(range)];
            prover.const_app(*known::FUNEXT, &levels, &[binder.domain, close(range), e, to, close(proof)])
        });
        Some(Rewritten { from: e, to, proof })
    }

    fn simplify_application(&mut self, e: Expr<'a>) -> Option<Rewritten<'a>> {
        let (head, mut args) = e.spine();
        let parameters = self.prover.parameters(head, &args);
        let mut result = Rewritten::unchanged(e);
        for (position, parameter) in parameters.iter().enumerate() {
            let argument = match parameter.role {
                _ if parameter.is_in_result => continue,
                Role::Value if self.can_cast(parameter, &parameters, &args) => {
                    self.simplify_value(args[position])?
                }
                Role::Instance if parameter.dependents.is_empty() => self.unique_element(args[position]),
                _ => continue,
            };
            if argument.to != argument.from {
                let step = self.prover.replace_argument(head, &mut args, &parameters, position, argument);
                result = self.prover.chain(*known::EQ, result, step)?;
            }
        }
        // A rule may be about the function, or about its application to fewer arguments.
        let step = self.rewrite_function(result.to)?;
        self.prover.chain(*known::EQ, result, step)
    }

    fn rewrite_function(&mut self, e: Expr<'a>) -> Option<Rewritten<'a>> {
        let (head, args) = e.spine();
        let rules = self.prover.table_rules(Table::Simp, key_of(e));
        let arities = self.hypotheses.iter().map(|rule| &**rule).chain(rules.iter()).filter_map(|rule| {
            let lhs = rule.sides.lhs;
            (lhs.head_name() == head.head_name()).then(|| lhs.num_args()).filter(|&count| count < args.len())
        });
        for count in arities.collect::<Vec<_>>() {
            let function = self.rewrite(*known::EQ, self.prover.apps(head, &args[..count]))?;
            let Some(proof) = function.proof else { continue };
            let prover = &*self.prover;
            let proof = prover.congr_fun([function.from, function.to], proof, &args[count..]);
            return Some(Rewritten {
                from: e,
                to: prover.apps(function.to, &args[count..]),
                proof: Some(proof),
            });
        }
        Some(Rewritten::unchanged(e))
    }

    /// Whether the arguments that depend on this one carry no information, so that casting them is harmless.
    fn can_cast(&mut self, parameter: &Parameter, parameters: &[Parameter], args: &[Expr<'a>]) -> bool {
        parameter.dependents.iter().all(|&later| {
            let dependent = &parameters[later];
            !dependent.is_in_result
                && dependent.dependents.iter().all(|last| parameter.dependents.contains(last))
                && (dependent.role == Role::Proof
                    || self.prover.subsingleton(self.prover.type_of(args[later])).is_some())
        })
    }

    /// Rewrites `e` to the first term met of its type, if that type has no other element.
    fn unique_element(&mut self, e: Expr<'a>) -> Rewritten<'a> {
        let ty = self.prover.canonical_type_of(e);
        let first = *self.unique_elements.entry(ty).or_insert(e);
        let proof = (first != e && is_in_scope_with(first, ty, self.first_bound_local))
            .then(|| self.prover.uniqueness(e, first));
        proof.flatten().map_or(Rewritten::unchanged(e), |proof| Rewritten {
            from: e,
            to: first,
            proof: Some(proof),
        })
    }
}

impl<'a> Prover<'_, 'a> {
    /// Rewrites `args[position]`, and casts the arguments that depend on it.
    pub fn replace_argument(
        &self,
        head: Expr<'a>,
        args: &mut Args<'a>,
        parameters: &[Parameter],
        position: usize,
        argument: Rewritten<'a>,
    ) -> Rewritten<'a> {
        let (from, old, new) = (self.apps(head, args), argument.from, argument.to);
        let proof = argument.proof.map(|proof| {
            if parameters[position].dependents.is_empty() {
                return self.congr_arg(self.context_of(head, args, position), [old, new], proof);
            }
            let generic = self.generalize(old);
            args[position] = generic[0];
            for &later in &parameters[position].dependents {
                let function = self.whnf(self.type_of(self.apps(head, &args[..later])));
                let expected = function.as_pi().map_or(function, |pi| pi.domain);
                args[later] = self.transport(old, generic, expected, args[later], generic);
            }
            let motive = self.equation(from, self.apps(head, args));
            args.iter_mut().for_each(|arg| *arg = self.replace_locals(*arg, &generic, &[new, proof]));
            self.transport(old, generic, motive, self.rule_about(*known::EQ_REFL, &[from]), [new, proof])
        });
        args[position] = new;
        Rewritten { from, to: self.apps(head, args), proof }
    }

    /// The application as a function of one argument.
    fn context_of(&self, head: Expr<'a>, args: &[Expr<'a>], position: usize) -> Expr<'a> {
        let function = self.apps(head, &args[..position]);
        if position + 1 == args.len() {
            return function;
        }
        let body = self.apps(self.app(function, self.var(0)), &args[position + 1..]);
        let domain = self.type_of(args[position]);
        self.lambda(Binder { name: name!("x"), domain, body, info: Default::default() })
    }
}
