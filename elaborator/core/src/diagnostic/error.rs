//! Errors as values. They hold terms, which are printed only if the error is shown.

use std::borrow::Cow;

use elab_kernel::{Expr, KernelError};

use crate::{Reported, Span};

pub type Result<'a, T> = std::result::Result<T, Error<'a>>;

/// A message in pieces, with its place if that is known yet.
#[derive(Clone, Debug)]
pub struct Error<'a>(Box<ErrorData<'a>>);

#[derive(Clone, Debug)]
struct ErrorData<'a> {
    span: Option<Span>,
    kind: ErrorKind,
    pieces: Vec<Piece<'a>>,
}

/// Whether an error may be backtracked over, and whether it is shown.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum ErrorKind {
    /// Another alternative may be tried.
    Failure,
    /// A limit was reached. No alternative is tried, so that failing stays quick.
    Limit,
    /// A declaration that this one needs has failed, and was reported there.
    Consequence(Reported),
}

/// Each piece starts a line of the message.
#[derive(Clone, Debug)]
pub enum Piece<'a> {
    Text(Cow<'static, str>),
    /// Shown indented.
    Term(Expr<'a>),
    /// "has type … but is expected to have type …", with enough detail to tell the two apart.
    Mismatch {
        actual: Expr<'a>,
        expected: Expr<'a>,
    },
    Goal {
        hypotheses: Vec<Expr<'a>>,
        target: Expr<'a>,
    },
    /// Shown indented.
    Nested(Error<'a>),
}

impl<'a> Error<'a> {
    pub fn new(text: impl Into<Cow<'static, str>>) -> Error<'a> {
        Error(Box::new(ErrorData {
            span: None,
            kind: ErrorKind::Failure,
            pieces: vec![Piece::Text(text.into())],
        }))
    }

    pub fn of_kind(mut self, kind: ErrorKind) -> Error<'a> {
        self.0.kind = kind;
        self
    }

    /// Locates the error, unless a more precise place is already known.
    pub fn at(mut self, span: Span) -> Error<'a> {
        self.0.span = self.0.span.or(span.if_known());
        self
    }

    pub fn piece(mut self, piece: Piece<'a>) -> Error<'a> {
        self.0.pieces.push(piece);
        self
    }

    pub fn text(self, text: impl Into<Cow<'static, str>>) -> Error<'a> {
        self.piece(Piece::Text(text.into()))
    }

    pub fn term(self, term: Expr<'a>) -> Error<'a> {
        self.piece(Piece::Term(term))
    }

    pub fn mismatch(self, actual: Expr<'a>, expected: Expr<'a>) -> Error<'a> {
        self.piece(Piece::Mismatch { actual, expected })
    }

    pub fn span(&self) -> Option<Span> {
        self.0.span
    }

    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// Whether backtracking may go on after this error.
    pub fn is_recoverable(&self) -> bool {
        self.0.kind == ErrorKind::Failure
    }

    pub fn pieces(&self) -> &[Piece<'a>] {
        &self.0.pieces
    }

    pub fn map_terms(mut self, map: &mut dyn FnMut(Expr<'a>) -> Expr<'a>) -> Error<'a> {
        for piece in &mut self.0.pieces {
            match piece {
                Piece::Text(_) => {}
                Piece::Term(term) => *term = map(*term),
                Piece::Mismatch { actual, expected } => (*actual, *expected) = (map(*actual), map(*expected)),
                Piece::Goal { hypotheses, target } => {
                    hypotheses.iter_mut().chain([target]).for_each(|e| *e = map(*e))
                }
                Piece::Nested(error) => *error = error.clone().map_terms(map),
            }
        }
        self
    }
}

impl<'a> From<Box<KernelError<'a>>> for Error<'a> {
    fn from(error: Box<KernelError<'a>>) -> Error<'a> {
        match *error {
            KernelError::AlreadyDeclared(name) => Error::new(format!("'{name}' has already been declared")),
            KernelError::UnknownConstant(name) => Error::new(format!("unknown declaration '{name}'")),
            KernelError::DuplicateLevelParam(name) => {
                Error::new(format!("the universe parameter '{name}' is repeated"))
            }
            KernelError::UndeclaredLevel(name) => {
                Error::new(format!("the universe level '{name}' is not declared"))
            }
            KernelError::WrongLevelCount(name) => {
                Error::new(format!("wrong number of universe levels for '{name}'"))
            }
            KernelError::NotClosed(term) => {
                Error::new("the term still has metavariables or free variables").term(term)
            }
            KernelError::FunctionExpected { function, ty } => {
                Error::new("a function is expected, but").term(function).text("has type").term(ty)
            }
            KernelError::TypeExpected { term, ty } => {
                Error::new("a type is expected, but").term(term).text("has type").term(ty)
            }
            KernelError::ArgumentMismatch { application, expected, actual } => {
                Error::new("type mismatch in the application")
                    .term(application)
                    .text("where the last argument")
                    .mismatch(actual, expected)
            }
            KernelError::ValueMismatch { name, expected, actual } => {
                Error::new(format!("type mismatch in the declaration of '{name}', whose value"))
                    .mismatch(actual, expected)
            }
            KernelError::IllFormed { name, reason } => {
                Error::new(format!("invalid declaration of '{name}': {reason}"))
            }
            KernelError::LimitExceeded(_) => Error::new(error.to_string()).of_kind(ErrorKind::Limit),
        }
    }
}
