//! The universe of a type that does not state one, and the order of its universe parameters.

use elab_kernel::{Expr, Level, Mode, Name};
use elab_solver::Cx;

/// The least universe that holds fields of these levels. In the standard mode it is never `Prop`.
pub(crate) fn resulting_level<'a>(cx: &Cx<'a>, field_levels: &[Level<'a>]) -> Level<'a> {
    let level = field_levels.iter().fold(Level::ZERO, |level, &field| cx.level_max(level, field));
    let level = cx.normalize_level(level);
    if cx.mode() == Mode::Hott || level.is_never_zero() {
        return level;
    }
    cx.normalize_level(cx.level_max(level, cx.level_succ(Level::ZERO)))
}

/// The section's levels that `terms` use, and then the declaration's own.
pub(crate) fn level_params<'a>(
    section: &[Name],
    own: &[Name],
    terms: impl IntoIterator<Item = Expr<'a>>,
) -> Vec<Name> {
    let mut used = Vec::new();
    terms.into_iter().for_each(|term| term.collect_level_params(&mut used));
    section.iter().filter(|level| used.contains(level) && !own.contains(level)).chain(own).copied().collect()
}

/// Maps the parameters, globals and metavariables in the levels of `e`, from left to right.
pub(crate) fn map_level_atoms<'a>(
    cx: &Cx<'a>,
    e: Expr<'a>,
    mut map: impl FnMut(Level<'a>) -> Level<'a>,
) -> Expr<'a> {
    cx.replace(e, |e, _| cx.map_own_levels(e, |level| cx.map_level_atoms(level, &mut map)))
}
