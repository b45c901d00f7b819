//! Definitional equality: lazy unfolding by definition depth, η, and proof irrelevance.

use std::cmp::Ordering;

use crate::error::Result;
use crate::opened::Opened;
use crate::{Binder, ByAddress, Expr, ExprKind, Mode, TypeChecker};

impl<'a> TypeChecker<'a, '_> {
    /// Whether two well-typed terms are definitionally equal.
    pub fn is_def_eq(&mut self, t: Expr<'a>, s: Expr<'a>) -> Result<'a, bool> {
        if t == s {
            return Ok(true);
        }
        if let Some(answer) = self.comparisons.get((ByAddress(t), ByAddress(s))) {
            return Ok(answer);
        }
        let answer = self.step(|this| this.compare(t, s))?;
        self.comparisons.insert((ByAddress(t), ByAddress(s)), answer);
        Ok(answer)
    }

    fn compare(&mut self, mut t: Expr<'a>, mut s: Expr<'a>) -> Result<'a, bool> {
        if let Some(answer) = self.compare_sorts_or_binders(t, s)? {
            return Ok(answer);
        }
        // Asked first, so that two proofs are never reduced.
        if self.mode == Mode::Standard {
            let t_type = self.infer(t)?;
            if self.is_proposition(t_type)? {
                let s_type = self.infer(s)?;
                return self.is_def_eq(t_type, s_type);
            }
        }
        loop {
            (t, s) = (self.whnf_core(t)?, self.whnf_core(s)?);
            if let Some(answer) = self.compare_sorts_or_binders(t, s)? {
                return Ok(answer);
            }
            if self.same_definition_with_equal_arguments(t, s)? {
                return Ok(true);
            }
            match self.step(|this| this.unfold_deeper_side(t, s))? {
                Some(pair) => (t, s) = pair,
                None => break,
            }
        }
        Ok(self.compare_spines(t, s)?
            || self.compare_by_eta(t, s)?
            || self.compare_by_eta(s, t)?
            || self.compare_as_recursors(t, s)?)
    }

    fn compare_sorts_or_binders(&mut self, t: Expr<'a>, s: Expr<'a>) -> Result<'a, Option<bool>> {
        Ok(match (t.kind(), s.kind()) {
            _ if t == s => Some(true),
            (ExprKind::Sort(u), ExprKind::Sort(v)) => Some(self.arena.levels_equivalent(u, v)),
            (ExprKind::Lambda(_), ExprKind::Lambda(_)) => {
                Some(self.compare_binders(t, s, Expr::as_lambda)?)
            }
            (ExprKind::Pi(_), ExprKind::Pi(_)) => Some(self.compare_binders(t, s, Expr::as_pi)?),
            _ => None,
        })
    }

    fn compare_binders(
        &mut self,
        mut t: Expr<'a>,
        mut s: Expr<'a>,
        view: fn(Expr<'a>) -> Option<Binder<'a>>,
    ) -> Result<'a, bool> {
        let mut opened = Opened::within(self.arena, [t, s]);
        while let (Some(a), Some(b)) = (view(t), view(s)) {
            if a.domain != b.domain
                && !self.is_def_eq(opened.instantiate(a.domain), opened.instantiate(b.domain))?
            {
                return Ok(false);
            }
            if a.body == b.body {
                return Ok(true);
            }
            opened.enter(a);
            (t, s) = (a.body, b.body);
        }
        self.is_def_eq(opened.instantiate(t), opened.instantiate(s))
    }

    /// The shortcut for `f s₁ … sₙ` against `f t₁ … tₙ`, which spares unfolding `f`.
    fn same_definition_with_equal_arguments(&mut self, t: Expr<'a>, s: Expr<'a>) -> Result<'a, bool> {
        Ok(t.head_name() == s.head_name()
            && self.unfoldable_head(t).is_some()
            && self.compare_spines(t, s)?)
    }

    /// Unfolds the side whose head is defined later, or both at equal depth. Theorems come last.
    /// A side that cannot be unfolded leaves the turn to the other.
    fn unfold_deeper_side(&mut self, t: Expr<'a>, s: Expr<'a>) -> Result<'a, Option<(Expr<'a>, Expr<'a>)>> {
        let depth = |e| self.unfoldable_head(e).map(|constant| constant.height());
        let order = depth(t).cmp(&depth(s));
        let new_t = if order == Ordering::Less && self.unfold(s)?.is_some() { None } else { self.unfold(t)? };
        let new_s = if order == Ordering::Greater && new_t.is_some() { None } else { self.unfold(s)? };
        Ok(new_t.or(new_s).map(|_| (new_t.unwrap_or(t), new_s.unwrap_or(s))))
    }

    fn compare_spines(&mut self, t: Expr<'a>, s: Expr<'a>) -> Result<'a, bool> {
        let same_head = match (t.head().kind(), s.head().kind()) {
            (ExprKind::Const(m, us), ExprKind::Const(n, vs)) => {
                m == n
                    && us.len() == vs.len()
                    && us.iter().zip(vs).all(|(&u, &v)| self.arena.levels_equivalent(u, v))
            }
            (ExprKind::Local(a), ExprKind::Local(b)) => a.id == b.id,
            _ => false,
        };
        if !same_head || t.num_args() != s.num_args() {
            return Ok(false);
        }
        for &(a, b) in t.differing_args(s).iter().rev() {
            if !self.is_def_eq(a, b)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// A stuck projection may be the same as a stuck recursor, or as a projection of another name.
    fn compare_as_recursors(&mut self, t: Expr<'a>, s: Expr<'a>) -> Result<'a, bool> {
        let eliminates = |e: Expr<'a>| {
            let head = e.head_name().and_then(|name| self.env.find(name));
            head.is_some_and(|it| it.projection().is_some() || it.as_recursor().is_some())
        };
        if t.head_name() == s.head_name() || !eliminates(t) || !eliminates(s) {
            return Ok(false);
        }
        match (self.expand(t), self.expand(s)) {
            (None, None) => Ok(false),
            (new_t, new_s) => self.is_def_eq(new_t.unwrap_or(t), new_s.unwrap_or(s)),
        }
    }

    /// Compares `λ x, b` with `λ x, other x`.
    fn compare_by_eta(&mut self, lambda: Expr<'a>, other: Expr<'a>) -> Result<'a, bool> {
        if lambda.as_lambda().is_none() || other.as_lambda().is_some() {
            return Ok(false);
        }
        let ty = self.infer(other)?;
        let Some(pi) = self.whnf(ty)?.as_pi() else { return Ok(false) };
        self.is_def_eq(
            lambda,
            self.arena.lambda(Binder { body: self.arena.app(other, self.arena.var(0)), ..pi }),
        )
    }
}
