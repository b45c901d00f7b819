//! The constraint simplification procedure, `simp` (the paper's section 3.4).

use std::cmp::Ordering;

use elab_kernel::{Args, Binder, ByAddress, Constant, Expr, ExprKind, Level, Mode};

use crate::unify::constraint::Residue;
use crate::unify::justification::Justification;
use crate::{Constraint, Cx, Unfold};

impl<'a> Cx<'a> {
    /// False if `t` and `s` cannot be equal. Otherwise it appends what remains to be solved.
    pub fn simp(
        &self,
        unfold: Unfold,
        t: Expr<'a>,
        s: Expr<'a>,
        constraints: &mut Vec<Constraint<'a>>,
    ) -> bool {
        self.simp_because(unfold, t, s, Justification::default, constraints)
    }

    /// Whether `simp` succeeds and leaves no constraint.
    pub fn is_def_eq(&self, unfold: Unfold, t: Expr<'a>, s: Expr<'a>) -> bool {
        let mark = self.residue_mark();
        let is_equal = self.simplify(unfold, t, s) && self.residue_mark() == mark;
        self.drop_residue(mark);
        is_equal
    }

    #[inline]
    pub(crate) fn simp_because(
        &self,
        unfold: Unfold,
        t: Expr<'a>,
        s: Expr<'a>,
        why: impl FnOnce() -> Justification<'a>,
        constraints: &mut impl Extend<Constraint<'a>>,
    ) -> bool {
        let mark = self.residue_mark();
        let may_be_equal = self.simplify(unfold, t, s);
        self.take_residue(mark, why, constraints);
        may_be_equal
    }

    /// `simp`, with what remains left in the residue. A failure leaves nothing.
    #[inline]
    pub(crate) fn simplify(&self, unfold: Unfold, t: Expr<'a>, s: Expr<'a>) -> bool {
        Simp { cx: self, unfold }.terms(t, s)
    }
}

#[derive(Clone, Copy)]
struct Simp<'c, 'a> {
    cx: &'c Cx<'a>,
    unfold: Unfold,
}

/// How a round of reduction on both sides ended.
enum Progress<'a> {
    Decided(bool),
    Reduced(Expr<'a>, Expr<'a>),
    Stopped,
}

impl<'a> Simp<'_, 'a> {
    #[inline]
    fn terms(self, t: Expr<'a>, s: Expr<'a>) -> bool {
        t == s || self.different_terms(t, s)
    }

    fn different_terms(self, t: Expr<'a>, s: Expr<'a>) -> bool {
        if t.is_flex() || s.is_flex() {
            return self.postpone(t, s);
        }
        let key = (ByAddress(t), ByAddress(s));
        if let Some(answer) = self.cx.reductions.cache(self.unfold).comparisons.get(key) {
            return answer;
        }
        let mark = self.cx.residue_mark();
        let answer = self.attempt(|| self.cx.step(|| self.reduce_and_compare(t, s)).unwrap_or(false));
        if self.cx.residue_mark() == mark {
            self.cx.reductions.cache(self.unfold).comparisons.insert(key, answer);
        }
        answer
    }

    fn reduce_and_compare(self, original_t: Expr<'a>, original_s: Expr<'a>) -> bool {
        let (mut t, mut s) = (original_t, original_s);
        let mark = self.cx.residue_mark();
        loop {
            (t, s) = (self.cx.whnf_core(t), self.cx.whnf_core(s));
            if let Some(answer) = self.without_reduction(t, s) {
                return answer;
            }
            match self.cx.step(|| self.reduce(t, s)) {
                Some(Progress::Reduced(new_t, new_s)) => (t, s) = (new_t, new_s),
                Some(Progress::Decided(answer)) => return answer,
                Some(Progress::Stopped) => break,
                None => return false,
            }
        }
        let needs_search = self.needs_search(t, s);
        if ((!needs_search || t.as_app().is_none()) && self.spines(t, s)) || self.eta(t, s) || self.eta(s, t)
        {
            return true;
        }
        self.cx.drop_residue(mark);
        self.proofs(original_t, original_s) == Some(true)
            || ((needs_search || self.is_stuck_recursor(t) || self.is_stuck_recursor(s))
                && self.postpone(t, s))
    }

    fn without_reduction(self, t: Expr<'a>, s: Expr<'a>) -> Option<bool> {
        match (t.kind(), s.kind()) {
            _ if t == s => Some(true),
            _ if t.is_flex() || s.is_flex() => Some(self.postpone(t, s)),
            (ExprKind::Sort(u), ExprKind::Sort(v)) => Some(self.levels(u, v)),
            (ExprKind::Lambda(_), ExprKind::Lambda(_)) => Some(self.binders(t, s, Expr::as_lambda)),
            (ExprKind::Pi(_), ExprKind::Pi(_)) => Some(self.binders(t, s, Expr::as_pi)),
            _ => None,
        }
    }

    /// Unfolds the deeper definition or, when there is none, reduces projections and then recursors.
    fn reduce(self, t: Expr<'a>, s: Expr<'a>) -> Progress<'a> {
        let cx = self.cx;
        let (t_hints, s_hints) = (cx.head_hints(t), cx.head_hints(s));
        let [f, g] = [t_hints, s_hints]
            .map(|hints| hints.filter(|&h| cx.may_unfold(self.unfold, h)).map(|h| h.constant));
        if f.is_some() || g.is_some() {
            return self.unfold_deeper_side(t, s, f, g);
        }
        let same_head = t.head_name() == s.head_name();
        let [p, q] = [t_hints, s_hints].map(|hints| hints.and_then(|hints| hints.projection()));
        if p.is_some() && same_head && !t.has_any_meta() && !s.has_any_meta() && self.spines(t, s) {
            return Progress::Decided(true);
        }
        let (mut new_t, mut new_s) = (
            p.and_then(|projection| cx.reduce_projection(self.unfold, projection, t)),
            q.and_then(|projection| cx.reduce_projection(self.unfold, projection, s)),
        );
        match (new_t, new_s) {
            (Some(_), None) if same_head && self.is_stuck(s) => return Progress::Stopped,
            (None, Some(_)) if same_head && self.is_stuck(t) => return Progress::Stopped,
            (None, None) => {
                new_t = t_hints
                    .filter(|_| p.is_none())
                    .and_then(|hints| cx.reduce_eliminator(self.unfold, hints, t));
                new_s = s_hints
                    .filter(|_| q.is_none())
                    .and_then(|hints| cx.reduce_eliminator(self.unfold, hints, s));
            }
            _ => {}
        }
        progress(t, s, new_t, new_s)
    }

    fn unfold_deeper_side(
        self,
        t: Expr<'a>,
        s: Expr<'a>,
        f: Option<&'a Constant>,
        g: Option<&'a Constant>,
    ) -> Progress<'a> {
        let same_head =
            f.map(Constant::name) == g.map(Constant::name) && t.as_app().is_some() && s.as_app().is_some();
        if same_head && (t.has_expr_meta() || s.has_expr_meta()) {
            // A delta constraint: whether to unfold is a case split, which is the solver's to make.
            return Progress::Stopped;
        }
        if same_head && self.spines(t, s) {
            return Progress::Decided(true);
        }
        // Irrelevance spares reading a proof, and so waiting for it and depending on it.
        if [f, g].into_iter().flatten().any(Constant::is_theorem)
            && let Some(answer) = self.proofs(t, s)
        {
            return Progress::Decided(answer);
        }
        let order = f.map(Constant::height).cmp(&g.map(Constant::height));
        let new_t = f.filter(|_| order != Ordering::Less).and_then(|f| self.cx.unfold_constant(f, t));
        let new_s = g.filter(|_| order != Ordering::Greater).and_then(|g| self.cx.unfold_constant(g, s));
        progress(t, s, new_t, new_s)
    }

    /// Whether comparing the arguments could miss solutions, so that the solver has to decide.
    fn needs_search(self, t: Expr<'a>, s: Expr<'a>) -> bool {
        if !t.has_expr_meta() && !s.has_expr_meta() {
            return false;
        }
        let (t_hints, s_hints) = (self.cx.head_hints(t), self.cx.head_hints(s));
        let [p, q] = [t_hints, s_hints].map(|hints| hints.is_some_and(|hints| hints.projection.is_some()));
        (p && (q || self.is_stuck(t)))
            || (q && self.is_stuck(s))
            || (t.head_name() == s.head_name()
                && t_hints.is_some_and(|hints| self.cx.may_unfold(self.unfold, hints)))
            || (self.is_stuck_recursor(t) && self.is_stuck_recursor(s))
    }

    fn is_stuck(self, e: Expr<'a>) -> bool {
        self.cx.stuck_on(self.unfold, e).is_some()
    }

    fn is_stuck_recursor(self, e: Expr<'a>) -> bool {
        e.has_direct_expr_meta()
            && self.cx.head_hints(e).is_some_and(|h| h.constant.as_recursor().is_some())
            && self.is_stuck(e)
    }

    fn spines(self, t: Expr<'a>, s: Expr<'a>) -> bool {
        let (f, g) = (t.head(), s.head());
        t.num_args() == s.num_args()
            && self.attempt(|| {
                let same_head = match (f.kind(), g.kind()) {
                    (ExprKind::Const(m, us), ExprKind::Const(n, vs)) => {
                        m == n && us.len() == vs.len() && us.iter().zip(vs).all(|(&u, &v)| self.levels(u, v))
                    }
                    _ => f == g,
                };
                same_head && t.differing_args(s).iter().rev().all(|&(a, b)| self.terms(a, b))
            })
    }

    fn binders(self, mut t: Expr<'a>, mut s: Expr<'a>, view: fn(Expr<'a>) -> Option<Binder<'a>>) -> bool {
        let cx = self.cx;
        let mut locals = Args::new();
        while let (Some(a), Some(b)) = (view(t), view(s)) {
            let domain = cx.instantiate(b.domain, &locals);
            if a.domain != b.domain && !self.terms(cx.instantiate(a.domain, &locals), domain) {
                return false;
            }
            if a.body == b.body {
                return true;
            }
            locals.push(cx.fresh_local(b.name, domain, b.info));
            (t, s) = (a.body, b.body);
        }
        self.terms(cx.instantiate(t, &locals), cx.instantiate(s, &locals))
    }

    /// Compares `λ x, b` with `λ x, other x`.
    fn eta(self, lambda: Expr<'a>, other: Expr<'a>) -> bool {
        let cx = self.cx;
        lambda.as_lambda().is_some()
            && other.as_lambda().is_none()
            && self.attempt(|| {
                let pi = cx.type_of(other).and_then(|ty| cx.ensure_pi(ty, other));
                pi.is_ok_and(|pi| {
                    self.terms(lambda, cx.lambda(Binder { body: cx.app(other, cx.var(0)), ..pi }))
                })
            })
    }

    /// Proof irrelevance. `None` unless one side is known to be a proof.
    fn proofs(self, t: Expr<'a>, s: Expr<'a>) -> Option<bool> {
        if self.cx.mode() == Mode::Hott {
            return None;
        }
        let (t_type, s_type) = (self.cx.infer(t).ok()?, self.cx.infer(s).ok()?);
        (self.cx.is_proposition(t_type) || self.cx.is_proposition(s_type)).then(|| self.terms(t_type, s_type))
    }

    fn levels(self, u: Level<'a>, v: Level<'a>) -> bool {
        if self.cx.levels_equivalent(u, v) {
            return true;
        }
        let is_open = u.has_meta() || v.has_meta();
        if is_open {
            self.cx.leave(Residue::Levels(u, v));
        }
        is_open
    }

    fn postpone(self, t: Expr<'a>, s: Expr<'a>) -> bool {
        self.cx.leave(Residue::Terms(t, s));
        true
    }

    /// Takes back the constraints that `compare` left, if it fails.
    #[inline]
    fn attempt(self, compare: impl FnOnce() -> bool) -> bool {
        let mark = self.cx.residue_mark();
        let answer = compare();
        if !answer {
            self.cx.drop_residue(mark);
        }
        answer
    }
}

fn progress<'a>(t: Expr<'a>, s: Expr<'a>, new_t: Option<Expr<'a>>, new_s: Option<Expr<'a>>) -> Progress<'a> {
    match (new_t, new_s) {
        (None, None) => Progress::Stopped,
        _ => Progress::Reduced(new_t.unwrap_or(t), new_s.unwrap_or(s)),
    }
}
