//! Printed terms, and where they need parentheses.

use super::Doc;
use crate::lex::token::MAX_PRECEDENCE;

/// A printed term, with what the parser would make of its neighbours.
pub(super) struct Printed {
    pub doc: Doc,
    /// It can be an operand that is parsed at any lower precedence.
    pub left: u32,
    /// It would swallow a following token of any higher precedence.
    pub right: u32,
}

pub(super) const ATOMIC: u32 = u32::MAX;

impl Printed {
    pub fn atom(text: impl Into<String>) -> Printed {
        Printed::closed(Doc::text(text.into()))
    }

    pub fn closed(doc: Doc) -> Printed {
        Printed { doc, left: ATOMIC, right: ATOMIC }
    }

    pub fn parenthesized_if(self, is_needed: bool) -> Printed {
        if is_needed { Printed::closed(Doc::text("(").append(self.doc.nest(1)).append(")")) } else { self }
    }

    pub fn operand(self, precedence: u32) -> Printed {
        let is_needed = self.left <= precedence;
        self.parenthesized_if(is_needed)
    }

    /// An operand that a token of the precedence `next` follows.
    pub fn between(self, precedence: u32, next: u32) -> Printed {
        let is_needed = self.left <= precedence || self.right < next;
        self.parenthesized_if(is_needed)
    }

    pub fn before(self, token_precedence: u32) -> Printed {
        let is_needed = self.right < token_precedence || self.left < token_precedence;
        self.parenthesized_if(is_needed)
    }

    pub fn argument(self) -> Printed {
        let is_needed = self.left <= MAX_PRECEDENCE || self.right < MAX_PRECEDENCE;
        self.parenthesized_if(is_needed)
    }
}
