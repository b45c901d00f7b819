//! Lines and columns of byte offsets.

use elab_core::Span;

/// Lines count from 1, and columns in characters from 0.
#[derive(Clone, Copy)]
pub struct Position {
    pub line: usize,
    pub column: usize,
    /// The nearest character boundary at or before the offset that was asked for.
    pub offset: usize,
}

impl Position {
    pub const START: Position = Position { line: 1, column: 0, offset: 0 };

    /// It counts on from this position, so that a file's many messages cost one pass.
    pub fn moved_to(self, text: &str, span: Span) -> Position {
        let offset = span.range_in(text).start;
        let from = if offset < self.offset { Position::START } else { self };
        let passed = &text[from.offset..offset];
        let (line, column) = match passed.rsplit_once('\n') {
            Some((_, last)) => (from.line + passed.matches('\n').count(), last.chars().count()),
            None => (from.line, from.column + passed.chars().count()),
        };
        Position { line, column, offset }
    }
}

/// The nearest character boundary at or before `offset`.
pub fn floor_boundary(text: &str, offset: usize) -> usize {
    (0..=text.len().min(offset)).rfind(|&index| text.is_char_boundary(index)).unwrap_or_default()
}
