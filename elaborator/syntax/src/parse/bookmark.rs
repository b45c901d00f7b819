//! Leaving a module between two commands, and going on from there in a text that has been edited further down.

use elab_core::Span;

use crate::names::unknown::LostNames;
use crate::{Evaluator, Lexeme, ModuleState, Parser};

/// A parser between two commands, without its text.
#[derive(Clone)]
pub struct Bookmark {
    pub state: ModuleState,
    /// How many bytes of the text have had a say so far. One more than it has, if its end has.
    pub extent: usize,
    lost: LostNames,
    lookahead: Lookahead,
    span: Span,
    previous: Span,
    offset: usize,
}

/// The next lexeme was scanned before the last command took effect, so the present tokens may not give it again.
#[derive(Clone, Copy)]
enum Lookahead {
    Kept(Lexeme<'static>),
    /// It borrows the text, and depends on no token.
    Literal {
        is_quoted: bool,
    },
}

impl<'t> Parser<'t> {
    pub fn bookmark(&self) -> Bookmark {
        let lookahead = match self.lexeme {
            Lexeme::Token(token) => Lookahead::Kept(Lexeme::Token(token)),
            Lexeme::Identifier(id) => Lookahead::Kept(Lexeme::Identifier(id)),
            Lexeme::Invalid(reason) => Lookahead::Kept(Lexeme::Invalid(reason)),
            Lexeme::Stray(character) => Lookahead::Kept(Lexeme::Stray(character)),
            Lexeme::Backtick => Lookahead::Kept(Lexeme::Backtick),
            Lexeme::End => Lookahead::Kept(Lexeme::End),
            Lexeme::Quoted(_) => Lookahead::Literal { is_quoted: true },
            Lexeme::Numeral(_) | Lexeme::Decimal(..) | Lexeme::String(_) => {
                Lookahead::Literal { is_quoted: false }
            }
        };
        let (state, lost, span, previous) = (self.state.clone(), self.lost.clone(), self.span, self.previous);
        Bookmark {
            state,
            extent: self.extent(),
            lost,
            lookahead,
            span,
            previous,
            offset: self.scanner.offset,
        }
    }

    /// `text` must agree with the bookmark's in the first [`Bookmark::extent`] bytes.
    pub fn resume(text: &'t str, bookmark: Bookmark, evaluate: Evaluator) -> Parser<'t> {
        let Bookmark { state, lost, lookahead, span, previous, offset, .. } = bookmark;
        let mut parser = Parser::new(text, state, evaluate);
        parser.lexeme = match lookahead {
            Lookahead::Kept(lexeme) => lexeme,
            Lookahead::Literal { is_quoted } => {
                (parser.scanner.offset, parser.scanner.in_notation) = (span.range_in(text).start, is_quoted);
                parser.scanner.scan(&parser.state.scope.grammar.tokens).0
            }
        };
        (parser.scanner.offset, parser.scanner.in_notation) = (offset.min(text.len()), false);
        (parser.lost, parser.span, parser.previous) = (lost, span, previous);
        parser
    }

    /// What follows a keyword could make it longer up to the next space, and any other lexeme up to the line's end.
    fn extent(&self) -> usize {
        let rest = &self.scanner.text()[self.scanner.offset..];
        let is_spaced = self.at_command() && rest.starts_with(|c: char| c.is_ascii_whitespace());
        self.scanner.offset + if is_spaced { 0 } else { rest.find('\n').unwrap_or(rest.len()) } + 1
    }
}

impl Bookmark {
    /// The place of the next command's first lexeme.
    pub fn next(&self) -> Span {
        self.span
    }
}
