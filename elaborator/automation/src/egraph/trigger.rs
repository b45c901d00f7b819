//! Chooses the patterns that trigger a lemma: the user's `(: :)` hints, or the smallest terms that
//! mention all its variables.

use elab_core::Table;
use elab_kernel::{Binder, Expr, ExprKind, Mark};

use crate::canonical::Role;
use crate::prover::Prover;

const MAX_MULTI_PATTERNS: usize = 16;
/// The search for multi-patterns is exponential in this number.
const MAX_CANDIDATES: usize = 12;

/// The multi-patterns of a lemma, with its variables loose. Each must match as a whole.
pub type Triggers<'a> = Vec<Vec<Expr<'a>>>;

#[derive(Clone, Copy, PartialEq)]
struct Candidate<'a> {
    term: Expr<'a>,
    /// A bit for each tracked variable that it mentions.
    variables: u64,
}

impl<'a> Prover<'_, 'a> {
    /// The triggers of the canonical `statement`. `hinted` is the statement as written, if it has hints.
    pub fn triggers(&mut self, statement: Expr<'a>, hinted: Option<Expr<'a>>) -> Triggers<'a> {
        let (variables, conclusion) = self.open_all(statement, Expr::as_pi);
        let tracked = self.tracked_variables(&variables, conclusion);
        let all = tracked.iter().take(64).fold(0, |bits, _| bits << 1 | 1);
        let hints = hinted.map(|hinted| self.hints(hinted, &variables, &tracked)).unwrap_or_default();
        let triggers = if hints.is_empty() {
            let (mut in_conclusion, mut in_premises) = (Vec::new(), Vec::new());
            self.collect_all(conclusion, &tracked, &mut in_conclusion);
            for premise in variables.iter().map(|it| it.local().ty).filter(|&ty| self.is_proposition(ty)) {
                self.collect_all(premise, &tracked, &mut in_premises);
            }
            let both = [&in_conclusion[..], &in_premises].concat();
            let choices = [in_conclusion, in_premises, both].into_iter().map(|it| best_covers(&it, all));
            choices.into_iter().find(|covers| !covers.is_empty()).unwrap_or_default()
        } else {
            covers(&hints, all)
        };
        let close = |patterns: Vec<Expr<'a>>| {
            patterns.iter().map(|&it| self.abstract_locals(it, &variables)).collect()
        };
        triggers.into_iter().map(close).collect()
    }

    /// Those that only a pattern can find: not proofs, instances, or what the type of another shows.
    fn tracked_variables(&self, variables: &[Expr<'a>], conclusion: Expr<'a>) -> Vec<Expr<'a>> {
        let mut tracked: Vec<Expr<'a>> = Vec::new();
        for &variable in variables.iter().rev() {
            let local = variable.local();
            let role = self.role_of(Binder {
                name: local.name,
                domain: local.ty,
                body: conclusion,
                info: local.info,
            });
            let is_shown =
                local.ty.as_pi().is_none() && tracked.iter().any(|it| it.local().ty.contains(variable));
            if matches!(role, Role::Value | Role::Type) && !is_shown {
                tracked.push(variable);
            }
        }
        tracked
    }

    fn hints(
        &mut self,
        mut hinted: Expr<'a>,
        variables: &[Expr<'a>],
        tracked: &[Expr<'a>],
    ) -> Vec<Candidate<'a>> {
        let mut parts = Vec::new();
        for &variable in variables {
            let Some(pi) = hinted.as_pi() else { break };
            parts.push(pi.domain);
            hinted = self.instantiate(pi.body, &[variable]);
        }
        parts.push(hinted);
        let mut terms = Vec::new();
        for part in parts {
            part.for_each(|e, _| {
                if let ExprKind::Marked(Mark::PatternHint, hint) = e.kind() {
                    terms.extend((!hint.has_loose_vars()).then_some(hint));
                }
                e.has_mark()
            });
        }
        let terms = terms.into_iter().map(|term| self.canonical(term)).filter(|term| term.as_app().is_some());
        terms.map(|term| Candidate { term, variables: variables_in(term, tracked) }).collect()
    }

    fn collect_all(&self, e: Expr<'a>, tracked: &[Expr<'a>], found: &mut Vec<Candidate<'a>>) {
        for candidate in self.collect(e, tracked, found) {
            if !found.contains(&candidate) {
                found.push(candidate);
            }
        }
    }

    /// The smallest subterms with all the variables of `e`. Those below a `[no_pattern]` go to `found`.
    fn collect(
        &self,
        e: Expr<'a>,
        tracked: &[Expr<'a>],
        found: &mut Vec<Candidate<'a>>,
    ) -> Vec<Candidate<'a>> {
        let (head, args) = e.spine();
        let variables = variables_in(e, tracked);
        if args.is_empty() || variables == 0 {
            return Vec::new();
        }
        let is_allowed = match head.as_const() {
            Some((name, _)) => !self.env.has(Table::NoPattern, name),
            None => head.is_local() && !tracked.contains(&head),
        };
        if !is_allowed {
            args.iter().for_each(|&arg| self.collect_all(arg, tracked, found));
            return Vec::new();
        }
        let mut inner: Vec<_> = args.iter().flat_map(|&arg| self.collect(arg, tracked, found)).collect();
        inner.retain(|candidate| candidate.variables == variables);
        if inner.is_empty() { vec![Candidate { term: e, variables }] } else { inner }
    }
}

fn variables_in<'a>(e: Expr<'a>, tracked: &[Expr<'a>]) -> u64 {
    tracked.iter().take(64).fold(0, |bits, &variable| bits << 1 | u64::from(e.contains(variable)))
}

/// Single patterns if there are any, and otherwise combinations of the candidates that no other outdoes.
fn best_covers<'a>(candidates: &[Candidate<'a>], all: u64) -> Triggers<'a> {
    let has_single = candidates.iter().any(|it| it.variables == all);
    let is_outdone = |it: &Candidate<'a>| match has_single {
        true => it.variables != all,
        false => candidates.iter().any(|other| match other.variables == it.variables {
            true => other.term.size() < it.term.size(),
            false => other.term.contains(it.term),
        }),
    };
    covers(&candidates.iter().copied().filter(|it| !is_outdone(it)).collect::<Vec<_>>(), all)
}

/// The minimal sets of candidates that mention all the variables.
fn covers<'a>(candidates: &[Candidate<'a>], all: u64) -> Triggers<'a> {
    let count = candidates.len().min(MAX_CANDIDATES);
    let members = |set: usize| (0..count).filter(move |i| set >> i & 1 == 1);
    let is_cover =
        |set: usize| set != 0 && members(set).fold(0, |bits, i| bits | candidates[i].variables) == all;
    let minimal =
        (1..1 << count).filter(|&set| is_cover(set) && members(set).all(|i| !is_cover(set ^ 1 << i)));
    minimal.take(MAX_MULTI_PATTERNS).map(|set| members(set).map(|i| candidates[i].term).collect()).collect()
}
