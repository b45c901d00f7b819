//! Messages that are ready to show, and the proof that an error is among them.

use serde::{Deserialize, Serialize};

use crate::{Error, ErrorKind, Piece, Span};

#[derive(Clone, Copy, PartialEq, Eq, Debug, Serialize, Deserialize)]
pub enum Severity {
    Error,
    Warning,
    /// A warning that does not count for `--deny-warnings`.
    Advice,
    Info,
}

/// A message that is ready to show.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Diagnostic {
    pub span: Span,
    pub severity: Severity,
    pub message: String,
}

/// An error has been reported. Only [`Messages::report`] makes one, so nothing can keep silent without a cause.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Reported(());

/// Why a declaration or a proof is not there.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Absence {
    Failed(Reported),
    /// No message says why, as when its stored form is damaged. Whatever needs it must report that.
    Unexplained,
}

/// What a module's thread or one of its jobs has to say.
#[derive(Clone, Default)]
pub struct Messages {
    pub diagnostics: Vec<Diagnostic>,
    /// The first place where something failed in silence, because its cause was reported elsewhere.
    pub first_consequence: Option<Span>,
}

impl Diagnostic {
    pub fn error(span: Span, message: String) -> Diagnostic {
        Diagnostic { span, severity: Severity::Error, message }
    }
}

impl Messages {
    /// Takes an error whose pieces are text. It is at `span` unless it has a better place.
    pub fn report(&mut self, error: &Error<'static>, span: Span) -> Reported {
        let span = error.span().unwrap_or(span);
        if let ErrorKind::Consequence(_) = error.kind() {
            self.first_consequence.get_or_insert(span);
        } else {
            self.say(Severity::Error, span, error.plain_text());
        }
        Reported(())
    }

    pub fn say(&mut self, severity: Severity, span: Span, message: String) {
        self.diagnostics.push(Diagnostic { span, severity, message });
    }

    pub fn extend(&mut self, other: &Messages) {
        self.diagnostics.extend_from_slice(&other.diagnostics);
        self.first_consequence = self.first_consequence.or(other.first_consequence);
    }
}

impl Absence {
    /// The error of something that needed what is absent.
    pub fn error<'a>(self) -> Error<'a> {
        match self {
            Absence::Failed(reported) => Error::new("a declaration that this needs has failed")
                .of_kind(ErrorKind::Consequence(reported)),
            Absence::Unexplained => Error::new(
                "a declaration that this needs is damaged in the cache; the next build replaces it",
            )
            .of_kind(ErrorKind::Limit),
        }
    }
}

impl Error<'_> {
    /// The pieces that are text, one to a line.
    pub fn plain_text(&self) -> String {
        let texts = self.pieces().iter().filter_map(|piece| match piece {
            Piece::Text(text) => Some(text.as_ref()),
            _ => None,
        });
        texts.collect::<Vec<_>>().join("\n")
    }
}
