//! Laying out a document so that the scanner would cut it where the printer did.

use std::convert::Infallible;

use elab_kernel::continues_identifier;
use pretty::{Render, RenderAnnotated};

use super::Doc;
use super::style::Style;
use crate::lex::token::TokenTable;

/// The text, and where each of its pieces ends.
#[derive(Default)]
struct Pieces {
    text: String,
    ends: Vec<usize>,
}

/// Puts a space between neighbours that would be read as one lexeme, such as the two signs of `-(-a)`.
pub(super) fn render(doc: &Doc, style: &Style, tokens: &TokenTable) -> String {
    let mut pieces = Pieces::default();
    let Ok(()) = doc.render_raw(style.width, &mut pieces);
    let (text, mut start) = (&pieces.text, 0);
    let mut spaced = String::with_capacity(text.len());
    for end in pieces.ends {
        let (piece, rest) = (&text[start..end], &text[end..]);
        let word = piece.rsplit(' ').next().unwrap_or_default();
        let is_swallowed = || {
            let longest = tokens.longest_prefix(&text[end - word.len()..], style.dialect);
            longest.is_some_and(|token| token.text.len() > word.len())
        };
        let run_together = word.ends_with(continues_identifier) && rest.starts_with(continues_identifier);
        spaced.push_str(piece);
        if !word.trim().is_empty() && (run_together || is_swallowed()) {
            spaced.push(' ');
        }
        start = end;
    }
    spaced
}

impl Render for Pieces {
    type Error = Infallible;

    fn write_str(&mut self, piece: &str) -> Result<usize, Infallible> {
        self.text.push_str(piece);
        self.ends.push(self.text.len());
        Ok(piece.len())
    }

    fn fail_doc(&self) -> Infallible {
        unreachable!("the printer makes no failing document")
    }
}

impl RenderAnnotated<'_, ()> for Pieces {
    fn push_annotation(&mut self, (): &()) -> Result<(), Infallible> {
        Ok(())
    }

    fn pop_annotation(&mut self) -> Result<(), Infallible> {
        Ok(())
    }
}
