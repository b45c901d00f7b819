//! Cuts text into lexemes, on demand, because the token table changes as the text is read.

use elab_core::{Change, Dialect, Span};
use elab_kernel::{Name, continues_identifier, starts_identifier};
use rustc_hash::FxHashMap;

use crate::lex::stray::spoils_word;
use crate::lex::token::{Token, TokenTable};

/// The smallest piece of text that the parser sees.
#[derive(Clone, Copy, Debug)]
pub enum Lexeme<'t> {
    Token(Token),
    Identifier(Name),
    Numeral(&'t str),
    /// The digits before and after the point.
    Decimal(&'t str, &'t str),
    /// What stands between the quotes, with its escapes.
    String(&'t str),
    Backtick,
    /// What stands between backticks in a notation command, with its padding.
    Quoted(&'t str),
    /// Text that is no lexeme, and why.
    Invalid(&'static str),
    /// A character that starts no lexeme. If it spoils a word, the span has that too.
    Stray(char),
    End,
}

pub(crate) struct Scanner<'t> {
    text: &'t str,
    pub offset: usize,
    dialect: Dialect,
    /// Whether a backtick opens a quoted symbol.
    pub in_notation: bool,
    /// Spares a visit to the shared table of names.
    identifiers: FxHashMap<&'t str, Name>,
}

impl<'t> Scanner<'t> {
    pub fn new(text: &'t str, dialect: Dialect) -> Scanner<'t> {
        Scanner { text, offset: 0, dialect, in_notation: false, identifiers: FxHashMap::default() }
    }

    pub fn text(&self) -> &'t str {
        self.text
    }

    pub fn scan(&mut self, tokens: &TokenTable) -> (Lexeme<'t>, Span) {
        loop {
            let rest = self.text[self.offset..].trim_ascii_start();
            let start = self.text.len() - rest.len();
            let (lexeme, length) = self.lexeme(rest, tokens);
            let comment = match lexeme {
                Lexeme::Token(Token { meaning: "--", .. }) => Some(rest.find('\n').unwrap_or(rest.len())),
                Lexeme::Token(Token { meaning: "/-", .. }) => block_comment_length(rest),
                _ => {
                    self.offset = start + length;
                    return (lexeme, Span::new(start..self.offset));
                }
            };
            self.offset = start + comment.unwrap_or(rest.len());
            if comment.is_none() {
                let span = Span::new(start..start + length);
                return (Lexeme::Invalid("this comment is never closed"), span);
            }
        }
    }

    /// Moves behind the next `closer`, or else to the end of the text.
    pub fn skip_past(&mut self, closer: &str) {
        let rest = &self.text[self.offset..];
        self.offset += rest.find(closer).map_or(rest.len(), |start| start + closer.len());
    }

    /// The lexeme that `rest` starts with, and its length. A token wins over an identifier of its length.
    fn lexeme(&mut self, rest: &'t str, tokens: &TokenTable) -> (Lexeme<'t>, usize) {
        let Some(first) = rest.chars().next() else { return (Lexeme::End, 0) };
        match first {
            '"' => string(rest),
            '`' if self.in_notation => quoted_symbol(rest),
            '`' => (Lexeme::Backtick, 1),
            '0'..='9' => number(rest),
            _ => match (identifier_length(rest, self.dialect), tokens.longest_prefix(rest, self.dialect)) {
                (length, Some(token)) if token.text.len() >= length => {
                    (Lexeme::Token(*token), token.text.len())
                }
                (0, _) => (Lexeme::Stray(first), first.len_utf8()),
                (length, _) => {
                    // In `café`, the fault is the accent, and not that `caf` is unknown.
                    let after = &rest[length..];
                    if let Some(next) = after.chars().next().filter(|next| !next.is_ascii())
                        && tokens.longest_prefix(after, self.dialect).is_none()
                        && spoils_word(next)
                    {
                        return (Lexeme::Stray(next), length + next.len_utf8());
                    }
                    let (text, dialect) = (&rest[..length], self.dialect);
                    let name = self.identifiers.entry(text).or_insert_with(|| name_of(text, dialect));
                    (Lexeme::Identifier(*name), length)
                }
            },
        }
    }
}

/// The value of a string literal's body.
pub(crate) fn unescape(body: &str) -> String {
    let mut characters = body.chars();
    std::iter::from_fn(|| match characters.next()? {
        '\\' => characters.next().map(|escaped| if escaped == 'n' { '\n' } else { escaped }),
        plain => Some(plain),
    })
    .collect()
}

pub(crate) fn is_superscript_digit(c: char) -> bool {
    matches!(c, '¹' | '²' | '³' | '⁰'..='⁹')
}

/// The length of one part of a dotted identifier, or 0.
fn part_length(text: &str, dialect: Dialect) -> usize {
    if text.starts_with(starts_identifier) {
        let is_old_part = |c| is_superscript_digit(c) && !dialect.has(Change::NoSuperscriptsInNames);
        text.find(|c| !continues_identifier(c) && !is_old_part(c)).unwrap_or(text.len())
    } else if let Some(escaped) = text.strip_prefix('«') {
        let end = escaped.find(['«', '»', '\r', '\n', '\t']).filter(|&end| escaped[end..].starts_with('»'));
        end.map_or(0, |end| end + "«»".len())
    } else {
        0
    }
}

/// Longer names are cut here, since functions on names recurse over their parts.
const MAX_NAME_PARTS: usize = 256;

fn identifier_length(text: &str, dialect: Dialect) -> usize {
    let mut length = part_length(text, dialect);
    for _ in 1..MAX_NAME_PARTS {
        match text[length..].strip_prefix('.').map(|rest| part_length(rest, dialect)) {
            Some(next) if length > 0 && next > 0 => length += 1 + next,
            _ => break,
        }
    }
    length
}

fn name_of(mut text: &str, dialect: Dialect) -> Name {
    let mut name = Name::ANONYMOUS;
    while !text.is_empty() {
        let (part, rest) = text.split_at(part_length(text, dialect));
        name = name.child(part.trim_start_matches('«').trim_end_matches('»'));
        text = rest.strip_prefix('.').unwrap_or(rest);
    }
    name
}

fn number(text: &str) -> (Lexeme<'_>, usize) {
    fn digits(text: &str) -> &str {
        &text[..text.bytes().take_while(u8::is_ascii_digit).count()]
    }
    let whole = digits(text);
    match text[whole.len()..].strip_prefix('.').map(digits) {
        Some("") | None => (Lexeme::Numeral(whole), whole.len()),
        Some(fraction) => (Lexeme::Decimal(whole, fraction), whole.len() + 1 + fraction.len()),
    }
}

fn string(text: &str) -> (Lexeme<'_>, usize) {
    let mut has_bad_escape = false;
    let mut characters = text.char_indices().skip(1);
    while let Some((index, character)) = characters.next() {
        match character {
            '"' if has_bad_escape => {
                return (Lexeme::Invalid(r#"the only escapes in a string are \\, \" and \n"#), index + 1);
            }
            '"' => return (Lexeme::String(&text[1..index]), index + 1),
            '\\' => has_bad_escape |= !matches!(characters.next(), Some((_, '\\' | '"' | 'n'))),
            _ => {}
        }
    }
    (Lexeme::Invalid("this string is never closed"), text.len())
}

fn quoted_symbol(text: &str) -> (Lexeme<'_>, usize) {
    let rest = &text[1..];
    let Some(end) = rest.find(['`', '"', '\n', '\t']).filter(|&end| rest[end..].starts_with('`')) else {
        return (Lexeme::Invalid("a quoted symbol must close on its line, and hold no tab or '\"'"), 1);
    };
    let padded = &rest[..end];
    let lexeme = if padded.starts_with(|c: char| c.is_ascii_digit()) {
        Lexeme::Invalid("a symbol cannot start with a digit")
    } else if padded.trim().is_empty() || padded.trim().contains(' ') {
        Lexeme::Invalid("a quoted symbol must be one word, with spaces only around it")
    } else {
        Lexeme::Quoted(padded)
    };
    (lexeme, end + 2)
}

/// `None` if the comment is not closed. Comments nest.
fn block_comment_length(text: &str) -> Option<usize> {
    let (bytes, mut index, mut depth) = (text.as_bytes(), 2, 1usize);
    while depth > 0 {
        match bytes.get(index..index + 2)? {
            b"/-" => (index, depth) = (index + 2, depth + 1),
            b"-/" => (index, depth) = (index + 2, depth - 1),
            _ => index += 1,
        }
    }
    Some(index)
}
