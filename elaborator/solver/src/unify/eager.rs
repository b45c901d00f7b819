//! A unifier that assigns at once and never searches, for class resolution and for automation.

use elab_core::{Table, payload};
use elab_kernel::{Args, Binder, Expr, ExprKind, Level, LevelKind, Mode, Name};

use crate::classes::Search;
use crate::unify::justification::Justification;
use crate::{Cx, MetaMark, Unfold};

impl<'a> Cx<'a> {
    /// Pattern unification with no constraints. It assigns only metavariables made since `assignable_from`.
    /// Those may be bare and still be assigned terms with free variables. On failure nothing is assigned.
    pub fn unify_eagerly(&self, unfold: Unfold, assignable_from: MetaMark, t: Expr<'a>, s: Expr<'a>) -> bool {
        Eager::new(self, unfold, assignable_from, self.next_local_id(), None).unify(t, s)
    }
}

pub(crate) struct Eager<'s, 'a> {
    cx: &'s Cx<'a>,
    unfold: Unfold,
    assignable_from: MetaMark,
    /// Free variables from this number on stand for bound ones, and must not escape into an assignment.
    first_bound_local: u32,
    /// Resolves an instance that blocks reduction.
    search: Option<&'s Search<'s, 'a>>,
    postponed_levels: Vec<(Level<'a>, Level<'a>)>,
    /// While the types of an assignment are compared, the solver's metavariables match anything.
    is_comparing_types: bool,
    has_hints: bool,
}

impl<'s, 'a> Eager<'s, 'a> {
    pub fn new(
        cx: &'s Cx<'a>,
        unfold: Unfold,
        assignable_from: MetaMark,
        first_bound_local: u32,
        search: Option<&'s Search<'s, 'a>>,
    ) -> Self {
        let has_hints = cx.env.has(Table::UnificationHint, Name::ANONYMOUS);
        Eager {
            cx,
            unfold,
            assignable_from,
            first_bound_local,
            search,
            postponed_levels: Vec::new(),
            is_comparing_types: false,
            has_hints,
        }
    }

    pub fn unify(&mut self, t: Expr<'a>, s: Expr<'a>) -> bool {
        self.attempt(|this| this.terms(t, s) && this.settle_levels())
    }

    fn attempt(&mut self, compare: impl FnOnce(&mut Self) -> bool) -> bool {
        let (checkpoint, levels) = (self.cx.checkpoint(), self.postponed_levels.len());
        let answer = compare(self);
        if !answer {
            self.cx.rollback(checkpoint);
            self.postponed_levels.truncate(levels);
        }
        answer
    }

    fn terms(&mut self, t: Expr<'a>, s: Expr<'a>) -> bool {
        let cx = self.cx;
        if t == s {
            return true;
        }
        if !t.has_direct_meta()
            && !s.has_direct_meta()
            && !self.has_hints
            && !t.has_expr_meta()
            && !s.has_expr_meta()
        {
            return cx.simp(self.unfold, t, s, &mut Vec::new());
        }
        cx.step(|| self.reduce_and_compare(t, s)).unwrap_or(false)
    }

    fn reduce_and_compare(&mut self, t: Expr<'a>, s: Expr<'a>) -> bool {
        let cx = self.cx;
        let [t, s] =
            [t, s].map(|side| cx.instantiate_head(side, cx.checkpoint(), &mut Justification::default()));
        match (t.kind(), s.kind()) {
            _ if t == s => return true,
            _ if self.is_assignable(t) => return self.assign(t, s),
            _ if self.is_assignable(s) => return self.assign(s, t),
            _ if self.is_comparing_types && (t.is_flex() || s.is_flex()) => return true,
            (ExprKind::Sort(u), ExprKind::Sort(v)) => return self.levels(u, v),
            (ExprKind::Lambda(a), ExprKind::Lambda(b)) | (ExprKind::Pi(a), ExprKind::Pi(b)) => {
                let (local, body) = cx.open(a);
                return self.terms(a.domain, b.domain) && self.terms(body, cx.instantiate(b.body, &[local]));
            }
            _ => {}
        }
        let (new_t, new_s) = (cx.whnf_core(t), cx.whnf_core(s));
        if !new_t.same(t) || !new_s.same(s) {
            return self.terms(new_t, new_s);
        }
        let [f, g] = [t, s].map(|side| {
            cx.head_hints(side).filter(|&h| !h.constant.is_theorem() && cx.may_unfold(self.unfold, h))
        });
        if f.is_some() && t.head_name() == s.head_name() && self.spines(t, s) {
            return true;
        }
        let [t_depth, s_depth] = [f, g].map(|hints| hints.map(|hints| hints.constant.height()));
        let reduce = |side, depth: Option<u32>, other| match depth {
            Some(_) if depth >= other => cx.unfold_head(side),
            None if other.is_none() => cx.reduce_head(self.unfold, side),
            _ => None,
        };
        match (reduce(t, t_depth, s_depth), reduce(s, s_depth, t_depth)) {
            (None, None) => {
                self.spines(t, s)
                    || self.eta(t, s)
                    || self.eta(s, t)
                    || self.proofs(t, s)
                    || self.unblock(t, s)
            }
            (new_t, new_s) => self.terms(new_t.unwrap_or(t), new_s.unwrap_or(s)),
        }
    }

    fn spines(&mut self, t: Expr<'a>, s: Expr<'a>) -> bool {
        let (f, g) = (t.head(), s.head());
        let (us, vs) = match (f.kind(), g.kind()) {
            (ExprKind::Const(m, us), ExprKind::Const(n, vs)) if m == n => (us, vs),
            _ if f == g => (&[][..], &[][..]),
            _ => return false,
        };
        t.num_args() == s.num_args()
            && self.attempt(|this| {
                t.differing_args(s).iter().rev().all(|&(a, b)| this.terms(a, b))
                    && us.iter().zip(vs).all(|(&u, &v)| this.levels(u, v))
            })
    }

    fn eta(&mut self, lambda: Expr<'a>, other: Expr<'a>) -> bool {
        let cx = self.cx;
        let expand = || {
            let pi = cx.whnf(cx.instantiate_metas(cx.infer(other).ok()?)).as_pi()?;
            Some(cx.lambda(Binder { body: cx.app(other, cx.var(0)), ..pi }))
        };
        lambda.as_lambda().is_some()
            && expand().is_some_and(|expanded| self.attempt(|this| this.terms(lambda, expanded)))
    }

    fn proofs(&mut self, t: Expr<'a>, s: Expr<'a>) -> bool {
        let cx = self.cx;
        let proposition = |proof| cx.infer(proof).ok().filter(|&ty| cx.is_proposition(ty));
        cx.mode() == Mode::Standard
            && proposition(t)
                .is_some_and(|p| cx.infer(s).is_ok_and(|q| self.attempt(|this| this.terms(p, q))))
    }

    /// The last resort: put in what was assigned, resolve a blocking instance, or use a unification hint.
    fn unblock(&mut self, t: Expr<'a>, s: Expr<'a>) -> bool {
        let cx = self.cx;
        let is_stuck = |side| cx.stuck_on(self.unfold, side).is_some_and(|reason| cx.is_assigned(reason));
        if is_stuck(t) || is_stuck(s) {
            return self.terms(cx.instantiate_metas(t), cx.instantiate_metas(s));
        }
        if let Some(search) = self.search
            && [t, s]
                .into_iter()
                .any(|side| self.blocking_instance(side).is_some_and(|meta| search.resolve_nested(meta)))
        {
            return self.terms(cx.instantiate_metas(t), cx.instantiate_metas(s));
        }
        self.has_hints && (self.use_hint(t, s) || self.use_hint(s, t))
    }

    /// An unassigned argument of `e` whose type is a class without metavariables.
    fn blocking_instance(&self, e: Expr<'a>) -> Option<Expr<'a>> {
        let cx = self.cx;
        let is_ready = |meta| {
            cx.infer(meta)
                .map(|ty| cx.instantiate_metas(ty))
                .is_ok_and(|ty| !ty.has_direct_expr_meta() && cx.class_of(ty).is_some())
        };
        let is_blocking = |part: Expr<'a>| {
            part.as_meta().is_some() && self.is_assignable(part) && !cx.is_assigned(part) && is_ready(part)
        };
        e.as_app().and_then(|_| e.find(Expr::has_direct_expr_meta, is_blocking))
    }

    fn use_hint(&mut self, t: Expr<'a>, s: Expr<'a>) -> bool {
        let cx = self.cx;
        let Some(head) = t.head_name() else { return false };
        cx.env.rows(Table::UnificationHint, head).iter().any(|hint| {
            let Some(payload::UnificationHint { num_variables, pattern: [lhs, rhs], constraints }) =
                hint.get()
            else {
                return false;
            };
            let mut values = vec![None; *num_variables];
            self.attempt(|this| {
                if !this.matches(*lhs, t, &mut values) || !this.matches(*rhs, s, &mut values) {
                    return false;
                }
                let values: Vec<_> = values.iter().rev().map(|value| value.unwrap_or(cx.prop())).collect();
                constraints
                    .iter()
                    .all(|&[lhs, rhs]| this.terms(cx.instantiate(lhs, &values), cx.instantiate(rhs, &values)))
            })
        })
    }

    fn matches(&mut self, pattern: Expr<'a>, e: Expr<'a>, values: &mut [Option<Expr<'a>>]) -> bool {
        match (pattern.kind(), e.kind()) {
            (ExprKind::Var(index), _) => {
                values.get_mut(index as usize).is_some_and(|value| self.terms(*value.get_or_insert(e), e))
            }
            (ExprKind::App(f, a), ExprKind::App(g, b)) => {
                self.matches(f, g, values) && self.matches(a, b, values)
            }
            (ExprKind::Const(m, _), ExprKind::Const(n, _)) => m == n,
            _ => pattern == e,
        }
    }

    fn is_assignable(&self, e: Expr<'a>) -> bool {
        e.has_direct_expr_meta()
            && e.head().as_meta().is_some_and(|meta| meta.id >= self.assignable_from.terms)
    }

    /// Arguments from the first that is not a new free variable are ignored, which is an approximation.
    fn assign(&mut self, flex: Expr<'a>, value: Expr<'a>) -> bool {
        let cx = self.cx;
        let (head, args) = flex.spine();
        let Some(meta) = head.as_meta() else { return false };
        let mut locals = Args::new();
        for arg in args.iter().map(|&arg| cx.instantiate_metas(arg)) {
            if !arg.is_local() || locals.contains(&arg) {
                break;
            }
            locals.push(arg);
        }
        let value = cx.instantiate_metas(value);
        let may_offend =
            |e: Expr<'a>| e.has_direct_expr_meta() || e.may_have_local_from(self.first_bound_local);
        let offends = |e: Expr<'a>| {
            e == head || (e.is_local() && e.local().id >= self.first_bound_local && !locals.contains(&e))
        };
        if value.find(may_offend, offends).is_some() {
            return false;
        }
        if let (Ok(expected), Ok(actual)) = (cx.infer(flex), cx.infer(value)) {
            let outer = std::mem::replace(&mut self.is_comparing_types, true);
            let types_agree = self.terms(expected, actual);
            self.is_comparing_types = outer;
            if !types_agree {
                return false;
            }
        }
        while locals.len() < args.len() {
            let Some(pi) = cx
                .infer(cx.apps(head, &locals))
                .ok()
                .and_then(|ty| cx.whnf(cx.instantiate_metas(ty)).as_pi())
            else {
                return false;
            };
            locals.push(cx.open(pi).0);
        }
        cx.assign_because(meta.id, &locals, value, Justification::default());
        true
    }

    fn levels(&mut self, u: Level<'a>, v: Level<'a>) -> bool {
        self.decide_levels(u, v).unwrap_or_else(|| {
            self.postponed_levels.push((u, v));
            true
        })
    }

    fn decide_levels(&self, u: Level<'a>, v: Level<'a>) -> Option<bool> {
        let [u, v] = [u, v].map(|level| self.cx.normalize_level(self.cx.instantiate_level_metas(level)));
        let assign = |meta: Level<'a>, value: Level<'a>| match meta.kind() {
            LevelKind::Meta(id) if id >= self.assignable_from.levels && !value.contains_atom(meta) => {
                self.cx.assign_level(id, value);
                true
            }
            _ => false,
        };
        match (u.kind(), v.kind()) {
            _ if u == v || assign(u, v) || assign(v, u) => Some(true),
            (LevelKind::Succ(a), LevelKind::Succ(b)) => self.decide_levels(a, b),
            _ => (!u.has_meta() && !v.has_meta()).then_some(false),
        }
    }

    /// What stays open is matched operand by operand. The solver's own levels are left to the solver.
    fn settle_levels(&mut self) -> bool {
        while let Some(&first) = self.postponed_levels.first() {
            let pending = std::mem::take(&mut self.postponed_levels);
            if !pending.iter().all(|&(u, v)| self.levels(u, v)) {
                return false;
            }
            if self.postponed_levels.len() == pending.len() {
                self.postponed_levels.remove(0);
                let [u, v] = [first.0, first.1]
                    .map(|level| self.cx.normalize_level(self.cx.instantiate_level_metas(level)));
                let fits = match (u.kind(), v.kind()) {
                    (LevelKind::Max(a, b), LevelKind::Max(c, d))
                    | (LevelKind::IMax(a, b), LevelKind::IMax(c, d)) => {
                        self.levels(a, c) && self.levels(b, d)
                    }
                    _ => true,
                };
                if !fits {
                    return false;
                }
            }
        }
        true
    }
}
