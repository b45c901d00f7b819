//! Notation in reverse: matching a term against the templates in scope.

use std::sync::Arc;

use elab_core::{ArgMode, LocalId, Pre, PreKind, PreLevel};
use elab_kernel::{Expr, ExprKind, Name};
use rustc_hash::FxHashMap;

use super::{ATOMIC, Doc, Printed, Printer, numeral};
use crate::notation::grammar::{Action, Extension, Fold, Group, Notation};
use crate::{Grammar, MAX_PRECEDENCE};

/// The printable notation by the name at the head of what it denotes, oldest first. Sorts have no name.
pub(super) struct Index(FxHashMap<Name, Vec<Extension>>);

/// The subterm for each argument of a notation, as far as it is known.
type Arguments<'a> = Vec<Option<Expr<'a>>>;

impl Index {
    pub fn new(grammar: &Grammar) -> Index {
        let mut index: FxHashMap<Name, Vec<Extension>> = FxHashMap::default();
        for entry in &grammar.declared {
            let templates = match &entry.0 {
                Extension::Numeral { template, is_parsing_only: false, .. } => vec![template],
                Extension::Notation { notation, .. }
                    if notation.group == Group::Term && !notation.is_parsing_only =>
                {
                    outermost_templates(notation)
                }
                _ => continue,
            };
            for head in templates.into_iter().filter_map(head_name) {
                index.entry(head).or_default().push(entry.0.clone());
            }
        }
        Index(index)
    }
}

fn outermost_templates(notation: &Notation) -> Vec<&Pre> {
    let PreKind::NotationArg(index) = notation.template.kind() else { return vec![&notation.template] };
    match actions(notation).get(*index as usize) {
        Some(Action::Fold(fold)) => [&fold.combine].into_iter().chain(&fold.initial).collect(),
        Some(Action::Scoped { wrap, .. }) => vec![wrap],
        _ => Vec::new(),
    }
}

/// The action that reads each argument.
fn actions(notation: &Notation) -> Vec<&Action> {
    let steps = notation.steps.iter().map(|step| &step.action).filter(|action| action.yields_argument());
    notation.is_trailing.then_some(&Action::Term(0)).into_iter().chain(steps).collect()
}

fn head_name(template: &Pre) -> Option<Name> {
    match template.head().kind() {
        PreKind::Const(name, _) | PreKind::Local(_, name) => Some(*name),
        PreKind::Sort(_) => Some(Name::ANONYMOUS),
        PreKind::WithArgs(_, inner) | PreKind::Typed { value: inner, .. } => head_name(inner),
        PreKind::Choice(all) => all.last().and_then(head_name),
        _ => None,
    }
}

impl<'a> Printer<'_, 'a> {
    pub(super) fn with_notation(&mut self, term: Expr<'a>) -> Option<Printed> {
        let head = match term.head().kind() {
            ExprKind::Const(_, levels) if self.style.universes && !levels.is_empty() => return None,
            ExprKind::Const(name, _) => name,
            ExprKind::Local(local) => local.name,
            ExprKind::Sort(_) if !self.style.universes => Name::ANONYMOUS,
            _ => return None,
        };
        self.notation.0.get(&head)?.clone().iter().rev().find_map(|entry| match entry {
            Extension::Numeral { value, template, .. } => {
                self.matches(template, term, &mut Vec::new()).then(|| Printed::atom(value.to_string()))
            }
            Extension::Notation { notation, .. } => {
                let outer = self.bound.len();
                let printed = self.as_notation(notation, term);
                self.bound.truncate(outer);
                printed
            }
            Extension::Token { .. } => None,
        })
    }

    fn as_notation(&mut self, notation: &Arc<Notation>, term: Expr<'a>) -> Option<Printed> {
        let (actions, outer) = (actions(notation), self.bound.len());
        let mut arguments: Arguments<'a> = vec![None; actions.len()];
        let is_legible =
            self.style.unicode || notation.steps.iter().all(|step| step.symbol.last_text().is_ascii());
        if !is_legible || !self.matches(&notation.template, term, &mut arguments) {
            return None;
        }
        // A later argument may hold earlier ones, so they are taken apart from the right.
        let mut operands: Vec<Vec<Expr<'a>>> = Vec::new();
        for action in actions.into_iter().rev() {
            let value = arguments.pop()??;
            operands.push(match action {
                Action::Fold(fold) => self.unfold(fold, value, &mut arguments)?,
                Action::Scoped { wrap, .. } => vec![self.unwrap(wrap, value, &mut arguments)?],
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
        let first =
            self.scope.grammar.tokens.get(notation.steps.first()?.symbol.last_text())?.term_precedence;
        let (mut doc, mut left, mut right) =
            (Doc::nil(), if first < MAX_PRECEDENCE { MAX_PRECEDENCE } else { ATOMIC }, ATOMIC);
        if notation.is_trailing {
            (doc, left) = (self.print(operands.pop()?.pop()?).before(first).doc, first);
        }
        for (index, step) in notation.steps.iter().enumerate() {
            let follows_operand = index > 0 || notation.is_trailing;
            let is_followed = step.action != Action::Skip || index + 1 < notation.steps.len();
            let is_spaced =
                matches!(step.action, Action::Binder(_) | Action::Binders(_) | Action::Scoped { .. });
            doc = doc.append(token(step.padded, follows_operand, is_followed, is_spaced));
            let (operand, edge) = match &step.action {
                Action::Skip | Action::Builtin => (Doc::nil(), ATOMIC),
                Action::Binder(_) | Action::Binders(_) => (self.binders(outer), ATOMIC),
                Action::Term(precedence) | Action::Scoped { precedence, .. } => {
                    let operand = self.print(operands.pop()?.pop()?).operand(*precedence);
                    (operand.doc, operand.right.min(*precedence))
                }
                Action::Fold(fold) => {
                    let elements =
                        operands.pop()?.into_iter().map(|e| self.print(e).operand(fold.precedence).doc);
                    let list = Doc::intersperse(
                        elements.collect::<Vec<_>>(),
                        token(fold.separator, true, true, true),
                    );
                    match fold.terminator {
                        Some(terminator) => (list.append(token(terminator, true, false, false)), ATOMIC),
                        None => (list, fold.precedence),
                    }
                }
            };
            (doc, right) = (doc.append(operand), edge);
        }
        if !notation.is_trailing && right == ATOMIC {
            left = ATOMIC;
        }
        Some(Printed { doc: doc.nest(self.style.indent).group(), left, right })
    }

    /// The elements that `fold` would combine into `term`.
    fn unfold(
        &self,
        fold: &Fold,
        mut term: Expr<'a>,
        arguments: &mut Arguments<'a>,
    ) -> Option<Vec<Expr<'a>>> {
        let mut elements = Vec::new();
        while let Some([element, rest]) =
            self.peel(&fold.combine, term, arguments).filter(|[_, rest]| !rest.same(term))
        {
            elements.push(element);
            term = rest;
        }
        match &fold.initial {
            Some(initial) if !self.matches(initial, term, arguments) => return None,
            Some(_) if elements.is_empty() && fold.terminator.is_none() => return None,
            Some(_) => {}
            None => elements.push(term),
        }
        if !fold.is_right {
            elements.reverse();
        }
        Some(elements)
    }

    /// Enters the abstractions that `wrap` would have wrapped, and gives the body.
    fn unwrap(&mut self, wrap: &Pre, mut term: Expr<'a>, arguments: &mut Arguments<'a>) -> Option<Expr<'a>> {
        let outer = self.bound.len();
        while let Some(binder) = self.peel(wrap, term, arguments).and_then(|[function]| function.as_lambda())
        {
            term = self.enter(binder);
        }
        (self.bound.len() > outer).then_some(term)
    }

    /// Matches a template that has `N` arguments of its own, and gives those.
    fn peel<const N: usize>(
        &self,
        template: &Pre,
        term: Expr<'a>,
        arguments: &mut Arguments<'a>,
    ) -> Option<[Expr<'a>; N]> {
        let mut extended = [&arguments[..], &[None; N]].concat();
        self.matches(template, term, &mut extended).then_some(())?;
        let own: Vec<Expr<'a>> = extended.split_off(arguments.len()).into_iter().collect::<Option<_>>()?;
        *arguments = extended;
        own.try_into().ok()
    }

    fn matches(&self, template: &Pre, term: Expr<'a>, arguments: &mut Arguments<'a>) -> bool {
        match template.kind() {
            PreKind::NotationArg(index) => {
                arguments.get_mut(*index as usize).is_some_and(|known| *known.get_or_insert(term) == term)
            }
            PreKind::Hole => true,
            PreKind::Numeral(value) => numeral(term).as_ref() == Some(value),
            PreKind::Sort(PreLevel::Numeral(level)) => {
                term.as_sort().and_then(|l| l.as_numeral()) == Some(*level)
            }
            PreKind::Typed { value, .. } => self.matches(value, term, arguments),
            _ => {
                let (head, patterns) = template.spine();
                let (mut given, hides_implicit) = self.explicit_arguments(term);
                match head.kind() {
                    PreKind::WithArgs(ArgMode::Explicit, _) => given = term.args().to_vec(),
                    _ if hides_implicit && self.style.implicit => return false,
                    _ => {}
                }
                has_head(head, term.head())
                    && patterns.len() == given.len()
                    && patterns
                        .iter()
                        .zip(given)
                        .all(|(pattern, argument)| self.matches(pattern, argument, arguments))
            }
        }
    }
}

fn has_head(template: &Pre, head: Expr<'_>) -> bool {
    match (template.kind(), head.kind()) {
        (PreKind::Const(wanted, _), ExprKind::Const(name, _)) => *wanted == name,
        (PreKind::Local(id, _), ExprKind::Local(local)) => *id == LocalId::of(local),
        (PreKind::WithArgs(_, inner), _) => has_head(inner.head(), head),
        (PreKind::Choice(all), _) => all.iter().any(|alternative| has_head(alternative, head)),
        _ => false,
    }
}

/// A token with its padding, and with the spaces that keep a word apart from its neighbours.
fn token(padded: Name, is_preceded: bool, is_followed: bool, is_spaced: bool) -> Doc {
    let padded = padded.last_text();
    let is_word = |edge: Option<char>| edge.is_some_and(|c| c.is_ascii_alphanumeric());
    let space_before = is_preceded && (padded.starts_with(' ') || is_word(padded.chars().next()));
    let space_after =
        is_followed && (padded.ends_with([' ', ',']) || is_spaced || is_word(padded.chars().last()));
    let after = if is_preceded { Doc::softline() } else { Doc::space() };
    Doc::text(if space_before { " " } else { "" }).append(padded.trim()).append(space_after.then_some(after))
}
