//! Finds recursive calls, and replaces them by entries of the table that `brec_on` provides.

use elab_core::{Error, Result, known};
use elab_kernel::{Binder, ByAddress, Expr, ExprKind};
use elab_solver::{Cx, Unfold};
use rustc_hash::FxHashMap;

/// How a set of functions recurses.
pub(crate) struct Recursion<'a> {
    pub functions: Vec<Expr<'a>>,
    /// One for each function.
    pub layouts: Vec<Layout>,
    pub num_params: usize,
    /// One for each type of the family.
    pub motives: Vec<Expr<'a>>,
    /// Variables to stand for the motives, so that reducing a table leaves its entries recognizable.
    pub opaque_motives: Vec<Expr<'a>>,
}

/// The roles of a function's arguments, by position.
pub(crate) struct Layout {
    pub decreasing: usize,
    /// Those that neither decrease nor occur in the type of the one that does. A table entry takes them.
    pub varying: Vec<usize>,
    pub arity: usize,
}

/// Rebuilds `e` with `replace(function number, arguments)` for each call, innermost first.
pub(crate) fn map_calls<'a>(
    cx: &Cx<'a>,
    functions: &[Expr<'a>],
    e: Expr<'a>,
    replace: &mut dyn FnMut(usize, &[Expr<'a>]) -> Result<'a, Expr<'a>>,
) -> Result<'a, Expr<'a>> {
    CallMapper { cx, functions, replace, done: FxHashMap::default() }.map(e)
}

impl<'a> Recursion<'a> {
    pub fn look_up_calls(&self, cx: &Cx<'a>, rhs: Expr<'a>, table: Expr<'a>) -> Result<'a, Expr<'a>> {
        let (below, mut arguments) = table.local().ty.spine();
        arguments
            .iter_mut()
            .skip(self.num_params)
            .zip(&self.opaque_motives)
            .for_each(|(motive, &opaque)| *motive = opaque);
        let shape = cx.apps(below, &arguments);
        map_calls(cx, &self.functions, rhs, &mut |function, arguments| {
            let Layout { decreasing, ref varying, arity } = self.layouts[function];
            let Some(entry) = self.find_entry(cx, shape, table, arguments[decreasing]) else {
                let call = cx.apps(self.functions[function], arguments);
                return Err(Error::new("structural recursion does not reach the call ").quote(call));
            };
            let passed = varying
                .iter()
                .copied()
                .chain(arity..arguments.len())
                .filter_map(|position| arguments.get(position));
            Ok(passed.fold(entry, |entry, &argument| cx.app(entry, argument)))
        })
    }

    /// The part of `table` that is the result for `key`. `shape` is its type, with opaque motives.
    fn find_entry(&self, cx: &Cx<'a>, shape: Expr<'a>, table: Expr<'a>, key: Expr<'a>) -> Option<Expr<'a>> {
        let shape = cx.whnf(shape);
        if shape.as_pi().is_some() {
            // The results for all values of a field that is a function.
            let arguments = cx.whnf(key).args();
            let arguments = &arguments[arguments.len().checked_sub(shape.arity())?..];
            return self.find_entry(
                cx,
                cx.instantiate(shape.conclusion(), arguments),
                cx.apps(table, arguments),
                key,
            );
        }
        let (head, arguments) = shape.spine();
        if self.opaque_motives.contains(&head) {
            return cx.is_def_eq(Unfold::Semireducible, *arguments.last()?, key).then_some(table);
        }
        let (former, levels) = head.as_const()?;
        let projections = match former {
            _ if former == *known::PROD => [*known::PROD_PR1, *known::PROD_PR2],
            _ if former == *known::AND => [*known::AND_ELIM_LEFT, *known::AND_ELIM_RIGHT],
            _ => return None,
        };
        let types: Vec<_> =
            arguments.iter().map(|&ty| cx.replace_locals(ty, &self.opaque_motives, &self.motives)).collect();
        projections.into_iter().zip(arguments).find_map(|(projection, part)| {
            self.find_entry(cx, part, cx.app(cx.const_app(projection, levels, &types), table), key)
        })
    }
}

struct CallMapper<'r, 'a> {
    cx: &'r Cx<'a>,
    functions: &'r [Expr<'a>],
    replace: &'r mut dyn FnMut(usize, &[Expr<'a>]) -> Result<'a, Expr<'a>>,
    /// Valid because binders are opened, so a subterm means the same wherever it stands.
    done: FxHashMap<ByAddress<'a>, Expr<'a>>,
}

impl<'a> CallMapper<'_, 'a> {
    fn map(&mut self, e: Expr<'a>) -> Result<'a, Expr<'a>> {
        if !e.has_locals() {
            return Ok(e);
        }
        if let Some(&result) = self.done.get(&ByAddress(e)) {
            return Ok(result);
        }
        let cx = self.cx;
        let result = match e.kind() {
            ExprKind::App(..) | ExprKind::Local(_) => {
                let (head, mut arguments) = e.spine();
                for argument in &mut arguments {
                    *argument = self.map(*argument)?;
                }
                match self.functions.iter().position(|&function| function == head) {
                    Some(function) => (self.replace)(function, &arguments)?,
                    None => cx.apps(if head.is_local() { head } else { self.map(head)? }, &arguments),
                }
            }
            ExprKind::Lambda(binder) | ExprKind::Pi(binder)
                if self.functions.iter().any(|&function| e.contains(function)) =>
            {
                let domain = self.map(binder.domain)?;
                let (variable, body) = cx.open(Binder { domain, ..binder });
                let body = cx.abstract_locals(self.map(body)?, &[variable]);
                cx.binding_like(e, Binder { domain, body, ..binder })
            }
            ExprKind::Marked(mark, inner) => cx.marked(mark, self.map(inner)?),
            _ => e,
        };
        self.done.insert(ByAddress(e), result);
        Ok(result)
    }
}
