//! Justifications: why a constraint exists, for error messages and for backjumping.

use elab_core::Span;
use elab_kernel::{Arena, Expr, Name};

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
    Type {
        term: Expr<'a>,
        ty: Expr<'a>,
    },
    /// One of several coercions of `term` to a function must give the type that is needed.
    Coerced {
        term: Expr<'a>,
        needed: Expr<'a>,
    },
    /// The right side of an equation or of a case of a `match`.
    Branch(&'a Branch<'a>),
    Instance(Expr<'a>),
    /// The instance that was found must agree with what unification puts in its hole.
    FoundInstance {
        hole: Expr<'a>,
        found: Expr<'a>,
    },
    /// Meeting the outer assertion would give a hole a value of the wrong type.
    IllTypedValue(&'a HoleValue<'a>, &'a Assertion<'a>),
    /// The overloads that were tried, each with the reason that it failed.
    Overloads(&'a [(Name, Justification<'a>)]),
    /// An error of the preprocessor, by its position among the task's set-aside errors.
    SetAside(usize),
}

#[derive(Clone, Copy)]
pub(crate) struct Branch<'a> {
    pub term: Expr<'a>,
    pub actual: Expr<'a>,
    pub expected: Expr<'a>,
    /// The pattern variables of all the equations, those of this one first.
    pub variables: [&'a [Name]; 2],
}

#[derive(Clone, Copy)]
pub(crate) struct HoleValue<'a> {
    /// That of the implicit argument or the field.
    pub name: Option<Name>,
    pub value: Expr<'a>,
    pub actual: Expr<'a>,
    pub expected: Expr<'a>,
}

impl<'a> Justification<'a> {
    pub fn asserted(arena: &Arena<'a>, span: Span, assertion: Assertion<'a>) -> Self {
        Justification { assertion: Some(arena.alloc((span, assertion))), assumptions: None }
    }

    /// Joins an assumption that is newer than all of its own.
    pub fn assuming(self, arena: &Arena<'a>, newest: Assumption) -> Self {
        Justification {
            assumptions: Some(arena.alloc(Assumptions { newest, older: self.assumptions })),
            ..self
        }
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

    /// The same assumptions, for another assertion.
    pub fn restated(self, arena: &Arena<'a>, span: Span, assertion: Assertion<'a>) -> Self {
        Justification { assumptions: self.assumptions, ..Justification::asserted(arena, span, assertion) }
    }

    pub fn has_assertion_of(self, other: Self) -> bool {
        self.assertion.map(std::ptr::from_ref) == other.assertion.map(std::ptr::from_ref)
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
