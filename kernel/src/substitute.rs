//! `instantiate` and `abstract` over sequences (the paper's section 3.3), and what is built on them.

use std::ptr;

use crate::{Arena, Binder, Expr, ExprKind, Level, Local, Meta, Name, TermBounds};

/// A constant or a sort with its levels instantiated. The lists live as long as the arena, so addresses stand for them.
#[derive(Clone, Copy)]
pub(crate) struct LeafAtLevels<'a> {
    leaf: Expr<'a>,
    params: &'a [Name],
    levels: &'a [Level<'a>],
    result: Expr<'a>,
}

impl<'a> Arena<'a> {
    /// Replaces the loose variables of `e` by `values`, outermost first: the last value is index 0.
    /// Higher indices are lowered.
    #[inline]
    pub fn instantiate(&self, e: Expr<'a>, values: &[Expr<'a>]) -> Expr<'a> {
        let use_bound = matches!(self.bounds, TermBounds::On | TermBounds::InstantiateOnly);
        if values.is_empty() || (use_bound && !e.has_loose_vars()) {
            return e;
        }
        self.instantiate_loose(e, values, use_bound)
    }

    fn instantiate_loose(&self, e: Expr<'a>, values: &[Expr<'a>], use_bound: bool) -> Expr<'a> {
        self.substitute(
            e,
            use_bound,
            |e, depth| e.bound() <= depth,
            |e, depth| match e.kind() {
                ExprKind::Var(index) => self.value_of(e, index, depth, values),
                _ => e,
            },
        )
    }

    /// Part of the type or value of a constant, at `levels` and with `values` put in, built in one pass.
    pub fn specialize(
        &self,
        e: Expr<'a>,
        params: &'a [Name],
        levels: &'a [Level<'a>],
        values: &[Expr<'a>],
    ) -> Expr<'a> {
        if params.is_empty() {
            return self.instantiate(e, values);
        }
        if self.bounds != TermBounds::On {
            return self.instantiate(self.instantiate_levels(e, params, levels), values);
        }
        self.substitute(
            e,
            true,
            |e, depth| e.bound() <= depth && !e.has_level_param(),
            #[inline(always)]
            |e, depth| match e.kind() {
                ExprKind::Var(index) => self.value_of(e, index, depth, values),
                _ => self.leaf_at_levels(e, params, levels),
            },
        )
    }

    /// A stored term has one node for each distinct constant, which is met again and again at the same levels.
    #[inline]
    fn leaf_at_levels(&self, leaf: Expr<'a>, params: &'a [Name], levels: &'a [Level<'a>]) -> Expr<'a> {
        let hash = levels.first().map_or(0, |level| level.0.hash) ^ leaf.structural_hash();
        let place = &self.leaves_at_levels[hash as usize % self.leaves_at_levels.len()];
        let is_it = |it: &LeafAtLevels<'a>| {
            it.leaf.same(leaf) && ptr::eq(it.params, params) && ptr::eq(it.levels, levels)
        };
        place.get().filter(is_it).map_or_else(
            || {
                let result = self
                    .map_own_levels(leaf, |it| self.instantiate_level(it, params, levels))
                    .unwrap_or(leaf);
                place.set(Some(LeafAtLevels { leaf, params, levels, result }));
                result
            },
            |it| it.result,
        )
    }

    /// What `variable`, with this index under `depth` binders, becomes when `values` are put in.
    #[inline]
    fn value_of(&self, variable: Expr<'a>, index: u32, depth: u32, values: &[Expr<'a>]) -> Expr<'a> {
        let Some(outward) = index.checked_sub(depth) else { return variable };
        match values.len().checked_sub(outward as usize + 1) {
            Some(position) => self.lift(values[position], depth),
            None => self.var(index - values.len() as u32),
        }
    }

    /// Replaces the free variables `locals` by loose variables: the last becomes index 0.
    pub fn abstract_locals(&self, e: Expr<'a>, locals: &[Expr<'a>]) -> Expr<'a> {
        self.map_locals(e, locals, |position, depth| self.var(depth + (locals.len() - 1 - position) as u32))
    }

    /// Replaces each of the free variables `locals` by the value at its position.
    pub fn replace_locals(&self, e: Expr<'a>, locals: &[Expr<'a>], values: &[Expr<'a>]) -> Expr<'a> {
        debug_assert_eq!(locals.len(), values.len());
        self.map_locals(e, locals, |position, depth| self.lift(values[position], depth))
    }

    /// `value` is given the position among `locals`, and the number of binders above the occurrence.
    #[inline(always)]
    fn map_locals(
        &self,
        e: Expr<'a>,
        locals: &[Expr<'a>],
        value: impl Fn(usize, u32) -> Expr<'a>,
    ) -> Expr<'a> {
        let Some(oldest) = locals.iter().map(|local| local.local().id).min() else { return e };
        let use_bit = matches!(self.bounds, TermBounds::On | TermBounds::AbstractOnly);
        self.substitute(
            e,
            use_bit,
            |e, _| !e.may_have_local_from(oldest),
            |e, depth| {
                let position = e.as_local().and_then(|it| locals.iter().rposition(|l| l.local().id == it.id));
                position.map_or(e, |position| value(position, depth))
            },
        )
    }

    /// Maps the leaves of `e`. With `shortcut`, it leaves the subterms that are `unaffected` unvisited.
    #[inline(always)]
    fn substitute(
        &self,
        e: Expr<'a>,
        shortcut: bool,
        unaffected: impl Fn(Expr<'a>, u32) -> bool,
        leaf: impl Fn(Expr<'a>, u32) -> Expr<'a>,
    ) -> Expr<'a> {
        let (mut visited, mut skipped) = (0, 0);
        let result = self.replace(
            e,
            #[inline(always)]
            |e, depth| {
                if shortcut && unaffected(e, depth) {
                    skipped += 1;
                    return Some(e);
                }
                visited += 1;
                if e.size() > 1 {
                    return None;
                }
                if !shortcut && self.bounds == TermBounds::Naive {
                    visited += count_carried_nodes(e);
                }
                Some(leaf(e, depth))
            },
        );
        let mut counts = self.counts.get();
        counts.visited += visited;
        counts.skipped += skipped;
        self.counts.set(counts);
        result
    }

    /// Raises every loose variable by `amount`.
    #[inline]
    pub fn lift(&self, e: Expr<'a>, amount: u32) -> Expr<'a> {
        if amount == 0 || !e.has_loose_vars() { e } else { self.lift_loose(e, amount) }
    }

    fn lift_loose(&self, e: Expr<'a>, amount: u32) -> Expr<'a> {
        self.replace(e, |e, depth| match e.kind() {
            _ if e.bound() <= depth => Some(e),
            ExprKind::Var(index) => Some(self.var(index.saturating_add(amount))),
            _ => None,
        })
    }

    /// The paper's `abstract_λ`.
    pub fn lambda_over(&self, locals: &[Expr<'a>], body: Expr<'a>) -> Expr<'a> {
        self.bind(locals, body, |binder| self.lambda(binder))
    }

    /// The paper's `abstract_Π`.
    pub fn pi_over(&self, locals: &[Expr<'a>], body: Expr<'a>) -> Expr<'a> {
        self.bind(locals, body, |binder| self.pi(binder))
    }

    fn bind(&self, locals: &[Expr<'a>], body: Expr<'a>, make: impl Fn(Binder<'a>) -> Expr<'a>) -> Expr<'a> {
        locals.iter().enumerate().rfold(self.abstract_locals(body, locals), |body, (position, local)| {
            let Local { name, ty, info, .. } = local.local();
            make(Binder { name, domain: self.abstract_locals(ty, &locals[..position]), body, info })
        })
    }

    /// A fresh free variable for `binder`, and the body with it put in.
    pub fn open(&self, binder: Binder<'a>) -> (Expr<'a>, Expr<'a>) {
        let local = self.fresh_local(binder.name, binder.domain, binder.info);
        (local, self.instantiate(binder.body, &[local]))
    }

    /// Opens the leading binders that `view` sees, such as [`Expr::as_pi`], without reducing.
    pub fn open_all(
        &self,
        mut e: Expr<'a>,
        view: impl Fn(Expr<'a>) -> Option<Binder<'a>>,
    ) -> (Vec<Expr<'a>>, Expr<'a>) {
        let mut locals = Vec::new();
        while let Some(binder) = view(e) {
            locals.push(self.fresh_local(binder.name, self.instantiate(binder.domain, &locals), binder.info));
            e = binder.body;
        }
        let body = self.instantiate(e, &locals);
        (locals, body)
    }

    /// `function` applied to `args`, with as many of its leading `λ`s consumed as there are arguments.
    pub fn beta(&self, function: Expr<'a>, args: &[Expr<'a>]) -> Expr<'a> {
        self.beta_at(function, &[], &[], args)
    }

    /// As [`Arena::beta`], for the value of a constant at `levels`.
    pub fn beta_at(
        &self,
        mut value: Expr<'a>,
        params: &'a [Name],
        levels: &'a [Level<'a>],
        args: &[Expr<'a>],
    ) -> Expr<'a> {
        let mut consumed = 0;
        while let (Some(binder), true) = (value.as_lambda(), consumed < args.len()) {
            value = binder.body;
            consumed += 1;
        }
        self.apps(self.specialize(value, params, levels, &args[..consumed]), &args[consumed..])
    }

    /// Contracts β-redexes at the head until there is none.
    pub fn head_beta(&self, mut e: Expr<'a>) -> Expr<'a> {
        while e.as_app().is_some() && e.head().as_lambda().is_some() {
            let (head, args) = e.spine();
            e = self.beta(head, &args);
        }
        e
    }

    /// Replaces the universe parameters `params`, except in the types that leaves carry.
    pub fn instantiate_levels(&self, e: Expr<'a>, params: &[Name], values: &[Level<'a>]) -> Expr<'a> {
        self.replace(e, |e, _| {
            if !e.has_level_param() {
                return Some(e);
            }
            self.map_own_levels(e, |level| self.instantiate_level(level, params, values))
        })
    }
}

/// Walks the type that `leaf` carries, and in turn those that its leaves carry.
fn count_carried_nodes(leaf: Expr<'_>) -> u64 {
    let mut count = 0;
    let mut seen = rustc_hash::FxHashSet::default();
    let mut pending = vec![leaf];
    while let Some(term) = pending.pop() {
        term.for_each(|e, _| {
            count += 1;
            if let ExprKind::Local(Local { ty, .. }) | ExprKind::Meta(Meta { ty, .. }) = e.kind()
                && seen.insert(e)
            {
                pending.push(ty);
            }
            true
        });
    }
    count - 1
}
