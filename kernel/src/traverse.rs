//! General traversals, each of which visits a large shared subterm once.

use rustc_hash::{FxBuildHasher, FxHashSet};

use crate::{Arena, Binder, ByAddress, Expr, ExprKind, Level, LevelKind, Local, Memo, Meta, Name};

impl<'a> Expr<'a> {
    /// Visits subterms from left to right, parents first, with the number of binders above each.
    /// `visit` says whether to descend. The types that leaves carry are not subterms.
    #[inline]
    pub fn for_each(self, mut visit: impl FnMut(Expr<'a>, u32) -> bool) {
        if visit(self, 0) && self.size() > 1 {
            let mut seen = FxHashSet::with_capacity_and_hasher(self.expected_large_parts(), FxBuildHasher);
            self.for_each_below(0, &mut seen, &mut visit);
        }
    }

    fn for_each_below(
        self,
        depth: u32,
        seen: &mut FxHashSet<(ByAddress<'a>, u32)>,
        visit: &mut impl FnMut(Expr<'a>, u32) -> bool,
    ) {
        let mut enter = |child: Expr<'a>, depth, is_remembered: bool| {
            let key = (ByAddress(child), if child.has_loose_vars() { depth } else { 0 });
            if visit(child, depth) && child.size() > 1 && (!is_remembered || seen.insert(key)) {
                child.for_each_below(depth, seen, visit);
            }
        };
        let (first, last, binders) = match self.kind() {
            ExprKind::App(function, argument) => (Some(function), argument, 0),
            ExprKind::Lambda(binder) | ExprKind::Pi(binder) => (Some(binder.domain), binder.body, 1),
            ExprKind::Marked(_, inner) => (None, inner, 0),
            _ => return,
        };
        if let Some(first) = first {
            enter(first, depth, if binders == 0 { first.is_large_function() } else { first.is_large() });
        }
        enter(last, depth + binders, last.is_large());
    }

    /// The first subterm that `wanted` accepts, looking only inside those that `may_hold` accepts.
    #[inline]
    pub fn find(
        self,
        may_hold: impl Fn(Expr<'a>) -> bool,
        mut wanted: impl FnMut(Expr<'a>) -> bool,
    ) -> Option<Expr<'a>> {
        let mut found = None;
        self.for_each(|e, _| {
            if found.is_some() || !may_hold(e) {
                return false;
            }
            found = wanted(e).then_some(e);
            found.is_none()
        });
        found
    }

    /// Whether `subterm`, which has no loose variables, occurs.
    pub fn contains(self, subterm: Expr<'a>) -> bool {
        match subterm.as_local() {
            Some(local) => self.find(|e| e.may_have_local_from(local.id), |e| e == subterm).is_some(),
            None => self.find(|e| e.size() >= subterm.size(), |e| e == subterm).is_some(),
        }
    }

    pub fn mentions_constant(self, name: Name) -> bool {
        self.find(|_| true, |e| e.as_const().is_some_and(|(n, _)| n == name)).is_some()
    }

    /// Whether the loose variable `index` occurs.
    pub fn has_loose_var(self, index: u32) -> bool {
        let mut found = false;
        self.for_each(|e, depth| {
            found |= matches!(e.kind(), ExprKind::Var(i) if i == index + depth);
            !found && e.bound() > index + depth
        });
        found
    }

    /// Adds the free variables that are not yet in `locals`, each after those that its type mentions.
    pub fn collect_locals(self, locals: &mut Vec<Expr<'a>>) {
        self.for_each(|e, _| {
            if let Some(local) = e.as_local()
                && !locals.contains(&e)
            {
                local.ty.collect_locals(locals);
                locals.push(e);
            }
            e.has_locals()
        });
    }

    /// Adds the universe parameters that are not yet in `params`, also those in the types of leaves.
    pub fn collect_level_params(self, params: &mut Vec<Name>) {
        let mut pending = vec![self];
        let mut leaves = FxHashSet::default();
        while let Some(term) = pending.pop() {
            term.for_each(|e, _| {
                match e.kind() {
                    ExprKind::Local(Local { ty, .. }) | ExprKind::Meta(Meta { ty, .. })
                        if leaves.insert(e) =>
                    {
                        pending.push(ty);
                    }
                    _ => e.for_each_own_level(|level| {
                        level.for_each_atom(&mut |atom| match atom.kind() {
                            LevelKind::Param(name) if !params.contains(&name) => params.push(name),
                            _ => {}
                        });
                    }),
                }
                e.has_level_param()
            });
        }
    }

    /// Visits the levels of a sort or a constant.
    pub fn for_each_own_level(self, mut visit: impl FnMut(Level<'a>)) {
        match self.kind() {
            ExprKind::Sort(level) => visit(level),
            ExprKind::Const(_, levels) => levels.iter().copied().for_each(visit),
            _ => {}
        }
    }
}

impl<'a> Arena<'a> {
    /// Rebuilds `e`, putting what `replace` returns for a subterm and its binder depth in its place.
    /// Where it returns `None`, the children are rebuilt.
    #[inline]
    pub fn replace(
        &self,
        e: Expr<'a>,
        mut replace: impl FnMut(Expr<'a>, u32) -> Option<Expr<'a>>,
    ) -> Expr<'a> {
        replace(e, 0).unwrap_or_else(|| self.replace_children(e, 0, &mut Memo::new(self), &mut replace))
    }

    #[inline(always)]
    fn replace_below(
        &self,
        (e, depth): (Expr<'a>, u32),
        may_keep: bool,
        memo: &mut Memo<'_, 'a>,
        replace: &mut impl FnMut(Expr<'a>, u32) -> Option<Expr<'a>>,
    ) -> Expr<'a> {
        if let Some(known) = replace(e, depth).or_else(|| memo.get(e, depth)) {
            return known;
        }
        if !(may_keep && Memo::is_costly(e)) {
            return self.replace_children(e, depth, memo, replace);
        }
        memo.kept(e, depth).unwrap_or_else(|| {
            let result = self.replace_children(e, depth, memo, replace);
            memo.keep(e, depth, result);
            result
        })
    }

    fn replace_children(
        &self,
        e: Expr<'a>,
        depth: u32,
        memo: &mut Memo<'_, 'a>,
        replace: &mut impl FnMut(Expr<'a>, u32) -> Option<Expr<'a>>,
    ) -> Expr<'a> {
        let result = match e.as_app() {
            Some((f, a)) => {
                let g = self.replace_below((f, depth), f.is_large_function(), memo, replace);
                let b = self.replace_below((a, depth), true, memo, replace);
                if g.same(f) && b.same(a) { e } else { self.app(g, b) }
            }
            None => self.map_children(
                e,
                #[inline(always)]
                |it, binders| self.replace_below((it, depth + binders), true, memo, replace),
            ),
        };
        memo.put(e, depth, result);
        result
    }

    /// Maps the direct children, each with the number of binders (0 or 1) that `e` puts above it.
    /// Gives the same node back when nothing changed.
    #[inline(always)]
    pub fn map_children(&self, e: Expr<'a>, mut map: impl FnMut(Expr<'a>, u32) -> Expr<'a>) -> Expr<'a> {
        match e.kind() {
            ExprKind::App(f, a) => {
                let (g, b) = (map(f, 0), map(a, 0));
                if g.same(f) && b.same(a) { e } else { self.app(g, b) }
            }
            ExprKind::Lambda(binder) | ExprKind::Pi(binder) => {
                let (domain, body) = (map(binder.domain, 0), map(binder.body, 1));
                let unchanged = domain.same(binder.domain) && body.same(binder.body);
                if unchanged { e } else { self.binding_like(e, Binder { domain, body, ..binder }) }
            }
            ExprKind::Marked(mark, inner) => self.marked(mark, map(inner, 0)),
            _ => e,
        }
    }

    /// Maps the levels of a sort or a constant; `None` for any other term.
    #[inline]
    pub fn map_own_levels(
        &self,
        e: Expr<'a>,
        mut map: impl FnMut(Level<'a>) -> Level<'a>,
    ) -> Option<Expr<'a>> {
        match e.kind() {
            ExprKind::Sort(level) => Some(self.sort(map(level))),
            ExprKind::Const(name, levels) => {
                let mut mapped = smallvec::SmallVec::<[Level<'a>; 8]>::from_slice(levels);
                mapped.iter_mut().for_each(|level| *level = map(*level));
                Some(self.constant(name, &mapped))
            }
            _ => None,
        }
    }
}
