//! Names as they are written. No two are spelt alike, so an axiom cannot pass for another.

use std::fmt::{self, Write};

use crate::{Name, NamePart};

pub fn starts_identifier(c: char) -> bool {
    c.is_ascii_alphabetic()
        || c == '_'
        || matches!(c, 'α'..='ϻ' | 'Α'..='Ω' | '\u{1f00}'..='\u{1ffe}' | '\u{2100}'..='\u{214f}')
            && !matches!(c, 'λ' | 'Π' | 'Σ')
}

pub fn continues_identifier(c: char) -> bool {
    starts_identifier(c) || matches!(c, '0'..='9' | '\'' | 'ⁿ'..='₉' | 'ₐ'..='ₜ' | 'ᵢ'..='ᵪ')
}

/// Whether a terminal would act on the character, or show nothing for it.
pub fn is_invisible(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{ad}' | '\u{61c}' | '\u{200b}'..='\u{200f}' | '\u{2028}'..='\u{202e}')
        || matches!(c, '\u{2060}'..='\u{206f}' | '\u{feff}')
}

impl Name {
    /// The name that is displayed as `text`, if there is one. Needless `«»` are allowed.
    pub fn parse(mut text: &str) -> Option<Name> {
        let mut name = Name::ANONYMOUS;
        loop {
            (name, text) = if let Some(quoted) = text.strip_prefix('«') {
                let (part, rest) = quoted.split_once('»')?;
                (name.child(&unescaped(part)?), rest)
            } else {
                let (part, rest) = text.split_at(text.find('.').unwrap_or(text.len()));
                let part =
                    if is_plain(part) { NamePart::Text(part) } else { NamePart::Number(part.parse().ok()?) };
                (name.with_part(part), rest)
            };
            if text.is_empty() {
                return Some(name);
            }
            text = text.strip_prefix('.')?;
        }
    }
}

/// A part that is no identifier stands in `«»`.
impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_anonymous() {
            return f.write_str("[anonymous]");
        }
        if !self.is_atomic() {
            write!(f, "{}.", self.prefix())?;
        }
        match self.last() {
            NamePart::Number(number) => write!(f, "{number}"),
            NamePart::Text(text) if is_plain(text) => f.write_str(text),
            NamePart::Text(text) => {
                f.write_char('«')?;
                text.chars().try_for_each(|c| match c {
                    _ if is_invisible(c) || matches!(c, '\\' | '«' | '»') => {
                        write!(f, "{}", c.escape_unicode())
                    }
                    _ => f.write_char(c),
                })?;
                f.write_char('»')
            }
        }
    }
}

fn is_plain(part: &str) -> bool {
    part.starts_with(starts_identifier) && part.chars().all(continues_identifier)
}

fn unescaped(part: &str) -> Option<String> {
    let mut pieces = part.split("\\u{");
    let first = pieces.next()?.to_owned();
    pieces.try_fold(first, |text, piece| {
        let (digits, rest) = piece.split_once('}')?;
        Some(format!("{text}{}{rest}", char::from_u32(u32::from_str_radix(digits, 16).ok()?)?))
    })
}
