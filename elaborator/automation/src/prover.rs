//! What one call of automation remembers, and its questions to the solver.

use std::ops::Deref;
use std::rc::Rc;

use elab_core::{Options, known};
use elab_kernel::{Environment, Expr, Level, Name};
use elab_solver::{Cx, Unfold};
use rustc_hash::FxHashMap;

use crate::canonical::Canonical;
use crate::simp::Rule;

/// The state of one call. It dereferences to the task's [`Cx`].
pub struct Prover<'c, 'a> {
    pub cx: &'c Cx<'a>,
    pub options: Options,
    pub canonical: Canonical<'a>,
    /// The rows of the `[simp]` and `[congr]` tables that were needed so far.
    pub rules: FxHashMap<(elab_core::Table, Name), Rc<[Rule<'a>]>>,
    /// Whether some simplification ran out of steps, which may be why no proof was found.
    pub is_simp_exhausted: bool,
    /// Whether chaining has failed on a premise that speaks of a witness which is still unknown.
    pub has_lacked_witness: bool,
    /// The hypotheses in scope whose type is a class.
    local_instances: Vec<Expr<'a>>,
    /// Valid for the present `local_instances`.
    resolved: FxHashMap<Expr<'a>, Option<Expr<'a>>>,
}

impl<'a> Deref for Prover<'_, 'a> {
    type Target = Cx<'a>;

    #[inline]
    fn deref(&self) -> &Cx<'a> {
        self.cx
    }
}

impl<'c, 'a> Prover<'c, 'a> {
    pub fn new(cx: &'c Cx<'a>, hypotheses: &[Expr<'a>]) -> Self {
        let mut prover = Prover {
            cx,
            options: cx.options(),
            canonical: Canonical::new(cx.next_local_id()),
            rules: FxHashMap::default(),
            is_simp_exhausted: false,
            has_lacked_witness: false,
            local_instances: Vec::new(),
            resolved: FxHashMap::default(),
        };
        hypotheses.iter().for_each(|&hypothesis| prover.enter(hypothesis));
        prover
    }

    /// Brings a free variable into scope, until the present [scope](Prover::scope) is left.
    pub fn enter(&mut self, local: Expr<'a>) {
        if self.class_of(self.type_of(local)).is_some() {
            self.local_instances.push(local);
            self.resolved.clear();
        }
    }

    pub fn scope(&self) -> usize {
        self.local_instances.len()
    }

    pub fn leave(&mut self, scope: usize) {
        if self.local_instances.len() > scope {
            self.local_instances.truncate(scope);
            self.resolved.clear();
        }
    }

    pub fn instance(&mut self, class: Expr<'a>) -> Option<Expr<'a>> {
        let (cx, locals) = (self.cx, &self.local_instances);
        *self.resolved.entry(class).or_insert_with(|| cx.synthesize_instance(locals, class).ok().flatten())
    }

    /// The instance that says that `ty` has at most one element.
    pub fn subsingleton(&mut self, ty: Expr<'a>) -> Option<Expr<'a>> {
        self.env.find(*known::SUBSINGLETON)?;
        // Resolution would take a level that is still open for that of `Prop`.
        let level = Some(self.level_of(ty)).filter(|level| level.is_never_zero() || !level.has_meta())?;
        self.instance(self.const_app(*known::SUBSINGLETON, &[level], &[ty]))
    }

    /// Whether the type of `e` has no other element.
    pub fn is_unique(&mut self, e: Expr<'a>) -> bool {
        let ty = self.canonical_type_of(e);
        self.subsingleton(ty).is_some()
    }

    /// `a = b`, if their type has no other element.
    pub fn uniqueness(&mut self, a: Expr<'a>, b: Expr<'a>) -> Option<Expr<'a>> {
        let ty = self.canonical_type_of(a);
        let unique = self.subsingleton(ty)?;
        Some(self.const_app(*known::SUBSINGLETON_ELIM, &[self.level_of(ty)], &[ty, unique, a, b]))
    }

    /// Terms are well typed here, so inference fails only at a limit, which the entry points report.
    pub fn type_of(&self, e: Expr<'a>) -> Expr<'a> {
        self.infer(e).unwrap_or_else(|_| self.prop())
    }

    pub fn level_of(&self, ty: Expr<'a>) -> Level<'a> {
        self.sort_of(ty).map_or(Level::ZERO, |level| self.normalize_level(level))
    }

    pub fn convertible(&self, unfold: Unfold, a: Expr<'a>, b: Expr<'a>) -> bool {
        a == b || self.unify_eagerly(unfold, self.meta_mark(), a, b)
    }

    /// Canonical terms that are convertible differ at most in the proofs that they hold.
    pub fn same_term(&self, a: Expr<'a>, b: Expr<'a>) -> bool {
        a == b
            || (self.canonical.has_met_proof
                && a.head_name() == b.head_name()
                && self.convertible(Unfold::Reducible, a, b))
    }
}
