//! Justifications: why a constraint exists, for error messages and for backjumping.

use elab_core::{Error, Piece, Span};
use elab_kernel::{Arena, Expr, Name};

use crate::{Cx, Goal};

/// The paper's asserted, assumption and join justifications, kept in the only form that is ever
/// asked of them: the first assertion, and the set of assumptions.
#[derive(Clone, Copy, Default)]
pub(crate) struct Justification<'a> {
    assertion: Option<&'a (Span, Assertion<'a>)>,
    assumptions: Option<&'a Assumptions<'a>>,
}

/// Numbers a case split's present alternative. Later ones have higher numbers.
pub(crate) type Assumption = u32;

/// A list from the newest assumption to the oldest. Joins share their tails.
#[derive(Clone, Copy)]
struct Assumptions<'a> {
    newest: Assumption,
    older: Option<&'a Assumptions<'a>>,
}

/// What the preprocessor required. It becomes a message only if elaboration fails.
#[derive(Clone, Copy)]
pub(crate) enum Assertion<'a> {
    Argument {
        function: Expr<'a>,
        argument: Expr<'a>,
        actual: Expr<'a>,
        expected: Expr<'a>,
    },
    HasType {
        term: Expr<'a>,
        actual: Expr<'a>,
        expected: Expr<'a>,
    },
    Value {
        of: Name,
        /// How many `λ`s the value starts with. The message is about what stands under them.
        binders: usize,
        actual: Expr<'a>,
        expected: Expr<'a>,
    },
    Function {
        term: Expr<'a>,
        ty: Expr<'a>,
    },
    Instance(Expr<'a>),
    /// The overloads that were tried, each with the reason that it failed.
    Overloads(&'a [(Name, Justification<'a>)]),
    /// An error of the preprocessor, by its position among the task's set-aside errors.
    SetAside(usize),
}

impl<'a> Justification<'a> {
    pub fn asserted(arena: &Arena<'a>, span: Span, assertion: Assertion<'a>) -> Self {
        Justification { assertion: Some(arena.alloc((span, assertion))), assumptions: None }
    }

    pub fn assumption(arena: &Arena<'a>, newest: Assumption) -> Self {
        Justification { assertion: None, assumptions: Some(arena.alloc(Assumptions { newest, older: None })) }
    }

    #[inline]
    pub fn join(self, arena: &Arena<'a>, other: Self) -> Self {
        let assumptions = match (self.assumptions, other.assumptions) {
            (Some(a), Some(b)) => Some(merge(arena, a, b)),
            (a, b) => a.or(b),
        };
        Justification { assertion: self.assertion.or(other.assertion), assumptions }
    }

    pub fn depends_on(self, assumption: Assumption) -> bool {
        let mut list = std::iter::successors(self.assumptions, |list| list.older).map(|list| list.newest);
        list.find(|&other| other <= assumption) == Some(assumption)
    }

    /// Only the assumptions, and none if all are older than `oldest`, and so belong to finished searches.
    #[inline]
    pub fn assumptions_since(self, oldest: Assumption) -> Self {
        Justification { assertion: None, assumptions: self.assumptions.filter(|list| list.newest >= oldest) }
    }

    pub fn assertion(self) -> Option<(Span, Assertion<'a>)> {
        self.assertion.copied()
    }
}

fn merge<'a>(arena: &Arena<'a>, a: &'a Assumptions<'a>, b: &'a Assumptions<'a>) -> &'a Assumptions<'a> {
    if std::ptr::eq(a, b) {
        return a;
    }
    let (newer, other) = if a.newest >= b.newest { (a, b) } else { (b, a) };
    let rest = if newer.newest == other.newest { other.older } else { Some(other) };
    let older = match (newer.older, rest) {
        (Some(x), Some(y)) => Some(merge(arena, x, y)),
        (x, y) => x.or(y),
    };
    let unchanged =
        |list: &Assumptions<'a>| list.older.map(std::ptr::from_ref) == older.map(std::ptr::from_ref);
    if unchanged(newer) {
        newer
    } else if newer.newest == other.newest && unchanged(other) {
        other
    } else {
        arena.alloc(Assumptions { newest: newer.newest, older })
    }
}

impl<'a> Cx<'a> {
    /// The error to show for a conflict, under the present assignment.
    pub(crate) fn explain(&self, conflict: Justification<'a>) -> Error<'a> {
        let Some((span, assertion)) = conflict.assertion() else {
            return Error::new("the terms cannot be unified");
        };
        let error = match assertion {
            Assertion::Argument { function, argument, actual, expected } => {
                Error::new("type mismatch in the application")
                    .term(self.app(function, argument))
                    .text("where the argument")
                    .term(argument)
                    .mismatch(actual, expected)
            }
            Assertion::HasType { term, actual, expected } => {
                Error::new("type mismatch: the term").term(term).mismatch(actual, expected)
            }
            Assertion::Value { of, binders, actual, expected } => {
                let (actual, expected) = self.under_common_binders(binders, actual, expected);
                Error::new(format!("type mismatch in '{of}', whose value")).mismatch(actual, expected)
            }
            Assertion::Function { term, ty } => {
                Error::new("a function is expected, but").term(term).text("has type").term(ty)
            }
            Assertion::Instance(meta) => {
                let goal = Goal { meta, ty: self.infer(meta).unwrap_or(meta) };
                Error::new("no instance was found for").piece(goal.piece())
            }
            Assertion::Overloads(tried) => {
                tried.iter().fold(Error::new("none of the overloads applies"), |error, (name, why)| {
                    let name =
                        if name.is_anonymous() { "one notation".to_owned() } else { format!("'{name}'") };
                    error.text(format!("{name} fails:")).piece(Piece::Nested(self.explain(*why)))
                })
            }
            Assertion::SetAside(position) => self.metas.borrow().set_aside[position].clone(),
        };
        self.instantiate_error(error.at(span))
    }

    fn under_common_binders(&self, most: usize, a: Expr<'a>, b: Expr<'a>) -> (Expr<'a>, Expr<'a>) {
        let (mut a, mut b) = (self.instantiate_metas(a), self.instantiate_metas(b));
        for _ in 0..most {
            let Some((left, right)) =
                a.as_pi().zip(b.as_pi()).filter(|(left, right)| left.domain == right.domain)
            else {
                break;
            };
            let (local, body) = self.open(left);
            (a, b) = (body, self.instantiate(right.body, &[local]));
        }
        (a, b)
    }

    /// Keeps an error as the reason that one alternative of a choice failed.
    pub(crate) fn set_aside(&self, error: Error<'a>, span: Span) -> Justification<'a> {
        let errors = &mut self.metas.borrow_mut().set_aside;
        errors.push(error);
        Justification::asserted(self, span, Assertion::SetAside(errors.len() - 1))
    }
}
