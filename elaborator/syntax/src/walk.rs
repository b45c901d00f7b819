//! Traversals of preterms.

use elab_core::{Pre, PreKind, PreLevel};
use elab_kernel::Name;
use rustc_hash::FxHashSet;

/// Visits the nodes of `pre`, parents first. `visit` says whether to descend.
/// A shared node is entered once.
pub fn for_each_node<'p>(pre: &'p Pre, visit: &mut impl FnMut(&'p Pre) -> bool) {
    walk(pre, visit, &mut FxHashSet::default());
}

/// Visits the universe parameters of a sort or a constant.
pub fn for_each_level_param(pre: &Pre, visit: &mut impl FnMut(Name)) {
    match pre.kind() {
        PreKind::Sort(level) => level_params(level, visit),
        PreKind::Const(_, levels) => levels.iter().for_each(|level| level_params(level, visit)),
        _ => {}
    }
}

fn walk<'p>(pre: &'p Pre, visit: &mut impl FnMut(&'p Pre) -> bool, seen: &mut FxHashSet<*const PreKind>) {
    if (!pre.is_shared() || seen.insert(pre.kind())) && visit(pre) {
        pre.for_each_child(|child| walk(child, visit, seen));
    }
}

fn level_params(level: &PreLevel, visit: &mut impl FnMut(Name)) {
    match level {
        PreLevel::Param(name) => visit(*name),
        PreLevel::Add(inner, _) => level_params(inner, visit),
        PreLevel::Max(a, b) | PreLevel::IMax(a, b) => [a, b].into_iter().for_each(|l| level_params(l, visit)),
        PreLevel::Hole | PreLevel::Numeral(_) | PreLevel::Global(_) => {}
    }
}
