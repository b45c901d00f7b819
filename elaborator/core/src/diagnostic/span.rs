//! Places in a module's text.

use std::ops::Range;

use serde::{Deserialize, Serialize};

/// A range of bytes. A job's key holds no positions, so a job must not depend on one: it can put a span into a
/// message, but cannot compare it, hash it, or read it without the text. The default is nowhere in particular.
#[derive(Clone, Copy, Default, Debug, Serialize, Deserialize)]
pub struct Span {
    start: u32,
    end: u32,
}

impl Span {
    /// A text has fewer than 2³² bytes.
    #[inline]
    pub fn new(bytes: Range<usize>) -> Span {
        Span { start: bytes.start as u32, end: bytes.end as u32 }
    }

    /// The smallest span that covers both.
    pub fn to(self, other: Span) -> Span {
        Span { start: self.start.min(other.start), end: self.end.max(other.end) }
    }

    /// The bytes of `text` that it covers, cut back to whole characters.
    pub fn range_in(self, text: &str) -> Range<usize> {
        let floor =
            |offset: u32| (0..=text.len().min(offset as usize)).rfind(|&it| text.is_char_boundary(it));
        floor(self.start).unwrap_or_default()..floor(self.end.max(self.start)).unwrap_or_default()
    }

    pub(crate) fn if_known(self) -> Option<Span> {
        (self.end > 0).then_some(self)
    }
}
