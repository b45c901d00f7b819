//! Why the kernel rejects a declaration.

use std::fmt;

use crate::{Expr, Limit, MAX_LEVEL_SIZE, Name};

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
    LimitExceeded(Limit),
}

/// Without the terms, which only the elaborator can print in the user's notation.
impl fmt::Display for KernelError<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::AlreadyDeclared(name) => write!(f, "'{name}' is already declared"),
            Self::UnknownConstant(name) => write!(f, "the constant '{name}' is unknown"),
            Self::DuplicateLevelParam(name) => write!(f, "the universe parameter '{name}' is repeated"),
            Self::UndeclaredLevel(name) => write!(f, "the universe '{name}' is not declared"),
            Self::WrongLevelCount(name) => write!(f, "'{name}' has the wrong number of universe levels"),
            Self::NotClosed(_) => f.write_str("a term is not closed"),
            Self::FunctionExpected { .. } => f.write_str("a term is applied that is not a function"),
            Self::TypeExpected { .. } => f.write_str("a term stands where a type is expected"),
            Self::ArgumentMismatch { application, .. } => match application.head_name() {
                Some(function) => write!(f, "an argument of '{function}' has the wrong type"),
                None => f.write_str("an argument has the wrong type"),
            },
            Self::ValueMismatch { .. } => f.write_str("the value does not have the stated type"),
            Self::IllFormed { name, reason } => write!(f, "'{name}' is ill formed: {reason}"),
            Self::LimitExceeded(Limit::Depth) => {
                f.write_str("the work nests too deeply (option elaborator.max_depth)")
            }
            Self::LimitExceeded(Limit::Steps) => {
                f.write_str("the work takes too many steps (option elaborator.max_reduction_steps)")
            }
            Self::LimitExceeded(Limit::LevelSize) => {
                write!(f, "a universe level has more than {MAX_LEVEL_SIZE} nodes")
            }
            Self::LimitExceeded(Limit::Cancelled) => f.write_str("the work was cancelled"),
            Self::LimitExceeded(Limit::Memory) => {
                f.write_str("the work takes too much memory (option max_memory)")
            }
        }
    }
}

pub(crate) type Result<'a, T> = std::result::Result<T, Box<KernelError<'a>>>;
