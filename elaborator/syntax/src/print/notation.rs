//! Notation in reverse: choosing one for a term, and laying it out.

use elab_core::Pre;
use elab_kernel::{Expr, ExprKind, Name};

use super::index::actions;
use super::printed::ATOMIC;
use super::template::Operands;
use super::{Doc, Printed, Printer};
use crate::MAX_PRECEDENCE;
use crate::notation::grammar::{Action, Extension, Fold, Notation};

impl<'a> Printer<'_, 'a> {
    /// `term` in the newest notation that fits it.
    pub(super) fn with_notation(&mut self, term: Expr<'a>) -> Option<Printed> {
        let head = match term.head().kind() {
            _ if !self.style.notation => return None,
            ExprKind::Const(name, _) => name,
            ExprKind::Local(local) => local.name,
            ExprKind::Sort(_) => Name::ANONYMOUS,
            _ => return None,
        };
        self.scope.grammar.printable().with_head(head).iter().find_map(|entry| match entry {
            Extension::Numeral { value, template, .. } => {
                self.matches(template, term, &mut Vec::new()).then(|| Printed::atom(value.to_string()))
            }
            Extension::Notation { notation, .. } => {
                let outer = self.names.bound.len();
                let printed = self.as_notation(notation, term);
                self.names.bound.truncate(outer);
                printed
            }
            Extension::Token { .. } => None,
        })
    }

    fn as_notation(&mut self, notation: &Notation, term: Expr<'a>) -> Option<Printed> {
        let (actions, outer) = (actions(notation), self.names.bound.len());
        let mut matched: Operands<'a> = vec![None; actions.len()];
        let is_legible =
            self.style.unicode || notation.steps.iter().all(|step| step.symbol.last_text().is_ascii());
        if !is_legible || !self.matches(&notation.template, term, &mut matched) {
            return None;
        }
        let binds_one = notation.steps.iter().any(|step| matches!(step.action, Action::Binder(_)));
        // A later argument may hold earlier ones, so they are taken apart from the right.
        let mut operands: Vec<Vec<Expr<'a>>> = Vec::new();
        for action in actions.into_iter().rev() {
            let value = matched.pop()??;
            operands.push(match action {
                Action::Fold(fold) => self.unfold(fold, value, &mut matched)?,
                Action::Scoped { wrap, .. } if self.names.bound.len() > outer => {
                    vec![self.unwrap_again(wrap, value, outer, &mut matched)?]
                }
                Action::Scoped { wrap, .. } => vec![self.unwrap(wrap, value, binds_one, &mut matched)?],
                _ => vec![value],
            });
        }
        if operands.iter().flatten().any(|operand| operand.same(term)) {
            return None;
        }
        self.lay_out_notation(notation, operands, outer)
    }

    /// `operands` has the last first. The notation's binders are the bound variables from `outer` on.
    fn lay_out_notation(
        &mut self,
        notation: &Notation,
        mut operands: Vec<Vec<Expr<'a>>>,
        outer: usize,
    ) -> Option<Printed> {
        let tokens = &self.scope.grammar.tokens;
        let precedence_of =
            |token: Name| tokens.get(token.last_text().trim()).map_or(0, |it| it.term_precedence);
        let first = precedence_of(notation.steps.first()?.symbol);
        // A term that starts with a weak token is not taken for an argument.
        let (mut doc, mut left, mut right) =
            (Doc::nil(), if first < MAX_PRECEDENCE { MAX_PRECEDENCE } else { ATOMIC }, ATOMIC);
        if notation.is_trailing {
            (doc, left) = (self.print(operands.pop()?.pop()?).before(first).doc, first);
        }
        for (index, step) in notation.steps.iter().enumerate() {
            let next = notation.steps.get(index + 1).map(|next| precedence_of(next.symbol));
            let follows_operand = index > 0 || notation.is_trailing;
            let is_followed = step.action != Action::Skip || next.is_some();
            let is_spaced = matches!(step.action, Action::Binders(_) | Action::Scoped { .. });
            doc = doc.append(token(step.padded, follows_operand, is_followed, is_spaced));
            let (operand, edge) = match &step.action {
                Action::Skip | Action::Builtin => (Doc::nil(), ATOMIC),
                Action::Binder(precedence) => {
                    let variable = *self.names.bound.get(outer)?;
                    (self.binder_group(&[variable], Some((*precedence).max(next.unwrap_or(0)))), ATOMIC)
                }
                Action::Binders(_) => (self.binders(outer), ATOMIC),
                Action::Term(precedence) | Action::Scoped { precedence, .. } => {
                    let operand = self.print(operands.pop()?.pop()?).between(*precedence, next.unwrap_or(0));
                    (operand.doc, operand.right.min(*precedence))
                }
                Action::Fold(fold) => {
                    let after = fold.terminator.map(precedence_of).or(next).unwrap_or(0);
                    let after = after.max(precedence_of(fold.separator));
                    let elements = operands.pop()?.into_iter();
                    let elements = elements.map(|it| self.print(it).between(fold.precedence, after).doc);
                    let list = Doc::intersperse(
                        elements.collect::<Vec<_>>(),
                        token(fold.separator, true, true, true),
                    );
                    match fold.terminator {
                        Some(terminator) => (list.append(token(terminator, true, false, false)), ATOMIC),
                        None => (list, 0),
                    }
                }
            };
            (doc, right) = (doc.append(operand), edge);
        }
        Some(Printed { doc: doc.nest(self.style.indent).group(), left, right })
    }

    /// The elements that `fold` would combine into `term`, if it would combine any.
    fn unfold(
        &mut self,
        fold: &Fold,
        mut term: Expr<'a>,
        operands: &mut Operands<'a>,
    ) -> Option<Vec<Expr<'a>>> {
        let mut elements = Vec::new();
        while let Some([element, rest]) =
            self.peel(&fold.combine, term, operands).filter(|[_, rest]| !rest.same(term))
        {
            elements.push(element);
            term = rest;
        }
        match &fold.initial {
            _ if elements.is_empty() => return None,
            Some(initial) => self.matches(initial, term, operands).then_some(())?,
            None => elements.push(term),
        }
        if !fold.is_right {
            elements.reverse();
        }
        Some(elements)
    }

    /// Enters the abstractions that `wrap` would have wrapped, and gives the body.
    fn unwrap(
        &mut self,
        wrap: &Pre,
        mut term: Expr<'a>,
        only_one: bool,
        operands: &mut Operands<'a>,
    ) -> Option<Expr<'a>> {
        let outer = self.names.bound.len();
        while let Some(binder) = self.peel(wrap, term, operands).and_then(|[function]| function.as_lambda()) {
            term = self.enter(binder);
            if only_one {
                break;
            }
        }
        (self.names.bound.len() > outer).then_some(term)
    }

    /// As [`Printer::unwrap`], for a further operand under the variables from `outer` on.
    fn unwrap_again(
        &mut self,
        wrap: &Pre,
        term: Expr<'a>,
        outer: usize,
        operands: &mut Operands<'a>,
    ) -> Option<Expr<'a>> {
        (outer..self.names.bound.len()).try_fold(term, |term, position| {
            let ([function], variable) = (self.peel(wrap, term, operands)?, self.names.bound[position]);
            let binder = function.as_lambda().filter(|it| it.domain == variable.local().ty)?;
            Some(self.arena.instantiate(binder.body, &[variable]))
        })
    }
}

/// A token with its padding, and with the spaces that keep a word apart from its neighbours.
fn token(padded: Name, is_preceded: bool, is_followed: bool, is_spaced: bool) -> Doc {
    let padded = padded.last_text();
    let is_word = padded.trim().len() > 1 && padded.trim().chars().all(|c| c.is_ascii_alphabetic());
    let space_before = is_preceded && (padded.starts_with(' ') || is_word);
    let space_after = is_followed && (padded.ends_with([' ', ',']) || is_spaced || is_word);
    let after = if is_preceded { Doc::softline() } else { Doc::space() };
    Doc::text(if space_before { " " } else { "" }).append(padded.trim()).append(space_after.then_some(after))
}
