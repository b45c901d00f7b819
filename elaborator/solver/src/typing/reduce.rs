//! `whnf`, `unfold` and stuck terms (the paper's section 3.3), under the reducibility hints.
//!
//! Nothing here looks at the assignment, so backtracking invalidates no cache.

use std::cell::{RefCell, RefMut};
use std::rc::Rc;

use elab_core::{Change, Reducibility, Table};
use elab_kernel::{ByAddress, Cache, Constant, Environment, Expr, ExprKind, Name, Recursor};

use crate::context::Hints;
use crate::{Cx, Projection};

/// Which definitions may be unfolded. Projections never are, but they reduce on constructors.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Unfold {
    Nothing,
    Reducible,
    /// Given by [`Cx::quasireducible`].
    Quasireducible,
    Semireducible,
    All,
    /// Reducible definitions that are not classes.
    UpToClass,
    /// Semireducible definitions that no coercion starts from.
    UpToCoercionSource,
    /// Semireducible definitions that no coercion leads to.
    UpToCoercionTarget,
    /// Made by [`Cx::custom_unfold`].
    Custom(u32),
}

type Policy<'a> = Rc<dyn Fn(&Cx<'a>, Name) -> bool + 'a>;

#[derive(Default)]
pub(crate) struct Reductions<'a> {
    by_policy: RefCell<Vec<PolicyCache<'a>>>,
    custom: RefCell<Vec<Policy<'a>>>,
    unfolded: RefCell<Cache<ByAddress<'a>, Expr<'a>>>,
}

#[derive(Default)]
pub(crate) struct PolicyCache<'a> {
    weak_head_forms: Cache<ByAddress<'a>, Expr<'a>>,
    /// The answers of `simp` that left no constraint.
    pub comparisons: Cache<(ByAddress<'a>, ByAddress<'a>), bool>,
}

impl<'a> Reductions<'a> {
    #[inline]
    pub fn cache(&self, unfold: Unfold) -> RefMut<'_, PolicyCache<'a>> {
        let index = match unfold {
            Unfold::Semireducible => 0,
            Unfold::Reducible => 1,
            Unfold::UpToCoercionSource => 2,
            Unfold::UpToCoercionTarget => 3,
            Unfold::UpToClass => 4,
            Unfold::Nothing => 5,
            Unfold::All => 6,
            Unfold::Quasireducible => 7,
            Unfold::Custom(number) => 8 + number as usize,
        };
        RefMut::map(self.by_policy.borrow_mut(), |caches| {
            if caches.len() <= index {
                caches.resize_with(index + 1, PolicyCache::default);
            }
            &mut caches[index]
        })
    }

    pub fn clear(&self) {
        self.by_policy.borrow_mut().clear();
    }
}

impl<'a> Cx<'a> {
    /// A policy with its own caches. `may_unfold` is asked about definitions and visible theorems.
    pub fn custom_unfold(&self, may_unfold: Policy<'a>) -> Unfold {
        let mut custom = self.reductions.custom.borrow_mut();
        custom.push(may_unfold);
        Unfold::Custom(custom.len() as u32 - 1)
    }

    /// Reducible and quasireducible definitions. A dialect that has none of those is spared a second cache.
    pub(crate) fn quasireducible(&self) -> Unfold {
        if self.has(Change::NoQuasireducible) { Unfold::Reducible } else { Unfold::Quasireducible }
    }

    /// With `Unfold::Semireducible`.
    #[inline]
    pub fn whnf(&self, e: Expr<'a>) -> Expr<'a> {
        self.whnf_with(Unfold::Semireducible, e)
    }

    pub fn whnf_with(&self, unfold: Unfold, e: Expr<'a>) -> Expr<'a> {
        match e.head().kind() {
            ExprKind::Const(..) | ExprKind::Marked(..) => {}
            ExprKind::Lambda(_) if e.as_app().is_some() => {}
            _ => return e,
        }
        if let Some(form) = self.reductions.cache(unfold).weak_head_forms.get(ByAddress(e)) {
            return form;
        }
        let mut form = self.whnf_core(e);
        while let Some(reduced) = self.step(|| self.reduce_or_unfold(unfold, form)).flatten() {
            form = self.whnf_core(reduced);
        }
        self.reductions.cache(unfold).weak_head_forms.insert(ByAddress(e), form);
        form
    }

    /// One δ-step at the head, β-reduced, whatever the hints say. Projections unfold too.
    pub fn unfold_head(&self, e: Expr<'a>) -> Option<Expr<'a>> {
        self.unfold_constant(self.env.find(e.head_name()?)?, e)
    }

    /// One ι-step or projection at the head.
    pub fn reduce_head(&self, unfold: Unfold, e: Expr<'a>) -> Option<Expr<'a>> {
        self.reduce_eliminator(unfold, self.head_hints(e)?, e)
    }

    /// The metavariable application that keeps `e`, a weak head normal form, from reducing.
    pub fn stuck_on(&self, unfold: Unfold, e: Expr<'a>) -> Option<Expr<'a>> {
        if !e.has_direct_expr_meta() {
            return None;
        }
        if e.is_flex() {
            return Some(e);
        }
        let hints = self.head_hints(e)?;
        let major = e.arg(major_position(hints)?).filter(|major| major.has_direct_expr_meta())?;
        let major = self.whnf_with(unfold, major);
        if hints.constant.as_recursor().is_some_and(|recursor| recursor.is_k_like) {
            return major.find(Expr::has_direct_expr_meta, Expr::is_flex);
        }
        self.step(|| self.stuck_on(unfold, major))?
    }

    /// Contracts β-redexes and drops marks at the head.
    #[inline]
    pub(crate) fn whnf_core(&self, mut e: Expr<'a>) -> Expr<'a> {
        loop {
            let head = e.head();
            let reduced = match head.kind() {
                ExprKind::Lambda(_) if e.as_app().is_some() => self.step(|| self.beta(head, &e.args())),
                ExprKind::Marked(_, inner) => Some(self.apps(inner, &e.args())),
                _ => None,
            };
            let Some(reduced) = reduced else { return e };
            e = reduced;
        }
    }

    #[inline]
    pub(crate) fn head_hints(&self, e: Expr<'a>) -> Option<Hints> {
        self.hints(e.head_name()?)
    }

    #[inline]
    pub(crate) fn may_unfold(&self, unfold: Unfold, hints: Hints) -> bool {
        let (name, reducibility) = (hints.constant.name(), hints.reducibility);
        hints.has_value
            && match unfold {
                Unfold::Nothing => false,
                Unfold::Reducible => reducibility == Reducibility::Reducible,
                Unfold::Quasireducible => reducibility <= Reducibility::Quasireducible,
                Unfold::Semireducible => reducibility != Reducibility::Irreducible,
                Unfold::All => true,
                Unfold::UpToClass => {
                    reducibility == Reducibility::Reducible && !self.env.has(Table::Class, name)
                }
                Unfold::UpToCoercionSource => {
                    reducibility != Reducibility::Irreducible && !self.has_coercion_from(name)
                }
                Unfold::UpToCoercionTarget => {
                    reducibility != Reducibility::Irreducible && !self.has_coercion_to(name)
                }
                Unfold::Custom(number) => {
                    let policy = self.reductions.custom.borrow()[number as usize].clone();
                    policy(self, name)
                }
            }
    }

    /// The paper's `unfold`, for `e` with `constant` at its head.
    pub(crate) fn unfold_constant(&self, constant: &'a Constant, e: Expr<'a>) -> Option<Expr<'a>> {
        if let Some(unfolded) = self.reductions.unfolded.borrow().get(ByAddress(e)) {
            return Some(unfolded);
        }
        let value = match constant.value() {
            Some(value) => value,
            None => self.env.proof(constant.is_theorem().then(|| constant.name())?)?.term(),
        };
        let (head, args) = e.spine();
        let unfolded = self.beta_at(value, constant.level_params(), head.as_const()?.1, &args);
        self.reductions.unfolded.borrow_mut().insert(ByAddress(e), unfolded);
        Some(unfolded)
    }

    pub(crate) fn reduce_eliminator(&self, unfold: Unfold, hints: Hints, e: Expr<'a>) -> Option<Expr<'a>> {
        match hints.constant.as_recursor() {
            Some(recursor) => self.reduce_recursor(unfold, hints.constant, recursor, e),
            None => self.reduce_projection(unfold, hints.projection()?, e),
        }
    }

    pub(crate) fn reduce_projection(
        &self,
        unfold: Unfold,
        projection: Projection,
        e: Expr<'a>,
    ) -> Option<Expr<'a>> {
        let structure = e.arg(projection.num_params)?;
        let Projection { constructor, num_params, index, .. } = projection;
        let selector = elab_kernel::Projection { constructor, num_params, index };
        Some(self.apps(self.select(unfold, selector, structure)?, &e.args()[projection.num_params + 1..]))
    }

    /// A field of the weak head normal form of `structure`. Where a definition gives the constructor, the other
    /// fields are not built.
    fn select(
        &self,
        unfold: Unfold,
        selector: elab_kernel::Projection,
        structure: Expr<'a>,
    ) -> Option<Expr<'a>> {
        if let Some(form) = self.reductions.cache(unfold).weak_head_forms.get(ByAddress(structure)) {
            return selector.field(form);
        }
        let mut form = self.whnf_core(structure);
        loop {
            let definition = self.head_hints(form).filter(|&hints| self.may_unfold(unfold, hints));
            if let Some(field) =
                definition.and_then(|it| selector.field_of_definition(self, it.constant, form))
            {
                return Some(field);
            }
            let Some(reduced) = self.step(|| self.reduce_or_unfold(unfold, form)).flatten() else { break };
            form = self.whnf_core(reduced);
        }
        self.reductions.cache(unfold).weak_head_forms.insert(ByAddress(structure), form);
        selector.field(form)
    }

    fn reduce_or_unfold(&self, unfold: Unfold, e: Expr<'a>) -> Option<Expr<'a>> {
        let hints = self.head_hints(e)?;
        if self.may_unfold(unfold, hints) {
            self.unfold_constant(hints.constant, e)
        } else {
            self.reduce_eliminator(unfold, hints, e)
        }
    }

    fn reduce_recursor(
        &self,
        unfold: Unfold,
        constant: &'a Constant,
        recursor: &Recursor,
        e: Expr<'a>,
    ) -> Option<Expr<'a>> {
        let major = e.arg(recursor.major)?;
        let major = self
            .as_only_constructor(unfold, recursor, major)
            .unwrap_or_else(|| self.whnf_with(unfold, major));
        recursor.reduce(self, constant.level_params(), e, major)
    }

    /// K-like reduction, for a major premise whose type is known in full.
    fn as_only_constructor(&self, unfold: Unfold, recursor: &Recursor, major: Expr<'a>) -> Option<Expr<'a>> {
        if !recursor.is_k_like {
            return None;
        }
        let major_type =
            Some(self.whnf_with(unfold, self.infer(major).ok()?)).filter(|ty| !ty.has_expr_meta())?;
        let candidate = recursor.k_candidate(self, major_type)?;
        self.simp(unfold, major_type, self.infer(candidate).ok()?, &mut Vec::new()).then_some(candidate)
    }
}

/// The argument that a recursor or a projection takes apart.
fn major_position(hints: Hints) -> Option<usize> {
    hints
        .constant
        .as_recursor()
        .map(|recursor| recursor.major)
        .or_else(|| Some(hints.projection()?.num_params))
}
