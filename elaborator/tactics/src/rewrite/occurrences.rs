//! Replaces chosen occurrences of a subterm.
//!
//! As in Lean 2, the type of a free variable counts as a part of it, each time that the variable occurs.
//! The numbers that scripts give after `at` depend on that.

use elab_core::Occurrences;
use elab_kernel::{ByAddress, Expr, Local};
use elab_solver::Cx;
use rustc_hash::FxHashMap;

/// `None` if no occurrence of `old` is chosen.
pub fn replace_term<'a>(
    cx: &Cx<'a>,
    e: Expr<'a>,
    old: Expr<'a>,
    new: Expr<'a>,
    chosen: &Occurrences,
) -> Option<Expr<'a>> {
    replace_chosen(cx, e, |e| e == old, new, chosen)
}

pub fn replace_chosen<'a>(
    cx: &Cx<'a>,
    e: Expr<'a>,
    is_occurrence: impl Fn(Expr<'a>) -> bool,
    new: Expr<'a>,
    chosen: &Occurrences,
) -> Option<Expr<'a>> {
    Replacer::new(cx, is_occurrence, new, chosen, true).run(e)
}

/// As [`replace_term`], but what is chosen in the type of a free variable stays, as it must in a motive.
pub fn abstract_term<'a>(
    cx: &Cx<'a>,
    e: Expr<'a>,
    old: Expr<'a>,
    variable: Expr<'a>,
    chosen: &Occurrences,
) -> Option<Expr<'a>> {
    Replacer::new(cx, |e| e == old, variable, chosen, false).run(e)
}

struct Replacer<'r, 'a, Test> {
    cx: &'r Cx<'a>,
    is_occurrence: Test,
    new: Expr<'a>,
    chosen: &'r Occurrences,
    changes_types: bool,
    count: u32,
    has_replaced: bool,
    /// Results that do not depend on the count: all are chosen, or the term holds no occurrence.
    done: FxHashMap<ByAddress<'a>, Expr<'a>>,
}

impl<'r, 'a, Test: Fn(Expr<'a>) -> bool> Replacer<'r, 'a, Test> {
    fn new(
        cx: &'r Cx<'a>,
        is_occurrence: Test,
        new: Expr<'a>,
        chosen: &'r Occurrences,
        changes_types: bool,
    ) -> Self {
        let done = FxHashMap::default();
        Replacer { cx, is_occurrence, new, chosen, changes_types, count: 0, has_replaced: false, done }
    }

    fn run(mut self, e: Expr<'a>) -> Option<Expr<'a>> {
        let result = self.visit(e);
        self.has_replaced.then_some(result)
    }

    fn visit(&mut self, e: Expr<'a>) -> Expr<'a> {
        let is_remembered = e.is_large() || e.is_local();
        if is_remembered && let Some(&result) = self.done.get(&ByAddress(e)) {
            return result;
        }
        let before = self.count;
        if (self.is_occurrence)(e) {
            self.count = self.count.saturating_add(1);
            if self.chosen.contains(self.count) {
                self.has_replaced = true;
                return self.new;
            }
        }
        let result = match e.as_local() {
            Some(local) => match self.visit(local.ty) {
                ty if self.changes_types && !ty.same(local.ty) => self.cx.local(Local { ty, ..local }),
                _ => e,
            },
            None => self.cx.map_children(e, |child, _| self.visit(child)),
        };
        if is_remembered && (self.count == before || *self.chosen == Occurrences::All) {
            self.done.insert(ByAddress(e), result);
        }
        result
    }
}
