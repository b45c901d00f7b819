//! Errors as values. They hold terms, which are printed only if the error is shown.

use std::borrow::Cow;

use elab_kernel::{Expr, KernelError, Name};

use crate::{Reported, Span};

pub type Result<'a, T> = std::result::Result<T, Error<'a>>;

/// A message in pieces, with its place if that is known yet.
///
/// Its first line is a whole sentence, because an editor's list of problems shows that line alone.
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

/// A line of the message, a block, or more of the line before.
#[derive(Clone, PartialEq, Debug)]
pub enum Piece<'a> {
    /// Starts a line.
    Text(Cow<'static, str>),
    /// Goes on with the line.
    Words(Cow<'static, str>),
    /// Goes on with the line. A long term is cut short there, and shown in full below.
    Quote(Expr<'a>),
    /// Ends the line, whose subject "has type …, but is expected to have type …", with enough detail to tell
    /// the two apart. Long types are shown below.
    Mismatch {
        actual: Expr<'a>,
        expected: Expr<'a>,
    },
    /// Ends the line with what a name that a tactic did not find may have meant. That depends on the scope,
    /// which only the printer sees.
    Hint(Unknown),
    /// Shown indented.
    Term(Expr<'a>),
    Goal {
        hypotheses: Vec<Expr<'a>>,
        target: Expr<'a>,
    },
    /// Shown indented.
    Nested(Error<'a>),
}

/// A name that a tactic did not find.
#[derive(Clone, PartialEq, Debug)]
pub struct Unknown {
    pub name: Name,
    pub hypotheses: Vec<Name>,
    pub sought: Sought,
}

/// What would do in the place of an unknown name.
#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Sought {
    Hypothesis,
    Term,
    Tactic,
}

impl Piece<'_> {
    pub fn continues_line(&self) -> bool {
        matches!(self, Piece::Words(_) | Piece::Quote(_) | Piece::Mismatch { .. } | Piece::Hint(_))
    }
}

/// Errors are equal if they say the same, wherever they do.
impl PartialEq for Error<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.0.pieces == other.0.pieces
    }
}

impl<'a> Error<'a> {
    pub fn new(text: impl Into<Cow<'static, str>>) -> Error<'a> {
        Error(Box::new(ErrorData {
            span: None,
            kind: ErrorKind::Failure,
            pieces: vec![Piece::Text(text.into())],
        }))
    }

    pub fn not_a_function(term: Expr<'a>, ty: Expr<'a>) -> Error<'a> {
        Error::new("a function is expected, but ").quote(term).words(" has type ").quote(ty)
    }

    pub fn not_a_type(term: Expr<'a>, ty: Expr<'a>) -> Error<'a> {
        Error::new("a type is expected, but ").quote(term).words(" has type ").quote(ty)
    }

    pub fn wrong_type(term: Expr<'a>, actual: Expr<'a>, expected: Expr<'a>) -> Error<'a> {
        Error::new("type mismatch: the term ").quote(term).mismatch(actual, expected)
    }

    /// The last argument of `application` has the wrong type.
    pub fn wrong_argument(application: Expr<'a>, actual: Expr<'a>, expected: Expr<'a>) -> Error<'a> {
        let argument = application.as_app().map_or(application, |(_, argument)| argument);
        // The user did not write a function that is a `λ` or a hole: it is a `have` or a `match`, or else it
        // would be printed as its reduct.
        if application.head().as_lambda().is_some() || application.is_flex() {
            return Error::wrong_type(argument, actual, expected);
        }
        let opening = Error::new("type mismatch in ").quote(application);
        opening.words(": the argument ").quote(argument).mismatch(actual, expected)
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

    pub fn words(self, text: impl Into<Cow<'static, str>>) -> Error<'a> {
        self.piece(Piece::Words(text.into()))
    }

    pub fn quote(self, term: Expr<'a>) -> Error<'a> {
        self.piece(Piece::Quote(term))
    }

    /// Shows `cause` indented below.
    pub fn because(self, cause: Error<'a>) -> Error<'a> {
        self.piece(Piece::Nested(cause))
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
                Piece::Text(_) | Piece::Words(_) | Piece::Hint(_) => {}
                Piece::Term(term) | Piece::Quote(term) => *term = map(*term),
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
                Error::new(format!("'{name}' is given the wrong number of universe levels"))
            }
            KernelError::NotClosed(term) => {
                Error::new("the term still has metavariables or free variables").term(term)
            }
            KernelError::FunctionExpected { function, ty } => Error::not_a_function(function, ty),
            KernelError::TypeExpected { term, ty } => Error::not_a_type(term, ty),
            KernelError::ArgumentMismatch { application, expected, actual } => {
                Error::wrong_argument(application, actual, expected)
            }
            KernelError::ValueMismatch { name, expected, actual } => {
                Error::new(format!("type mismatch: the value of '{name}'")).mismatch(actual, expected)
            }
            KernelError::IllFormed { name, reason } => {
                Error::new(format!("invalid declaration of '{name}': {reason}"))
            }
            KernelError::LimitExceeded(_) => Error::new(error.to_string()).of_kind(ErrorKind::Limit),
        }
    }
}
