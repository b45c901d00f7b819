//! Finds the subterms that a rewrite lemma may apply to, by matching that skips implicit arguments
//! and universe levels.
//!
//! A match only nominates a subterm. Unification with the lemma then decides.

use elab_core::{known, option};
use elab_kernel::{Binder, ByAddress, Cache, Expr, ExprKind, Name, name};
use elab_solver::Cx;
use rustc_hash::FxHashMap;

use super::Matching;

/// Reductions in one match beyond which it gives up.
const MAX_REDUCTIONS: u32 = 100_000;

pub struct Pattern<'r, 'a> {
    cx: &'r Cx<'a>,
    /// `None` if no definition unfolds.
    matching: Option<Matching>,
    term: Expr<'a>,
    /// The free variables of `term` that stand for unknowns, in the order of their numbers.
    variables: Vec<Expr<'a>>,
    values: Vec<(Expr<'a>, Expr<'a>)>,
    reduced: Cache<ByAddress<'a>, Expr<'a>>,
    reductions: u32,
}

impl<'r, 'a> Pattern<'r, 'a> {
    /// Each hole of `side` becomes an unknown, and so does each binder that has one inside.
    pub fn new(cx: &'r Cx<'a>, side: Expr<'a>, matching: Matching) -> Self {
        let (mut variables, mut holes) = (Vec::new(), FxHashMap::default());
        let mut unknown = || {
            variables.push(cx.explicit_local(name!("_"), cx.prop()));
            variables[variables.len() - 1]
        };
        let term = cx.replace(side, |e, _| match e.kind() {
            _ if !e.has_any_meta() => Some(e),
            ExprKind::Lambda(_) | ExprKind::Pi(_) => Some(unknown()),
            _ if !e.is_flex() => None,
            _ if e.args().iter().any(|argument| argument.is_flex()) => Some(unknown()),
            _ => Some(*holes.entry(e).or_insert_with(&mut unknown)),
        });
        Pattern {
            cx,
            matching: (!cx.options().flag(option::REWRITER_SYNTACTIC)).then_some(matching),
            term,
            variables,
            values: Vec::new(),
            reduced: Cache::default(),
            reductions: 0,
        }
    }

    pub fn matches(&mut self, subject: Expr<'a>) -> bool {
        self.values.clear();
        self.reductions = 0;
        self.match_term(self.term, subject)
    }

    fn is_variable(&self, e: Expr<'a>) -> bool {
        e.is_local() && self.variables.contains(&e)
    }

    fn match_term(&mut self, pattern: Expr<'a>, subject: Expr<'a>) -> bool {
        let head = pattern.head();
        if self.is_variable(head) {
            let arguments = pattern.args();
            if let Some(&(_, value)) = self.values.iter().find(|(variable, _)| *variable == head) {
                return self.match_structure(self.cx.beta(value, &arguments), subject);
            }
            let is_new_local = |at: usize| {
                arguments[at].is_local()
                    && !self.is_variable(arguments[at])
                    && !arguments[..at].contains(&arguments[at])
            };
            if (0..arguments.len()).all(is_new_local) {
                let value = self.cx.lambda_over(&arguments, subject);
                if arguments.is_empty() || !value.has_locals() {
                    self.values.push((head, value));
                    return true;
                }
            }
        }
        self.match_structure(pattern, subject)
    }

    fn match_structure(&mut self, pattern: Expr<'a>, subject: Expr<'a>) -> bool {
        use ExprKind::{App, Const, Lambda, Local, Meta, Pi, Sort};
        if pattern.same(subject) {
            return true;
        }
        let scope = self.values.len();
        let has_matched = match (pattern.kind(), subject.kind()) {
            (Local(_), Local(_)) | (Meta(_), Meta(_)) if !self.is_variable(pattern) => {
                return pattern == subject;
            }
            (Sort(_), Sort(_)) => return true,
            (Const(m, _), Const(n, _)) if m == n => return true,
            (App(..), App(..)) => match self.match_explicit_arguments(pattern, subject) {
                Some(verdict) => return verdict,
                None => {
                    let scope = self.values.len();
                    return self.match_spines(pattern, subject)
                        || self.retry_reduced(scope, pattern, subject);
                }
            },
            (Lambda(p), Lambda(s)) | (Pi(p), Pi(s)) => self.match_binders(p, s),
            (Lambda(_), _) | (_, Lambda(_)) => {
                let (p, s) = (self.eta_contract(pattern), self.eta_contract(subject));
                if p.as_lambda().is_none() && s.as_lambda().is_none() {
                    return self.match_term(p, s);
                }
                false
            }
            _ => false,
        };
        has_matched || self.retry_reduced(scope, pattern, subject)
    }

    /// Forgets the values found since `scope`, and matches the weak head normal forms if they are new.
    fn retry_reduced(&mut self, scope: usize, pattern: Expr<'a>, subject: Expr<'a>) -> bool {
        self.values.truncate(scope);
        let (p, s) = (self.reduce(pattern), self.reduce(subject));
        (p != pattern || s != subject) && self.match_term(p, s)
    }

    /// The verdict for one constant on both sides that has implicit arguments. `None` in any other case.
    fn match_explicit_arguments(&mut self, pattern: Expr<'a>, subject: Expr<'a>) -> Option<bool> {
        let (head, _) = (pattern.head_name()?, subject.head_name()?);
        if !self.match_term(pattern.head(), subject.head()) {
            return None;
        }
        let ty = self.cx.env.declared(head)?.constant.ty();
        let binders = ty.pi_binders();
        let instance = self.cx.projection(head).filter(|it| it.is_of_class).map(|it| it.num_params);
        if instance.is_none() && binders.clone().all(|binder| binder.info.is_explicit()) {
            return None;
        }
        let (patterns, subjects) = (pattern.args(), subject.args());
        if patterns.len() != subjects.len() {
            return Some(false);
        }
        let mut are_explicit = binders.map(|binder| binder.info.is_explicit());
        for (position, (&p, &s)) in patterns.iter().zip(&subjects).enumerate() {
            let is_matched =
                instance.map_or(are_explicit.next().unwrap_or(true), |skipped| position != skipped);
            if is_matched && !self.match_term(p, s) {
                let everything = self.values.len();
                return Some(instance.is_none() && self.retry_reduced(everything, pattern, subject));
            }
        }
        Some(true)
    }

    fn match_spines(&mut self, pattern: Expr<'a>, subject: Expr<'a>) -> bool {
        pattern.num_args() == subject.num_args()
            && self.match_structure(pattern.head(), subject.head())
            && pattern.args().into_iter().zip(subject.args()).all(|(p, s)| self.match_term(p, s))
    }

    fn match_binders(&mut self, pattern: Binder<'a>, subject: Binder<'a>) -> bool {
        self.match_term(pattern.domain, subject.domain) && {
            let (variable, body) = self.cx.open(subject);
            self.match_term(self.cx.instantiate(pattern.body, &[variable]), body)
        }
    }

    fn eta_contract(&self, e: Expr<'a>) -> Expr<'a> {
        let Some(binder) = e.as_lambda() else { return e };
        self.cx.eta_step(Binder { body: self.eta_contract(binder.body), ..binder }).unwrap_or(e)
    }

    /// The weak head normal form. Unlike the solver's, it leaves projections alone, so that an operation of
    /// a class is never confused with what an instance defines it to be.
    fn reduce(&mut self, e: Expr<'a>) -> Expr<'a> {
        if !matches!(e.kind(), ExprKind::App(..) | ExprKind::Const(..) | ExprKind::Marked(..)) {
            return e;
        }
        if let Some(known) = self.reduced.get(ByAddress(e)) {
            return known;
        }
        let mut form = e;
        while self.reductions < MAX_REDUCTIONS
            && let Some(next) = self.reduce_once(form)
        {
            self.reductions += 1;
            form = next;
        }
        self.reduced.insert(ByAddress(e), form);
        form
    }

    fn reduce_once(&mut self, e: Expr<'a>) -> Option<Expr<'a>> {
        let (cx, head) = (self.cx, e.head());
        let (name, _) = match head.kind() {
            ExprKind::Marked(_, inner) => return Some(cx.apps(inner, &e.args())),
            ExprKind::Lambda(_) => return e.as_app().map(|_| cx.head_beta(e)),
            _ => head.as_const()?,
        };
        let constant = cx.env.declared(name)?.constant;
        let Some(recursor) = constant.as_recursor() else {
            return if self.unfolds(name) { cx.unfold_head(e) } else { None };
        };
        let major = self.reduce(e.arg(recursor.major)?);
        recursor.reduce(cx, constant.level_params(), e, major)
    }

    fn unfolds(&self, name: Name) -> bool {
        self.matching.is_some_and(|matching| {
            (matching.unfolds(self.cx, name) && self.cx.projection(name).is_none())
                || [*known::ZERO, *known::ONE, *known::HAS_ZERO_ZERO, *known::HAS_ONE_ONE].contains(&name)
        })
    }
}
