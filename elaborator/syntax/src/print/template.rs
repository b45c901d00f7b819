//! Matching a term against the template of a notation.

use elab_core::{ArgMode, LocalId, Pre, PreKind, PreLevel};
use elab_kernel::{Expr, ExprKind};

use super::Printer;
use super::application::Argument;

/// The subterm for each argument of a notation, as far as it is known.
pub(super) type Operands<'a> = Vec<Option<Expr<'a>>>;

impl<'a> Printer<'_, 'a> {
    pub(super) fn matches(&mut self, template: &Pre, term: Expr<'a>, operands: &mut Operands<'a>) -> bool {
        match template.kind() {
            PreKind::NotationArg(index) => {
                operands.get_mut(*index as usize).is_some_and(|known| *known.get_or_insert(term) == term)
            }
            PreKind::Hole => true,
            PreKind::Sort(PreLevel::Numeral(level)) => {
                term.as_sort().and_then(|it| it.as_numeral()) == Some(*level)
            }
            PreKind::Sort(PreLevel::Hole) => term.as_sort().is_some() && !self.style.sort_levels,
            _ => {
                let (head, patterns) = template.spine();
                let written =
                    has_head(head, term.head()).then(|| self.written_arguments(head, term)).flatten();
                written.is_some_and(|written| {
                    patterns.len() == written.len()
                        && patterns
                            .iter()
                            .zip(written)
                            .all(|(pattern, it)| self.matches(pattern, it, operands))
                })
            }
        }
    }

    /// Matches a template that has `N` arguments of its own, and gives those.
    pub(super) fn peel<const N: usize>(
        &mut self,
        template: &Pre,
        term: Expr<'a>,
        operands: &mut Operands<'a>,
    ) -> Option<[Expr<'a>; N]> {
        let mut extended = [&operands[..], &[None; N]].concat();
        self.matches(template, term, &mut extended).then_some(())?;
        let own: Vec<Expr<'a>> = extended.split_off(operands.len()).into_iter().collect::<Option<_>>()?;
        *operands = extended;
        own.try_into().ok()
    }

    /// The arguments of `term` that a template which starts with `head` spells out. `None` if the notation
    /// would show what the style hides, or hide what it must show.
    fn written_arguments(&mut self, head: &Pre, term: Expr<'a>) -> Option<Vec<Expr<'a>>> {
        let arguments = self.arguments(term);
        let mode = if let PreKind::WithArgs(mode, _) = head.kind() { Some(*mode) } else { None };
        let fixed = self.section_parameters(term.head(), &arguments);
        let arguments = &arguments[if mode == Some(ArgMode::Atomic) { fixed } else { 0 }..];
        let is_inferred = |it: &Argument<'a>| {
            let is_consumed =
                mode == Some(ArgMode::Consume) && it.parameter.is_some_and(|it| it.body.has_loose_var(0));
            is_consumed || !it.is_explicit()
        };
        let must_show = self.style.is_exact && self.style.implicit;
        let has_levels = term.head().as_const().is_some_and(|(_, levels)| !levels.is_empty());
        if self.style.is_exact && self.style.constant_levels && has_levels {
            return None;
        }
        let is_explicit = mode == Some(ArgMode::Explicit);
        let written = arguments.iter().filter(|it| is_explicit || !is_inferred(it)).map(|it| it.value);
        (is_explicit == must_show || !arguments.iter().any(is_inferred)).then(|| written.collect())
    }
}

fn has_head(template: &Pre, head: Expr<'_>) -> bool {
    match (template.kind(), head.kind()) {
        (PreKind::Const(wanted, _), ExprKind::Const(name, _)) => *wanted == name,
        (PreKind::Local(id, _), ExprKind::Local(local)) => *id == LocalId::of(local),
        (PreKind::WithArgs(_, inner), _) => has_head(inner.head(), head),
        _ => false,
    }
}
