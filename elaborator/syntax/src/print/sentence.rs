//! One line of a message, with the terms that it quotes. What is too long for the line goes below it.

use elab_core::{Piece, Sought, Unknown, offer_alike};
use elab_kernel::Expr;

use super::contrast::Detailed;
use super::{Doc, Printer};
use crate::names::near::{Surroundings, offer_tactics};

/// The characters that a line has room for, of one quoted term or of the two types of a mismatch.
const MAX_QUOTED: usize = 60;
/// How much of a longer term is shown in its place.
const EXCERPT: usize = 30;

impl<'a> Printer<'_, 'a> {
    /// The line that `pieces` start with.
    pub(super) fn sentence(&mut self, pieces: &[Piece<'a>], detailed: &Detailed<'a>) -> Doc {
        let length = 1 + pieces[1..].iter().take_while(|piece| piece.continues_line()).count();
        let is_target =
            |term| pieces.iter().any(|it| matches!(it, Piece::Goal { target, .. } if *target == term));
        let (mut line, mut types, mut in_full) = (String::new(), Doc::nil(), Doc::nil());
        for piece in &pieces[..length] {
            match *piece {
                Piece::Text(ref text) | Piece::Words(ref text) => {
                    line += &self.without_private_prefixes(text)
                }
                Piece::Hint(ref unknown) => line += &self.hint(unknown),
                Piece::Quote(term) => {
                    let mut text = self.on_one_line(term, detailed);
                    if !fit(&[&text]) {
                        let start: String = text.chars().take(EXCERPT).take_while(|&it| it != '\n').collect();
                        text = format!("{} {}", start.trim_end(), self.symbol("…", "..."));
                        if !is_target(term) {
                            in_full =
                                in_full.append(self.block(format!("where '{text}' is"), term, detailed));
                        }
                    }
                    line += &format!("'{text}'");
                }
                Piece::Mismatch { actual, expected } => {
                    let [has, wants] = [actual, expected].map(|ty| self.on_one_line(ty, detailed));
                    if fit(&[&has, &wants]) {
                        line += &format!(" has type '{has}', but is expected to have type '{wants}'");
                    } else {
                        line += " has the wrong type";
                        let has = self.block("it has type".to_owned(), actual, detailed);
                        types = has.append(self.block(
                            "but is expected to have type".to_owned(),
                            expected,
                            detailed,
                        ));
                    }
                }
                Piece::Term(_) | Piece::Goal { .. } | Piece::Nested(_) => {}
            }
        }
        let lines: Vec<String> = line.lines().map(str::to_owned).collect();
        Doc::intersperse(lines, Doc::hardline()).append(types).append(in_full)
    }

    fn block(&mut self, heading: String, term: Expr<'a>, detailed: &Detailed<'a>) -> Doc {
        Doc::hardline().append(heading).append(self.indented(term, detailed))
    }

    fn on_one_line(&mut self, term: Expr<'a>, detailed: &Detailed<'a>) -> String {
        let doc = self.in_detail(term, detailed);
        let usual = std::mem::replace(&mut self.style.width, 4 * MAX_QUOTED);
        let text = self.lay_out(&doc);
        self.style.width = usual;
        text
    }

    fn hint(&self, &Unknown { name, ref hypotheses, sought }: &Unknown) -> String {
        match sought {
            Sought::Tactic => offer_tactics(self.scope, self.env, name),
            _ if self.scope.section_variables.contains(&name) => {
                format!("; a tactic sees this section variable only after 'include {name}'")
            }
            Sought::Term => Surroundings { env: self.env, scope: self.scope, locals: hypotheses }.offer(name),
            Sought::Hypothesis => offer_alike(name, hypotheses),
        }
    }

    /// A quoted name of a private constant is shown as the user wrote it, without `private.` and the number.
    fn without_private_prefixes(&self, text: &str) -> String {
        let mut parts = text.split("'private.");
        let first = parts.next().unwrap_or_default().to_owned();
        parts.fold(first, |before, part| match part.split_once('.') {
            Some((number, rest)) if !self.style.private_names && number.parse::<u32>().is_ok() => {
                format!("{before}'{rest}")
            }
            _ => format!("{before}'private.{part}"),
        })
    }
}

fn fit(texts: &[&str]) -> bool {
    texts.iter().all(|text| !text.contains('\n'))
        && texts.iter().map(|text| text.chars().count()).sum::<usize>() <= MAX_QUOTED
}
