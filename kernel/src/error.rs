//! Why the kernel rejects a declaration.

use crate::{Expr, Name};

#[derive(Clone, Debug)]
pub enum KernelError<'a> {
    AlreadyDeclared(Name),
    UnknownConstant(Name),
    DuplicateLevelParam(Name),
    UndeclaredLevel(Name),
    WrongLevelCount(Name),
    /// A loose or free variable, a metavariable or a mark occurs in this term.
    NotClosed(Expr<'a>),
    FunctionExpected {
        function: Expr<'a>,
        ty: Expr<'a>,
    },
    TypeExpected {
        term: Expr<'a>,
        ty: Expr<'a>,
    },
    ArgumentMismatch {
        application: Expr<'a>,
        expected: Expr<'a>,
        actual: Expr<'a>,
    },
    ValueMismatch {
        name: Name,
        expected: Expr<'a>,
        actual: Expr<'a>,
    },
    /// The declaration `name` breaks a rule of inductive families, quotients or HITs.
    IllFormed {
        name: Name,
        reason: String,
    },
    /// Checking nested more deeply or took more steps than the kernel allows.
    LimitExceeded,
}

pub(crate) type Result<'a, T> = std::result::Result<T, Box<KernelError<'a>>>;
