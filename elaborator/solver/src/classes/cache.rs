//! What a task has learnt from its searches for instances.
//!
//! Hypotheses come and go, and most are no instances of the classes that a search looks at. So an answer is kept with
//! those classes, and holds wherever they have the same local instances.

use std::hash::Hash;

use elab_core::Result;
use elab_kernel::{Args, ByAddress, Expr, Name};
use rustc_hash::FxHashMap;

use super::LocalInstance;
use crate::Cx;

/// Only what is free of metavariables is kept, so that it stays true.
#[derive(Default)]
pub(crate) struct InstanceCache<'a> {
    instances: Answers<'a, Expr<'a>, Option<Expr<'a>>>,
    /// Whether a subgoal of the higher-order search fails by itself.
    dead_ends: Answers<'a, Subgoal<'a>, bool>,
    /// The subgoals that have come up, and whether each is being tried by itself.
    met: FxHashMap<Subgoal<'a>, bool>,
    /// The classes whose local instances the innermost search has asked for.
    consulted: Classes,
}

/// A type, and whether it may use global instances.
pub(super) type Subgoal<'a> = (Expr<'a>, bool);

/// A set with a bit for each hash. A class that is in it by chance only makes an answer hold in fewer places.
#[derive(Clone, Copy, Default)]
pub(super) struct Classes([u64; 8]);

struct Answers<'a, K, V>(FxHashMap<K, Vec<(Basis<'a>, V)>>);

/// What a search saw of its context.
struct Basis<'a> {
    classes: Classes,
    locals: Args<'a>,
}

impl<'a> Cx<'a> {
    /// The local instances of `class`. A search must see them in no other way.
    pub(super) fn locals_of<'l>(
        &self,
        class: Name,
        locals: &'l [LocalInstance<'a>],
    ) -> impl Iterator<Item = Expr<'a>> + use<'a, 'l> {
        self.instances.borrow_mut().consulted.insert(class);
        locals.iter().filter(move |(of, _)| *of == class).map(|&(_, local)| local)
    }

    pub(super) fn consulted_classes(&self) -> Classes {
        self.instances.borrow().consulted
    }

    /// Notes that the search has asked for `classes`, and says whether none of `locals` is of one of them.
    pub(super) fn consults_in_vain(&self, classes: &Classes, locals: &[LocalInstance<'a>]) -> bool {
        self.instances.borrow_mut().consulted.extend(classes);
        of_classes(classes, locals).next().is_none()
    }

    pub(super) fn cached_instance(
        &self,
        locals: &[LocalInstance<'a>],
        ty: Expr<'a>,
        search: impl FnOnce() -> Result<'a, Option<Expr<'a>>>,
    ) -> Result<'a, Option<Expr<'a>>> {
        if ty.has_direct_meta() {
            return search();
        }
        let mut cache = self.instances.borrow_mut();
        let InstanceCache { instances, consulted, .. } = &mut *cache;
        if let Some(answer) = instances.get(&ty, locals, consulted) {
            return Ok(answer);
        }
        drop(cache);
        let (answer, basis) = self.with_basis(locals, search);
        let answer = answer?;
        let is_open = |local: &Expr<'a>| local.local().ty.has_direct_meta();
        if !answer.is_some_and(Expr::has_direct_meta)
            && !ty.has_expr_meta()
            && !basis.locals.iter().any(is_open)
        {
            self.instances.borrow_mut().instances.insert(ty, basis, answer);
        }
        Ok(answer)
    }

    /// A hierarchy of classes leads to one subgoal by many paths, and it need fail only once. A failure within a
    /// search may be a sibling's fault, so a subgoal that comes up again is tried by itself.
    pub(super) fn is_known_dead_end(
        &self,
        locals: &[LocalInstance<'a>],
        subgoal: Subgoal<'a>,
        fails_alone: impl FnOnce() -> bool,
    ) -> bool {
        let mut cache = self.instances.borrow_mut();
        let InstanceCache { dead_ends, consulted, met, .. } = &mut *cache;
        if let Some(answer) = dead_ends.get(&subgoal, locals, consulted) {
            return answer;
        }
        let Some(is_being_tried @ false) = met.get_mut(&subgoal) else {
            met.entry(subgoal).or_insert(false);
            return false;
        };
        *is_being_tried = true;
        drop(cache);
        let (fails, basis) = self.with_basis(locals, fails_alone);
        let is_dead_end = fails && !basis.locals.iter().any(|local| local.has_expr_meta());
        let mut cache = self.instances.borrow_mut();
        cache.met.insert(subgoal, false);
        cache.dead_ends.insert(subgoal, basis, is_dead_end);
        is_dead_end
    }

    fn with_basis<T>(&self, locals: &[LocalInstance<'a>], search: impl FnOnce() -> T) -> (T, Basis<'a>) {
        let outer = std::mem::take(&mut self.instances.borrow_mut().consulted);
        let answer = search();
        let consulted = &mut self.instances.borrow_mut().consulted;
        let classes = std::mem::replace(consulted, outer);
        consulted.extend(&classes);
        (answer, Basis { locals: of_classes(&classes, locals).collect(), classes })
    }
}

impl<K, V> Default for Answers<'_, K, V> {
    fn default() -> Self {
        Answers(FxHashMap::default())
    }
}

impl<'a, K: Eq + Hash, V: Copy> Answers<'a, K, V> {
    /// The search that takes an answer has thereby `consulted` its classes.
    fn get(&self, key: &K, locals: &[LocalInstance<'a>], consulted: &mut Classes) -> Option<V> {
        let holds = |basis: &Basis<'a>| {
            of_classes(&basis.classes, locals).map(ByAddress).eq(basis.locals.iter().copied().map(ByAddress))
        };
        let (basis, answer) = self.0.get(key)?.iter().rfind(|(basis, _)| holds(basis))?;
        consulted.extend(&basis.classes);
        Some(*answer)
    }

    fn insert(&mut self, key: K, basis: Basis<'a>, answer: V) {
        self.0.entry(key).or_default().push((basis, answer));
    }
}

fn of_classes<'a>(classes: &Classes, locals: &[LocalInstance<'a>]) -> impl Iterator<Item = Expr<'a>> {
    locals.iter().filter(|(class, _)| classes.may_contain(*class)).map(|&(_, local)| local)
}

impl Classes {
    fn insert(&mut self, class: Name) {
        let (word, bit) = self.place(class);
        self.0[word] |= bit;
    }

    fn extend(&mut self, others: &Classes) {
        self.0.iter_mut().zip(others.0).for_each(|(word, other)| *word |= other);
    }

    fn may_contain(&self, class: Name) -> bool {
        let (word, bit) = self.place(class);
        self.0[word] & bit != 0
    }

    fn place(&self, class: Name) -> (usize, u64) {
        let hash = class.content_hash();
        ((hash / 64) as usize % self.0.len(), 1 << (hash % 64))
    }
}
