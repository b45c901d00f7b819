//! Copies of preterms with new positions and binder numbers: how notation is stored and expanded.

use elab_core::{LocalId, Pre, PreKind, Span};
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

/// The binders of a stored template count from here, so that equal templates compare equal.
pub(crate) const FIRST_TEMPLATE_BINDER: LocalId = LocalId(1 << 29);

/// `pre` in the form in which it can outlive its command.
pub fn without_positions(pre: &Pre) -> Pre {
    expand(pre, &[], Span::default(), Span::default(), &mut { FIRST_TEMPLATE_BINDER })
}

/// Puts `arguments` into `template`. Its leaves are placed at `token`, and its other nodes at `whole`.
pub(crate) fn expand(template: &Pre, arguments: &[Pre], token: Span, whole: Span, next: &mut LocalId) -> Pre {
    Expansion { arguments, token, whole, next, renumbered: Vec::new(), shared: Vec::new() }.copy(template)
}

/// Whether the expansion shares an argument. Nesting such notation doubles a term at each level.
pub(crate) fn repeats_an_argument(template: &Pre) -> bool {
    fn visit(pre: &Pre, seen: &mut SmallVec<[u32; 8]>) -> bool {
        let mut repeats = false;
        match pre.kind() {
            PreKind::NotationArg(index) if seen.contains(index) => return true,
            PreKind::NotationArg(index) => seen.push(*index),
            // One overload stands for all, since they share their operands.
            PreKind::Choice(overloads) => return overloads.first().is_some_and(|first| visit(first, seen)),
            PreKind::LetValue(..) => {}
            _ => pre.for_each_child(|child| repeats = repeats || visit(child, seen)),
        }
        repeats
    }
    visit(template, &mut SmallVec::new())
}

/// Whether `pre`, written out, has more than `limit` nodes. Overloads and `let` values count once.
pub(crate) fn is_larger_than(pre: &Pre, limit: u32) -> bool {
    let (mut pending, mut seen) = (vec![pre], FxHashSet::default());
    for _ in 0..limit {
        let Some(node) = pending.pop() else { break };
        let counts_once = matches!(node.kind(), PreKind::Choice(_) | PreKind::LetValue(..));
        if !counts_once || seen.insert(std::ptr::from_ref(node.kind())) {
            node.for_each_child(|child| pending.push(child));
        }
    }
    !pending.is_empty()
}

struct Expansion<'r> {
    arguments: &'r [Pre],
    token: Span,
    whole: Span,
    next: &'r mut LocalId,
    renumbered: Vec<(LocalId, LocalId)>,
    /// Overloads share their operands, and so must their copies, or a chain of them would explode.
    shared: Vec<(*const PreKind, Pre)>,
}

impl Expansion<'_> {
    fn copy(&mut self, pre: &Pre) -> Pre {
        match pre.kind() {
            PreKind::NotationArg(index) if (*index as usize) < self.arguments.len() => {
                self.arguments[*index as usize].clone()
            }
            PreKind::Local(id, name) => Pre::new(PreKind::Local(self.number(*id), *name), self.token),
            PreKind::App(function, argument) => {
                Pre::new(PreKind::App(self.copy(function), self.copy(argument)), self.whole)
            }
            PreKind::Const(..) | PreKind::Hole => Pre::new(pre.kind().clone(), self.token),
            PreKind::Choice(_) | PreKind::LetValue(..) => {
                let address = std::ptr::from_ref(pre.kind());
                if let Some((_, copy)) = self.shared.iter().find(|(other, _)| *other == address) {
                    return copy.clone();
                }
                let copy = self.copy_node(pre);
                self.shared.push((address, copy.clone()));
                copy
            }
            _ => self.copy_node(pre),
        }
    }

    fn copy_node(&mut self, pre: &Pre) -> Pre {
        match pre.kind() {
            PreKind::Lambda(binder, _) | PreKind::Pi(binder, _) => self.bind(binder.id),
            PreKind::Let { id, .. } | PreKind::By(id, ..) => self.bind(*id),
            PreKind::Equations(set) => {
                let variables = set.equations.iter().flat_map(|equation| &equation.variables);
                set.functions.iter().chain(variables).for_each(|binder| self.bind(binder.id));
            }
            _ => {}
        }
        let mut kind = pre.map_children(|child| self.copy(child));
        match &mut kind {
            PreKind::Lambda(binder, _) | PreKind::Pi(binder, _) => binder.id = self.number(binder.id),
            PreKind::Let { id, .. } | PreKind::LetValue(id, _) | PreKind::By(id, ..) => {
                *id = self.number(*id)
            }
            PreKind::Equations(set) => {
                let variables = set.equations.iter_mut().flat_map(|equation| &mut equation.variables);
                set.functions.iter_mut().chain(variables).for_each(|b| b.id = self.number(b.id));
            }
            PreKind::Block(_, closing) => closing.0 = self.token,
            _ => {}
        }
        Pre::new(kind, self.whole)
    }

    fn bind(&mut self, id: LocalId) {
        if self.renumbered.iter().all(|(old, _)| *old != id) {
            self.renumbered.push((id, self.next.advance()));
        }
    }

    fn number(&self, id: LocalId) -> LocalId {
        self.renumbered.iter().find(|(old, _)| *old == id).map_or(id, |(_, new)| *new)
    }
}
