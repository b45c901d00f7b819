//! The order on terms that directs permutative rules, so that commutativity sorts and does not loop.

use std::cmp::Ordering;

use elab_core::{Table, payload};
use elab_kernel::{Expr, ExprKind};
use elab_solver::Cx;
use rustc_hash::FxHashMap;

/// Lighter terms come first. An application of a `[light]` function comes right after its argument,
/// which puts `a` and `-a` side by side.
#[derive(Default)]
pub struct TermOrder<'a> {
    weights: FxHashMap<Expr<'a>, u32>,
}

impl<'a> TermOrder<'a> {
    pub fn compare(&mut self, cx: &Cx<'a>, a: Expr<'a>, b: Expr<'a>) -> Ordering {
        if a == b {
            return Ordering::Equal;
        }
        self.weight(cx, a).cmp(&self.weight(cx, b)).then_with(|| {
            match (light_argument(cx, a), light_argument(cx, b)) {
                (Some(x), Some(y)) => self.compare(cx, x, y).then_with(|| self.compare_parts(cx, a, b)),
                (Some(x), None) => self.compare(cx, x, b).then(Ordering::Greater),
                (None, Some(y)) => self.compare(cx, a, y).then(Ordering::Less),
                (None, None) => self.compare_parts(cx, a, b),
            }
        })
    }

    fn compare_parts(&mut self, cx: &Cx<'a>, a: Expr<'a>, b: Expr<'a>) -> Ordering {
        match (a.kind(), b.kind()) {
            (ExprKind::App(f, x), ExprKind::App(g, y)) => {
                self.compare(cx, f, g).then_with(|| self.compare(cx, x, y))
            }
            (ExprKind::Lambda(x), ExprKind::Lambda(y)) | (ExprKind::Pi(x), ExprKind::Pi(y)) => {
                self.compare(cx, x.domain, y.domain).then_with(|| self.compare(cx, x.body, y.body))
            }
            (ExprKind::Const(m, _), ExprKind::Const(n, _)) if m != n => m.cmp(&n),
            _ => rank(a).cmp(&rank(b)),
        }
    }

    fn weight(&mut self, cx: &Cx<'a>, e: Expr<'a>) -> u32 {
        let (left, right) = match e.kind() {
            ExprKind::App(f, a) => (f, a),
            ExprKind::Lambda(binder) | ExprKind::Pi(binder) => (binder.domain, binder.body),
            _ => return 1,
        };
        if let Some(&weight) = self.weights.get(&e) {
            return weight;
        }
        let weight = match light_argument(cx, e) {
            Some(argument) => self.weight(cx, argument),
            None => self.weight(cx, left).saturating_add(self.weight(cx, right)).saturating_add(1),
        };
        self.weights.insert(e, weight);
        weight
    }
}

fn light_argument<'a>(cx: &Cx<'a>, e: Expr<'a>) -> Option<Expr<'a>> {
    let &payload::Light { position } = cx.env.row(Table::Light, e.as_app()?.0.head_name()?)?.get()?;
    e.args().get(position).copied()
}

fn rank(e: Expr<'_>) -> (u8, u32) {
    match e.kind() {
        ExprKind::Var(index) => (0, index),
        ExprKind::Sort(_) => (1, e.structural_hash()),
        ExprKind::Const(..) => (2, e.structural_hash()),
        ExprKind::Meta(meta) => (3, meta.id.0),
        ExprKind::Local(local) => (4, local.id),
        ExprKind::App(..) => (5, 0),
        ExprKind::Lambda(_) => (6, 0),
        ExprKind::Pi(_) => (7, 0),
        ExprKind::Marked(..) => (8, e.structural_hash()),
    }
}
