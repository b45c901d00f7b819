//! Errors and goals as text.

use elab_core::{Error, Piece};
use elab_kernel::{ByAddress, Expr};

use super::contrast::Detailed;
use super::{Doc, Printer};

/// Errors that are nested more deeply are left out.
const MAX_NESTING: usize = 8;

impl<'a> Printer<'_, 'a> {
    pub fn error(&mut self, error: &Error<'a>) -> String {
        let doc = self.pieces(error.pieces(), 0);
        self.lay_out(&doc)
    }

    /// The hypotheses, and then `⊢ target`.
    pub fn sequent(&mut self, hypotheses: &[Expr<'a>], target: Expr<'a>) -> String {
        let doc = self.pieces(&[Piece::Goal { hypotheses: hypotheses.to_vec(), target }], 0);
        self.lay_out(&doc)
    }

    /// A nested error and each further goal have variables of their own, so they are named on their own.
    fn pieces(&mut self, pieces: &[Piece<'a>], nesting: usize) -> Doc {
        let is_goal = |piece: &Piece<'a>| matches!(piece, Piece::Goal { .. });
        let first_goal = pieces.iter().position(is_goal);
        let is_apart = |index: usize| is_goal(&pieces[index]) && Some(index) != first_goal;
        let together = || (0..pieces.len()).filter(|&index| !is_apart(index)).map(|index| &pieces[index]);
        let mut detailed = self.prepare(together());
        let mut lines = Vec::new();
        for (index, piece) in pieces.iter().enumerate().filter(|(_, piece)| !piece.continues_line()) {
            if is_apart(index) {
                detailed = self.prepare([piece]);
            }
            let line = if index == 0 { Doc::nil() } else { Doc::hardline() };
            lines.push(match piece {
                Piece::Term(term) => self.indented(*term, &detailed),
                Piece::Goal { hypotheses, target } => line.append(self.goal(hypotheses, *target, &detailed)),
                Piece::Nested(_) if nesting == MAX_NESTING => line.append("…"),
                Piece::Nested(inner) => line.append(self.pieces(inner.pieces(), nesting + 1)).nest(2),
                _ => line.append(self.sentence(&pieces[index..], &detailed)),
            });
            if is_apart(index)
                && !pieces[index..].iter().all(|it| is_goal(it) || matches!(it, Piece::Text(_)))
                || matches!(piece, Piece::Nested(_))
            {
                detailed = self.prepare(together());
            }
        }
        Doc::concat(lines)
    }

    /// Names the variables of `pieces`, and finds the terms among them that need more detail.
    fn prepare<'e>(&mut self, pieces: impl IntoIterator<Item = &'e Piece<'a>>) -> Detailed<'a>
    where
        'a: 'e,
    {
        let (mut context, mut terms, mut mismatches) = (&[][..], Vec::new(), Vec::new());
        for piece in pieces {
            match piece {
                Piece::Term(term) | Piece::Quote(term) => terms.push(*term),
                Piece::Mismatch { actual, expected } => mismatches.push([*actual, *expected]),
                Piece::Goal { hypotheses, target } => {
                    context = hypotheses;
                    terms.extend(
                        self.shown_hypotheses(hypotheses).iter().map(|it| it.local().ty).chain([*target]),
                    );
                }
                Piece::Text(_) | Piece::Words(_) | Piece::Hint(_) | Piece::Nested(_) => {}
            }
        }
        self.name_variables(context, &[&terms[..], mismatches.as_flattened()].concat());
        self.contrast(&terms, &mismatches)
    }

    pub(super) fn in_detail(&mut self, term: Expr<'a>, detailed: &Detailed<'a>) -> Doc {
        let usual = self.style;
        self.style = detailed.get(&ByAddress(term)).copied().unwrap_or(usual);
        let doc = self.root(term);
        self.style = usual;
        doc
    }

    pub(super) fn indented(&mut self, term: Expr<'a>, detailed: &Detailed<'a>) -> Doc {
        Doc::hardline().append(self.in_detail(term, detailed)).nest(2)
    }

    fn shown_hypotheses<'h>(&self, hypotheses: &'h [Expr<'a>]) -> &'h [Expr<'a>] {
        &hypotheses[hypotheses.len().saturating_sub(self.style.max_hypotheses)..]
    }

    fn goal(&mut self, hypotheses: &[Expr<'a>], target: Expr<'a>, detailed: &Detailed<'a>) -> Doc {
        let shown = self.shown_hypotheses(hypotheses);
        let mut lines: Vec<Doc> =
            (shown.len() < hypotheses.len()).then(|| Doc::text("…")).into_iter().collect();
        for group in shown.chunk_by(|a, b| a.local().ty == b.local().ty) {
            let ty = self.in_detail(group[0].local().ty, detailed);
            lines.push(self.hanging(Doc::text(self.variable_names(group)).append(" :"), ty));
        }
        let separator = if self.style.compact_goals { Doc::softline() } else { Doc::hardline() };
        let end = (!lines.is_empty()).then(|| separator.clone());
        let target = Doc::text(self.symbol("⊢ ", "|- ")).append(self.in_detail(target, detailed).nest(2));
        Doc::intersperse(lines, Doc::text(",").append(separator)).append(end).append(target)
    }
}
