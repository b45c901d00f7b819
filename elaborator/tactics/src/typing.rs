//! Checks that a term is still well typed after a subterm has been replaced by a variable.
//!
//! What does not mention the variable is as it was, so only the paths that lead to it are checked.

use elab_core::{Error, Result};
use elab_kernel::{ByAddress, Expr, ExprKind};
use elab_solver::{Cx, Unfold};
use rustc_hash::FxHashSet;

/// `variable` must be newer than the other free variables of `term`.
pub fn check_abstraction<'a>(cx: &Cx<'a>, term: Expr<'a>, variable: Expr<'a>) -> Result<'a, ()> {
    let mut checker = Checker { cx, oldest: variable.local().id, checked: FxHashSet::default() };
    checker.check(term).map_err(|cause| {
        Error::new(format!(
            "with a variable '{}' for the subterm, the statement is ill typed",
            variable.local().name
        ))
        .of_kind(cause.kind())
        .term(term)
        .because(cause)
    })
}

struct Checker<'r, 'a> {
    cx: &'r Cx<'a>,
    /// The variable's number. Those of the binders opened on the way are higher.
    oldest: u32,
    checked: FxHashSet<ByAddress<'a>>,
}

impl<'a> Checker<'_, 'a> {
    fn is_affected(&self, e: Expr<'a>) -> bool {
        e.may_have_local_from(self.oldest)
    }

    fn check(&mut self, e: Expr<'a>) -> Result<'a, ()> {
        if !self.is_affected(e) || e.is_local() || !self.checked.insert(ByAddress(e)) {
            return Ok(());
        }
        match e.kind() {
            ExprKind::Lambda(binder) | ExprKind::Pi(binder) => {
                self.check(binder.domain)?;
                self.check(self.cx.open(binder).1)
            }
            ExprKind::Marked(_, inner) => self.check(inner),
            _ => self.check_application(e),
        }
    }

    fn check_application(&mut self, e: Expr<'a>) -> Result<'a, ()> {
        let (cx, (head, arguments)) = (self.cx, e.spine());
        self.check(head)?;
        let is_head_affected = self.is_affected(head);
        let mut ty = cx.infer(head)?;
        // `ty` still has loose variables for the arguments from `start` on.
        let (mut start, mut is_past_change) = (0, is_head_affected);
        for (position, &argument) in arguments.iter().enumerate() {
            if ty.as_pi().is_none() {
                let closed = cx.instantiate_metas(cx.instantiate(ty, &arguments[start..position]));
                (ty, start) = (cx.whnf_with(Unfold::All, closed), position);
            }
            let Some(binder) = ty.as_pi() else {
                return Err(Error::not_a_function(cx.apps(head, &arguments[..position]), ty));
            };
            ty = binder.body;
            is_past_change |= self.is_affected(argument);
            if !is_past_change {
                continue;
            }
            self.check(argument)?;
            let (expected, actual) =
                (cx.instantiate(binder.domain, &arguments[start..position]), cx.infer(argument)?);
            // An unchanged argument needs no check unless its expected type changed, perhaps by reduction.
            let may_differ = self.is_affected(argument) || self.is_affected(expected) || start > 0;
            if may_differ && actual != expected && !cx.simp(Unfold::All, actual, expected, &mut Vec::new()) {
                return Err(Error::new("the argument ").quote(argument).mismatch(actual, expected));
            }
        }
        Ok(())
    }
}
