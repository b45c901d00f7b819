//! β-reduction for display. It spares the redexes that stand for `have`, `show` and `let`.

use elab_kernel::{Arena, Binder, ByAddress, Expr, ExprKind, Mark, name};
use rustc_hash::FxHashMap;

use super::Printer;

/// A term in an error may be ill-typed, and so have no normal form.
const MAX_CONTRACTIONS: u32 = 10_000;
const MAX_DEPTH: u32 = 1000;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Redexes {
    Contract,
    /// Outside types, a `λ` with one argument is a `have`.
    AreHaves,
}

struct Reducer<'a> {
    arena: &'a Arena<'a>,
    done: FxHashMap<(ByAddress<'a>, Redexes), Expr<'a>>,
    contractions_left: u32,
}

impl<'a> Printer<'_, 'a> {
    pub(super) fn as_shown(&self, term: Expr<'a>) -> Expr<'a> {
        if self.style.beta || term.has_mark() { self.reduced(term, Redexes::Contract) } else { term }
    }

    pub(super) fn reduced(&self, term: Expr<'a>, redexes: Redexes) -> Expr<'a> {
        let contractions_left = if self.style.beta { MAX_CONTRACTIONS } else { 0 };
        Reducer { arena: self.arena, done: FxHashMap::default(), contractions_left }.reduce(term, redexes, 0)
    }
}

/// Whether this is the function of a `show`, which is `(λ this : p, this) proof`.
pub(super) fn is_show(lambda: Binder<'_>) -> bool {
    lambda.name == name!("this") && matches!(lambda.body.kind(), ExprKind::Var(0))
}

pub(super) fn is_have(lambda: Binder<'_>) -> bool {
    matches!(lambda.body.kind(), ExprKind::Marked(Mark::Have, _))
}

/// The redex of a `let`, with the variable back in place of its value.
fn with_variable<'a>(arena: &Arena<'a>, redex: Expr<'a>) -> Option<Expr<'a>> {
    let (function, value) = redex.as_app()?;
    let lambda = function.as_lambda()?;
    let body = arena.replace(lambda.body, |part, depth| {
        (part.size() == value.size() && part == arena.lift(value, depth + 1)).then(|| arena.var(depth))
    });
    Some(arena.app(arena.lambda(Binder { body, ..lambda }), value))
}

impl<'a> Reducer<'a> {
    fn reduce(&mut self, term: Expr<'a>, redexes: Redexes, depth: u32) -> Expr<'a> {
        if term.size() == 1 || depth > MAX_DEPTH {
            return term;
        }
        if let Some(&known) = self.done.get(&(ByAddress(term), redexes)) {
            return known;
        }
        let (arena, depth) = (self.arena, depth + 1);
        let result = match term.kind() {
            ExprKind::App(..) => self.application(term, redexes, depth),
            ExprKind::Lambda(binder) | ExprKind::Pi(binder) => {
                let in_body = if term.as_pi().is_some() { Redexes::Contract } else { redexes };
                let domain = self.reduce(binder.domain, Redexes::Contract, depth);
                arena.binding_like(
                    term,
                    Binder { domain, body: self.reduce(binder.body, in_body, depth), ..binder },
                )
            }
            ExprKind::Marked(Mark::Let, redex) => {
                let redex = with_variable(arena, redex).unwrap_or(redex);
                arena
                    .marked(Mark::Let, arena.map_children(redex, |part, _| self.reduce(part, redexes, depth)))
            }
            _ => arena.map_children(term, |part, _| self.reduce(part, redexes, depth)),
        };
        self.done.insert((ByAddress(term), redexes), result);
        result
    }

    fn application(&mut self, term: Expr<'a>, redexes: Redexes, depth: u32) -> Expr<'a> {
        let (mut head, mut arguments) = term.spine();
        match head.as_lambda() {
            Some(lambda) if is_show(lambda) || is_have(lambda) => {}
            Some(lambda) if redexes == Redexes::AreHaves && arguments.len() == 1 => {
                head =
                    self.arena.lambda(Binder { body: self.arena.marked(Mark::Have, lambda.body), ..lambda });
            }
            Some(_) if self.contractions_left > 0 => {
                self.contractions_left -= 1;
                return self.reduce(self.arena.beta(head, &arguments), redexes, depth);
            }
            _ => {}
        }
        arguments.iter_mut().for_each(|argument| *argument = self.reduce(*argument, redexes, depth));
        self.arena.apps(self.reduce(head, redexes, depth), &arguments)
    }
}
