//! Errors and goals as text.

use elab_core::{Error, Piece};
use elab_kernel::Expr;

use super::{Doc, Printer, Style};

/// Ever more detail, for telling apart two types that print alike.
const DETAILS: [fn(&mut Style); 6] = [
    |style| style.coercions = true,
    |style| style.universes = true,
    |style| (style.universes, style.implicit) = (false, true),
    |style| style.universes = true,
    |style| {
        (style.full_names, style.private_names, style.notation, style.numerals) = (true, true, false, false)
    },
    |style| (style.meta_arguments, style.beta) = (true, false),
];

const SAME_TYPES_NOTE: &str = "they agree only if an implicit argument gets a value of the wrong type, such as a type for a proposition";

/// Errors that are nested more deeply are left out.
const MAX_NESTING: usize = 8;

impl<'a> Printer<'_, 'a> {
    pub fn error(&mut self, error: &Error<'a>) -> String {
        let doc = self.pieces(error, 0);
        self.lay_out(doc)
    }

    fn pieces(&mut self, error: &Error<'a>, nesting: usize) -> Doc {
        let mut doc = Doc::nil();
        for (index, piece) in error.pieces().iter().enumerate() {
            let line = if index == 0 { Doc::nil() } else { Doc::hardline() };
            doc = doc.append(match piece {
                Piece::Text(text) => line.append(Doc::intersperse(
                    text.lines().map(str::to_owned).collect::<Vec<_>>(),
                    Doc::hardline(),
                )),
                Piece::Term(term) => self.indented(*term),
                Piece::Mismatch { actual, expected } => line.append(self.mismatch(*actual, *expected)),
                Piece::Goal { hypotheses, target } => line.append(self.goal(hypotheses, *target)),
                Piece::Nested(_) if nesting == MAX_NESTING => line.append("…"),
                Piece::Nested(inner) => line.append(self.pieces(inner, nesting + 1)).nest(2),
            });
        }
        doc
    }

    fn indented(&mut self, term: Expr<'a>) -> Doc {
        Doc::hardline().append(self.root(term)).nest(2)
    }

    fn mismatch(&mut self, actual: Expr<'a>, expected: Expr<'a>) -> Doc {
        let usual = self.style;
        let mut details = DETAILS.iter();
        while self.term(actual) == self.term(expected) {
            let Some(add_detail) = details.next() else {
                self.style = usual;
                break;
            };
            add_detail(&mut self.style);
        }
        let note = (actual == expected).then(|| Doc::hardline().append(SAME_TYPES_NOTE));
        let (actual, expected) = (self.indented(actual), self.indented(expected));
        self.style = usual;
        Doc::text("has type")
            .append(actual)
            .append(Doc::hardline())
            .append("but is expected to have type")
            .append(expected)
            .append(note)
    }

    fn goal(&mut self, hypotheses: &[Expr<'a>], target: Expr<'a>) -> Doc {
        let (left_out, shown) =
            hypotheses.split_at(hypotheses.len().saturating_sub(self.style.max_hypotheses));
        let mut lines: Vec<Doc> = (!left_out.is_empty()).then(|| Doc::text("…")).into_iter().collect();
        for group in shown.chunk_by(|a, b| a.local().ty == b.local().ty) {
            lines.push(self.hang(Doc::text(self.variable_names(group)).append(" :"), group[0].local().ty));
        }
        let separator = if self.style.compact_goals { Doc::softline() } else { Doc::hardline() };
        let end = (!lines.is_empty()).then(|| separator.clone());
        let target = Doc::text(self.symbol("⊢ ", "|- ")).append(self.root(target).nest(2));
        Doc::intersperse(lines, Doc::text(",").append(separator)).append(end).append(target)
    }
}
