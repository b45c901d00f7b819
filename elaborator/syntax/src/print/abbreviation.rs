//! Folding the values of abbreviations back into their names.

use elab_core::{Env, Table, payload};
use elab_kernel::{Constant, Expr, ExprKind, Level, Name};
use rustc_hash::FxHashMap;

use super::Printer;

/// The abbreviations that are not for parsing only, by the outline of their values, newest first.
pub(super) struct Abbreviations(FxHashMap<Outline, Vec<(Expr<'static>, &'static Constant)>>);

/// The head and the size, which levels do not change.
type Outline = (Option<Name>, u16);

fn outline(term: Expr<'_>) -> Outline {
    (term.head_name(), term.size())
}

impl Abbreviations {
    fn in_force(env: &Env) -> Abbreviations {
        let mut index: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for row in env.rows(Table::Abbreviation, Name::ANONYMOUS) {
            if row.get().is_some_and(|it: &payload::Abbreviation| !it.is_parsing_only)
                && let Some(constant) = env.constant(row.name)
                && let Some(value) = constant.value()
            {
                index.entry(outline(value)).or_default().push((value, constant));
            }
        }
        Abbreviations(index)
    }
}

impl<'a> Printer<'_, 'a> {
    /// The constant that abbreviates `term`.
    pub(super) fn abbreviation_of(&mut self, term: Expr<'a>) -> Option<Expr<'a>> {
        if !self.style.abbreviations || self.style.constant_levels || term.has_locals() {
            return None;
        }
        let index = self.abbreviations.get_or_insert_with(|| Abbreviations::in_force(self.env));
        let is_instance = |general: Level<'a>, level: Level<'a>| general.has_param() || general == level;
        let candidates = index.0.get(&outline(term))?;
        let (_, constant) = candidates.iter().find(|(value, _)| agree(*value, term, &is_instance))?;
        Some(self.arena.constant(constant.name(), &self.arena.level_params(constant.level_params())))
    }
}

/// Whether the terms are equal if `levels_agree` judges their levels. Terms too large to measure never are.
pub(super) fn agree<'a>(
    a: Expr<'a>,
    b: Expr<'a>,
    levels_agree: &impl Fn(Level<'a>, Level<'a>) -> bool,
) -> bool {
    use ExprKind::{App, Const, Lambda, Pi, Sort};
    if a.size() != b.size() || a.size() == u16::MAX {
        return false;
    }
    match (a.kind(), b.kind()) {
        (App(f, x), App(g, y)) => agree(f, g, levels_agree) && agree(x, y, levels_agree),
        (Lambda(x), Lambda(y)) | (Pi(x), Pi(y)) => {
            agree(x.domain, y.domain, levels_agree) && agree(x.body, y.body, levels_agree)
        }
        (Const(m, us), Const(n, vs)) => m == n && us.iter().zip(vs).all(|(&u, &v)| levels_agree(u, v)),
        (Sort(u), Sort(v)) => levels_agree(u, v),
        _ => a == b,
    }
}
