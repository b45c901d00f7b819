//! Turns facts into conditional rewrite rules.

use std::rc::Rc;

use elab_core::{Table, known, payload};
use elab_kernel::{BinderInfo, Constant, Environment, Expr, ExprKind, Name, name};

use crate::logic::{Fact, Related, negated};
use crate::matching::Lemma;
use crate::prover::Prover;

/// A lemma that concludes `lhs ~ rhs`.
pub struct Rule<'a> {
    pub lemma: Lemma<'a>,
    pub sides: Related<'a>,
    /// Whether the sides differ only in the order of variables, so that it must be used in one direction.
    pub is_permutation: bool,
}

/// The key under which a table holds the lemmas for terms like `e`.
pub fn key_of(e: Expr<'_>) -> Name {
    match e.head().kind() {
        ExprKind::Const(name, _) => name,
        ExprKind::Pi(_) => name!("Π"),
        _ => Name::ANONYMOUS,
    }
}

impl<'a> Prover<'_, 'a> {
    /// The rules of a lemma in `table`, at its own universe parameters.
    pub fn lemma_facts(&mut self, table: Table, constant: &Constant) -> Vec<Fact<'a>> {
        let fact = self.generic_fact(constant);
        if table == Table::Simp { self.rewrite_facts(fact) } else { vec![fact] }
    }

    pub fn hypothesis_rules(&mut self, fact: Fact<'a>) -> Vec<Rc<Rule<'a>>> {
        let facts = self.rewrite_facts(fact);
        facts.into_iter().filter_map(|fact| self.as_rule(fact, &[])).map(Rc::new).collect()
    }

    /// A row has its lemma's rules ready. They hold while the definitions that it names unfold as they did.
    pub fn table_rules(&mut self, table: Table, key: Name) -> Rc<[Rule<'a>]> {
        if let Some(rules) = self.rules.get(&(table, key)) {
            return rules.clone();
        }
        let mut rules = Vec::new();
        for row in self.env.rows(table, key).iter().filter(|row| row.name != key) {
            let Some(constant) = self.env.find(row.name) else { continue };
            let is_current = |stored: &&payload::RewriteRules| {
                stored.definitions.iter().all(|&(name, did)| self.unfolds(name) == did)
            };
            let facts = match row.get().filter(is_current) {
                Some(stored) => {
                    stored.rules.iter().map(|it| Fact { ty: it.statement, proof: it.proof }).collect()
                }
                None => self.lemma_facts(table, constant),
            };
            let found = facts.into_iter().filter_map(|fact| self.as_rule(fact, constant.level_params()));
            rules.extend(found.filter(|rule| key_of(rule.sides.lhs) == key));
        }
        self.rules.entry((table, key)).or_insert(rules.into()).clone()
    }

    /// The rules that `fact` gives: one for each conjunct, with `¬ p` as `p ↔ false` and `p` as `p ↔ true`.
    pub fn rewrite_facts(&mut self, fact: Fact<'a>) -> Vec<Fact<'a>> {
        let mut facts = Vec::new();
        self.split(fact, &mut Vec::new(), &mut facts);
        facts
    }

    fn as_rule(&self, fact: Fact<'a>, levels: &'static [Name]) -> Option<Rule<'a>> {
        let lemma = Lemma::new(fact, levels);
        let sides = self.as_related(lemma.conclusion)?;
        let is_permutation = is_renaming(sides.lhs, sides.rhs, 0, &mut Vec::new());
        Some(Rule { lemma, sides, is_permutation })
    }

    fn split(&mut self, fact: Fact<'a>, variables: &mut Vec<Expr<'a>>, rules: &mut Vec<Fact<'a>>) {
        let as_iff = |p, value, rule| Fact {
            ty: self.rule(*known::IFF, &[p, self.truth(value)]),
            proof: self.rule(rule, &[p, fact.proof]),
        };
        let is_transitive = |it: Related<'a>| it.name == *known::EQ || self.env.has(Table::Trans, it.name);
        let is_equivalence = |it: Related<'a>| is_transitive(it) && self.env.has(Table::Symm, it.name);
        let rule = if self.as_related(fact.ty).is_some_and(|it| it.name == *known::EQ || is_equivalence(it)) {
            fact
        } else if let Some(p) = negated(fact.ty).filter(|&p| self.is_proposition(p)) {
            as_iff(p, false, *known::IFF_FALSE_INTRO)
        } else if let Some(halves) = self.conjuncts(fact) {
            return halves.into_iter().for_each(|half| self.split(half, variables, rules));
        } else if let Some(pi) = fact.ty.as_pi() {
            let (local, ty) = self.open(pi);
            variables.push(local);
            self.split(Fact { ty, proof: self.app(fact.proof, local) }, variables, rules);
            variables.pop();
            return;
        } else if self.is_proposition(fact.ty) {
            as_iff(fact.ty, true, *known::IFF_TRUE_INTRO)
        } else {
            return;
        };
        if self.as_related(rule.ty).is_some_and(|sides| self.is_usable(variables, sides)) {
            let is_whole = rule.proof.num_args() == variables.len() && rule.proof.args()[..] == variables[..];
            let proof = if is_whole { rule.proof.head() } else { self.lambda_over(variables, rule.proof) };
            rules.push(Fact { ty: self.pi_over(variables, rule.ty), proof });
        }
    }

    /// Whether matching the left side determines the variables, and the rule does not plainly loop.
    fn is_usable(&self, variables: &[Expr<'a>], sides: Related<'a>) -> bool {
        let is_determined = |(position, &variable): (usize, &Expr<'a>)| {
            let local = variable.local();
            local.info == BinderInfo::Instance
                || sides.lhs.contains(variable)
                || variables[position + 1..].iter().any(|later| later.local().ty.contains(variable))
                || (self.is_proposition(local.ty) && !local.ty.contains(sides.lhs))
        };
        !variables.contains(&sides.lhs)
            && !sides.rhs.contains(sides.lhs)
            && variables.iter().enumerate().all(is_determined)
    }
}

/// Whether renaming loose variables turns `a` into `b`.
fn is_renaming<'a>(a: Expr<'a>, b: Expr<'a>, depth: u32, renaming: &mut Vec<(u32, u32)>) -> bool {
    match (a.kind(), b.kind()) {
        _ if a.size() != b.size() => false,
        (ExprKind::Var(i), ExprKind::Var(j)) if i >= depth && j >= depth => {
            renaming.push((i - depth, j - depth));
            renaming.iter().all(|&(from, to)| from != i - depth || to == j - depth)
        }
        (ExprKind::App(f, x), ExprKind::App(g, y)) => {
            is_renaming(x, y, depth, renaming) && is_renaming(f, g, depth, renaming)
        }
        (ExprKind::Lambda(x), ExprKind::Lambda(y)) | (ExprKind::Pi(x), ExprKind::Pi(y)) => {
            is_renaming(x.domain, y.domain, depth, renaming)
                && is_renaming(x.body, y.body, depth + 1, renaming)
        }
        _ => a == b,
    }
}
