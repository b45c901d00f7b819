//! Lemmas, and one-way matching of their parts against canonical terms.
//!
//! A lemma's variables stay de Bruijn indices, so a failed match builds no term. Instances in a
//! pattern are not unified: they are resolved once the rest has matched, and then compared.

use elab_kernel::{Args, Binder, BinderInfo, Constant, Expr, ExprKind, Level, LevelKind, Name};
use elab_solver::Unfold;
use smallvec::{SmallVec, smallvec};

use crate::canonical::Role;
use crate::logic::Fact;
use crate::prover::Prover;

/// `proof : Π binders, conclusion`, for all `levels`.
#[derive(Clone)]
pub struct Lemma<'a> {
    pub proof: Expr<'a>,
    pub levels: &'static [Name],
    pub binders: Vec<Binder<'a>>,
    pub conclusion: Expr<'a>,
}

/// A part of a lemma, under the first `scope` of its binders.
#[derive(Clone, Copy)]
pub struct Pattern<'a> {
    pub term: Expr<'a>,
    pub scope: usize,
}

/// A match in progress.
#[derive(Clone)]
pub struct Match<'l, 'a> {
    pub lemma: &'l Lemma<'a>,
    pub values: SmallVec<[Option<Expr<'a>>; 8]>,
    /// Free variables for the binders of the pattern that the match is under.
    pub bound: Vec<Expr<'a>>,
    /// Whether the values might not have the types of their variables.
    pub needs_type_check: bool,
    levels: SmallVec<[Option<Level<'a>>; 4]>,
    postponed_instances: SmallVec<[(Pattern<'a>, Expr<'a>); 4]>,
}

impl<'a> Lemma<'a> {
    pub fn new(fact: Fact<'a>, levels: &'static [Name]) -> Self {
        let binders = fact.ty.pi_binders().collect();
        Lemma { proof: fact.proof, levels, binders, conclusion: fact.ty.conclusion() }
    }

    /// A part of the conclusion.
    pub fn pattern(&self, term: Expr<'a>) -> Pattern<'a> {
        Pattern { term, scope: self.binders.len() }
    }

    pub fn domain(&self, variable: usize) -> Pattern<'a> {
        Pattern { term: self.binders[variable].domain, scope: variable }
    }
}

impl<'a> Pattern<'a> {
    pub fn part(self, term: Expr<'a>) -> Self {
        Pattern { term, ..self }
    }
}

impl<'a> Prover<'_, 'a> {
    /// A constant at its own universe parameters, with its canonical type.
    pub fn generic_fact(&mut self, constant: &Constant) -> Fact<'a> {
        let proof = self.constant(constant.name(), &self.level_params(constant.level_params()));
        Fact { ty: self.canonical(constant.ty()), proof }
    }
}

impl<'l, 'a> Match<'l, 'a> {
    pub fn new(lemma: &'l Lemma<'a>) -> Self {
        Match {
            lemma,
            values: smallvec![None; lemma.binders.len()],
            bound: Vec::new(),
            needs_type_check: false,
            levels: smallvec![None; lemma.levels.len()],
            postponed_instances: SmallVec::new(),
        }
    }

    /// The lemma's variable that `pattern` is.
    pub fn variable(&self, pattern: Pattern<'a>) -> Option<usize> {
        let ExprKind::Var(index) = pattern.term.kind() else { return None };
        pattern.scope.checked_sub((index as usize).checked_sub(self.bound.len())? + 1)
    }

    pub fn term(&mut self, prover: &mut Prover<'_, 'a>, pattern: Pattern<'a>, e: Expr<'a>) -> bool {
        if let Some(variable) = self.variable(pattern) {
            return self.assign(prover, variable, e);
        }
        match (pattern.term.kind(), e.kind()) {
            (ExprKind::Var(_), _) => self.instantiate(prover, pattern) == Some(e),
            (ExprKind::App(..), _) if self.variable(pattern.part(pattern.term.head())).is_some() => {
                self.flexible(prover, pattern, e)
            }
            (ExprKind::App(..), ExprKind::App(..)) => self.application(prover, pattern, e),
            (ExprKind::Const(m, us), ExprKind::Const(n, vs)) => {
                m == n && us.iter().zip(vs).all(|(&u, &v)| self.level(prover, u, v))
            }
            (ExprKind::Sort(u), ExprKind::Sort(v)) => self.level(prover, u, v),
            (ExprKind::Lambda(a), ExprKind::Lambda(b)) | (ExprKind::Pi(a), ExprKind::Pi(b)) => {
                self.needs_type_check = true;
                self.term(prover, pattern.part(a.domain), b.domain) && {
                    let (local, body) = prover.open(b);
                    self.bound.push(local);
                    let matches = self.term(prover, pattern.part(a.body), body);
                    self.bound.pop();
                    matches
                }
            }
            _ => pattern.term == e,
        }
    }

    /// Matches an argument as its role demands.
    pub fn argument(
        &mut self,
        prover: &mut Prover<'_, 'a>,
        role: Role,
        pattern: Pattern<'a>,
        e: Expr<'a>,
    ) -> bool {
        match role {
            Role::Value | Role::Type => return self.term(prover, pattern, e),
            Role::Proof => {
                if let Some(variable) = self.variable(pattern).filter(|_| !self.mentions_bound(e)) {
                    self.values[variable].get_or_insert(e);
                }
            }
            Role::Instance if !self.bound.is_empty() && self.mentions_bound(e) => {
                return self.term(prover, pattern, e);
            }
            Role::Instance => {
                let before = (self.values.clone(), self.levels.clone());
                if !self.literally(prover, pattern, e) {
                    (self.values, self.levels) = before;
                    let term = prover.instantiate(pattern.term, &self.bound);
                    self.postponed_instances.push((pattern.part(term), e));
                }
            }
        }
        true
    }

    pub fn level(&mut self, prover: &Prover<'_, 'a>, pattern: Level<'a>, level: Level<'a>) -> bool {
        if self.levels.is_empty() || !pattern.has_param() {
            return pattern == level || prover.levels_equivalent(pattern, level);
        }
        match (pattern.kind(), level.kind()) {
            (LevelKind::Param(name), _) => match self.lemma.levels.iter().position(|&it| it == name) {
                Some(position) => {
                    let known = *self.levels[position].get_or_insert(level);
                    known == level || prover.levels_equivalent(known, level)
                }
                None => false,
            },
            (LevelKind::Succ(u), LevelKind::Succ(v)) => self.level(prover, u, v),
            // The types that stand beside such a level determine it.
            _ => true,
        }
    }

    /// `None` if it mentions a variable that has no value yet.
    pub fn instantiate(&self, prover: &Prover<'_, 'a>, pattern: Pattern<'a>) -> Option<Expr<'a>> {
        let mut is_complete = true;
        let levels: SmallVec<[Level<'a>; 4]> =
            self.levels.iter().map(|it| it.unwrap_or(Level::ZERO)).collect();
        let open_levels = || self.lemma.levels.iter().zip(&self.levels).filter(|(_, value)| value.is_none());
        let instance = prover.replace(pattern.term, |e, depth| match e.kind() {
            _ if e.bound() <= depth && (levels.is_empty() || !e.has_level_param()) => Some(e),
            ExprKind::Var(index) => {
                let outer = (index - depth) as usize;
                let value = match outer.checked_sub(self.bound.len()) {
                    Some(index) => self.values[pattern.scope - 1 - index],
                    None => Some(self.bound[self.bound.len() - 1 - outer]),
                };
                is_complete &= value.is_some();
                value.or(Some(e))
            }
            _ => prover.map_own_levels(e, |level| {
                is_complete &= !open_levels().any(|(&name, _)| level.contains_atom(prover.level_param(name)));
                prover.instantiate_level(level, self.lemma.levels, &levels)
            }),
        });
        is_complete.then_some(instance)
    }

    /// Finds the variables and levels that only the types of other values determine.
    pub fn match_types(&mut self, prover: &mut Prover<'_, 'a>) -> bool {
        let is_open_type = |(value, binder): (&Option<Expr<'a>>, &Binder<'a>)| {
            value.is_none() && binder.domain.as_sort().is_some()
        };
        if !self.needs_type_check
            && !self.levels.contains(&None)
            && !self.values.iter().zip(&self.lemma.binders).any(is_open_type)
        {
            return true;
        }
        (0..self.values.len()).rev().all(|variable| {
            let Some(value) = self.values[variable] else { return true };
            let (expected, actual) = (self.lemma.domain(variable), prover.canonical_type_of(value));
            match self.instantiate(prover, expected) {
                Some(expected) => prover.convertible(Unfold::Semireducible, expected, actual),
                None => {
                    self.term(prover, expected, actual) || self.term(prover, expected, prover.whnf(actual))
                }
            }
        })
    }

    /// Resolves the instances that have no value, as far as their types are known, and compares the
    /// instances that matching put off.
    pub fn resolve_instances(&mut self, prover: &mut Prover<'_, 'a>) -> bool {
        for (variable, binder) in self.lemma.binders.iter().enumerate() {
            if self.values[variable].is_none()
                && binder.info == BinderInfo::Instance
                && let Some(class) = self.instantiate(prover, self.lemma.domain(variable))
            {
                self.values[variable] = prover.instance(class);
                if self.values[variable].is_none() && !prover.is_proposition(class) {
                    return false;
                }
            }
        }
        std::mem::take(&mut self.postponed_instances).into_iter().all(|(pattern, actual)| {
            self.instantiate(prover, pattern).is_some_and(|expected| {
                prover.canonical_instance(expected) == prover.canonical_instance(actual)
            })
        })
    }

    /// The lemma applied to the values, if all are known.
    pub fn proof(&self, prover: &Prover<'_, 'a>) -> Option<Expr<'a>> {
        let values: Args<'a> = self.values.iter().copied().collect::<Option<_>>()?;
        Some(prover.beta(self.instantiate(prover, Pattern { term: self.lemma.proof, scope: 0 })?, &values))
    }

    fn assign(&mut self, prover: &Prover<'_, 'a>, variable: usize, e: Expr<'a>) -> bool {
        !self.mentions_bound(e) && prover.same_term(*self.values[variable].get_or_insert(e), e)
    }

    fn mentions_bound(&self, e: Expr<'a>) -> bool {
        self.bound.iter().any(|&local| e.contains(local))
    }

    fn application(&mut self, prover: &mut Prover<'_, 'a>, pattern: Pattern<'a>, e: Expr<'a>) -> bool {
        if pattern.term.head_name() != e.head_name() {
            return false;
        }
        let ((function, patterns), (head, args)) = (pattern.term.spine(), e.spine());
        if patterns.len() != args.len() || !self.term(prover, pattern.part(function), head) {
            return false;
        }
        let parameters = prover.parameters(head, &args);
        // Instances come last, since the other arguments tell a mismatch sooner.
        [false, true].into_iter().all(|instances| {
            (0..args.len())
                .filter(|&i| (parameters[i].role == Role::Instance) == instances)
                .all(|i| self.argument(prover, parameters[i].role, pattern.part(patterns[i]), args[i]))
        })
    }

    /// `?f args`: a higher-order pattern if the arguments are bound variables, and otherwise first-order.
    fn flexible(&mut self, prover: &mut Prover<'_, 'a>, pattern: Pattern<'a>, e: Expr<'a>) -> bool {
        self.needs_type_check = true;
        if let Some(known) = self.instantiate(prover, pattern) {
            let known = prover.canonical(known);
            return prover.same_term(known, e);
        }
        let (head, args) = pattern.term.spine();
        let as_bound = |arg: &Expr<'a>| match arg.kind() {
            ExprKind::Var(index) => self.bound.iter().rev().nth(index as usize).copied(),
            _ => None,
        };
        if let Some(locals) = args.iter().map(as_bound).collect::<Option<Args<'a>>>() {
            let function = prover.canonical(prover.lambda_over(&locals, e));
            return self.term(prover, pattern.part(head), function);
        }
        pattern.term.as_app().zip(e.as_app()).is_some_and(|((f, a), (g, b))| {
            self.term(prover, pattern.part(f), g) && self.term(prover, pattern.part(a), b)
        })
    }

    /// Matches node by node, whatever the roles.
    fn literally(&mut self, prover: &mut Prover<'_, 'a>, pattern: Pattern<'a>, e: Expr<'a>) -> bool {
        match (pattern.term.as_app(), e.as_app()) {
            (Some((f, a)), Some((g, b))) => {
                self.literally(prover, pattern.part(f), g) && self.literally(prover, pattern.part(a), b)
            }
            (Some(_), None) => false,
            (None, _) => self.term(prover, pattern, e),
        }
    }
}
