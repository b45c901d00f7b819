//! `abstract … end`: each such subterm of a definition becomes a definition of its own.

use elab_core::{DEFAULT_PRIORITY, Output, Result};
use elab_kernel::{Binder, BinderInfo, ByAddress, Expr, ExprKind, Mark, Name, Signature, TypeChecker};
use elab_solver::Cx;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::elaborate::add_definition;
use crate::level_order::sort_as_set;

const LEFTMOST: u32 = 1 << 31;

/// `value` with each marked subterm replaced by a new constant, named `id_1`, `id_2`, … in `namespace`.
pub(crate) fn extract_abstracted<'a>(
    cx: &Cx<'a>,
    output: &mut Output,
    namespace: Name,
    id: Name,
    value: Expr<'a>,
) -> Result<'a, Expr<'a>> {
    let value = set_apart_leftmost(cx, value, &mut FxHashSet::default(), &mut Vec::new());
    Extraction { cx, output, namespace, id, done: FxHashMap::default() }.visit(value)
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
    namespace: Name,
    id: Name,
    done: FxHashMap<Expr<'a>, Expr<'a>>,
}

impl<'a> Extraction<'_, 'a> {
    fn visit(&mut self, e: Expr<'a>) -> Result<'a, Expr<'a>> {
        if !e.has_mark() {
            return Ok(e);
        }
        if let Some(&done) = self.done.get(&e) {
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
                let domain = self.visit(binder.domain)?;
                let (variable, body) = cx.open(Binder { domain, info: BinderInfo::Explicit, ..binder });
                let body = cx.abstract_locals(self.visit(body)?, &[variable]);
                cx.binding_like(e, Binder { domain, body, ..binder })
            }
            ExprKind::Marked(Mark::Abstract(number), inner) => {
                let inner = self.visit(inner)?;
                self.define(number, inner)?
            }
            ExprKind::Marked(_, inner) => self.visit(inner)?,
            _ => e,
        };
        self.done.insert(e, result);
        Ok(result)
    }

    fn define(&mut self, number: u32, term: Expr<'a>) -> Result<'a, Expr<'a>> {
        let cx = self.cx;
        let (given, attributes) = cx.abstract_info(number & !LEFTMOST);
        let mut numbered = (1..).map(|index| self.namespace.join(self.id.with_index(index)));
        let name = given.map(|id| self.namespace.join(id));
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
            elab_tactics::apply_any_attribute(cx, name, attribute, priority, self.namespace)?;
        }
        Ok(cx.apps(constant, &variables))
    }
}
