//! `abstract … end`: each such subterm of a definition becomes a definition of its own.

use elab_core::{DEFAULT_PRIORITY, Output, Result};
use elab_kernel::{Binder, BinderInfo, ByAddress, Expr, ExprKind, Mark, Name, Signature, TypeChecker};
use elab_solver::{Abstracted, Cx};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::job::elaborate::add_definition;
use crate::job::level_order::sort_as_set;

const LEFTMOST: u32 = 1 << 31;

/// After this many marks, equal terms share their definitions everywhere. It keeps the work linear.
const MOST_UNSHARED_MARKS: u32 = 64;

/// `value` with each marked subterm replaced by a new constant, named `id_1`, `id_2`, … in `namespace`.
pub(crate) fn extract_abstracted<'a>(
    cx: &Cx<'a>,
    output: &mut Output,
    abstracts: &[Abstracted],
    namespace: Name,
    id: Name,
    value: Expr<'a>,
) -> Result<'a, Expr<'a>> {
    let value = set_apart_leftmost(cx, value, &mut FxHashSet::default(), &mut Vec::new());
    let mut extraction = Extraction {
        cx,
        output,
        abstracts,
        namespace,
        id,
        done: FxHashMap::default(),
        inner_binders: 0,
        marks_seen: 0,
        named: Vec::new(),
    };
    extraction.visit_definition(value)
}

pub(crate) fn without_marks<'a>(cx: &Cx<'a>, e: Expr<'a>) -> Expr<'a> {
    cx.replace(e, |e, _| match e.kind() {
        ExprKind::Marked(_, inner) => Some(without_marks(cx, inner)),
        _ => (!e.has_mark()).then_some(e),
    })
}

/// In Lean 2, the copies that unification makes of an abstracted term become one definition, and the
/// term as written another. The leftmost occurrence plays the part of the written one.
fn set_apart_leftmost<'a>(
    cx: &Cx<'a>,
    e: Expr<'a>,
    seen: &mut FxHashSet<ByAddress<'a>>,
    found: &mut Vec<u32>,
) -> Expr<'a> {
    if !e.has_mark() || !seen.insert(ByAddress(e)) {
        return e;
    }
    match e.kind() {
        ExprKind::Marked(Mark::Abstract(number), inner) if !found.contains(&number) => {
            found.push(number);
            cx.marked(Mark::Abstract(number | LEFTMOST), set_apart_leftmost(cx, inner, seen, found))
        }
        _ => cx.map_children(e, |child, _| set_apart_leftmost(cx, child, seen, found)),
    }
}

struct Extraction<'r, 'a> {
    cx: &'r Cx<'a>,
    output: &'r mut Output,
    abstracts: &'r [Abstracted],
    namespace: Name,
    id: Name,
    done: FxHashMap<Expr<'a>, Expr<'a>>,
    /// The binders around the current term, other than the definition's parameters.
    inner_binders: u32,
    marks_seen: u32,
    named: Vec<Name>,
}

impl<'a> Extraction<'_, 'a> {
    fn visit_definition(&mut self, value: Expr<'a>) -> Result<'a, Expr<'a>> {
        match value.as_lambda() {
            Some(binder) if value.has_mark() => self.visit_binder(value, binder, Self::visit_definition),
            _ => self.visit(value),
        }
    }

    fn visit_binder(
        &mut self,
        e: Expr<'a>,
        binder: Binder<'a>,
        visit_body: fn(&mut Self, Expr<'a>) -> Result<'a, Expr<'a>>,
    ) -> Result<'a, Expr<'a>> {
        let domain = self.visit(binder.domain)?;
        let (variable, body) = self.cx.open(Binder { domain, info: BinderInfo::Explicit, ..binder });
        let body = self.cx.abstract_locals(visit_body(self, body)?, &[variable]);
        Ok(self.cx.binding_like(e, Binder { domain, body, ..binder }))
    }

    fn visit(&mut self, e: Expr<'a>) -> Result<'a, Expr<'a>> {
        if !e.has_mark() {
            return Ok(e);
        }
        // Lean 2 rebuilds what stands under a binder, and may then make a definition for each occurrence.
        let is_shared = self.inner_binders == 0 || self.marks_seen >= MOST_UNSHARED_MARKS;
        if is_shared && let Some(&done) = self.done.get(&e) {
            return Ok(done);
        }
        let cx = self.cx;
        let result = match e.kind() {
            ExprKind::App(function, argument) => {
                // Lean 2 numbers them from the right, and later text may use the names.
                let argument = self.visit(argument)?;
                cx.app(self.visit(function)?, argument)
            }
            ExprKind::Lambda(binder) | ExprKind::Pi(binder) => {
                self.inner_binders += 1;
                let visited = self.visit_binder(e, binder, Self::visit)?;
                self.inner_binders -= 1;
                visited
            }
            ExprKind::Marked(mark, inner) => {
                self.marks_seen += 1;
                let inner = self.visit(inner)?;
                if let Mark::Abstract(number) = mark { self.define(number, inner)? } else { inner }
            }
            _ => e,
        };
        self.done.insert(e, result);
        Ok(result)
    }

    fn define(&mut self, number: u32, term: Expr<'a>) -> Result<'a, Expr<'a>> {
        let cx = self.cx;
        let (given, attributes) =
            self.abstracts.get((number & !LEFTMOST) as usize).cloned().unwrap_or_default();
        let mut numbered = (1..).map(|index| self.namespace.join(self.id.with_index(index)));
        // Only the first copy can take the given name.
        let name = given.map(|id| self.namespace.join(id)).filter(|name| !self.named.contains(name));
        self.named.extend(name);
        let name =
            name.or_else(|| numbered.find(|&name| cx.env.declared(name).is_none())).unwrap_or_default();
        let (mut variables, mut level_params) = (Vec::new(), Vec::new());
        term.collect_locals(&mut variables);
        term.collect_level_params(&mut level_params);
        sort_as_set(&mut level_params);
        let value = cx.lambda_over(&variables, term);
        let constant = cx.constant(name, &cx.level_params(&level_params));
        let ty = TypeChecker::new(cx.arena, &cx.env).infer(value)?;
        add_definition(cx, self.output, &Signature { name, level_params, ty }, value, None, None)?;
        let priority = attributes.priority.unwrap_or(DEFAULT_PRIORITY);
        for attribute in &attributes.list {
            elab_tactics::apply_attribute(cx, name, attribute, priority)?;
        }
        Ok(cx.apps(constant, &variables))
    }
}
