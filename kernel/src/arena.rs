//! The scratch arena of one task, where terms are hash-consed and then dropped all at once.

use std::cell::{Cell, RefCell};
use std::sync::Mutex;

use bumpalo::Bump;
use hashbrown::HashTable;

use crate::Cancellation;
use crate::interner::{Interner, widen};
use crate::level::LevelNode;
use crate::memo::{Recent, Table, empty_table};
use crate::substitute::LeafAtLevels;
use crate::{
    Binder, BinderInfo, Expr, ExprKind, Level, LevelKind, Limit, Limits, Local, MAX_LEVEL_SIZE, Mark, Meta,
    Name, name,
};

/// Free variables below this number are the caller's, such as section variables.
const FIRST_SCRATCH_LOCAL: u32 = 1 << 30;

/// Which shortcuts of the paper's section 3.3 `instantiate` and `abstract` take.
#[derive(Clone, Copy, PartialEq, Eq, Debug, Default)]
pub enum TermBounds {
    #[default]
    On,
    Off,
    InstantiateOnly,
    AbstractOnly,
    /// As `Off`, and also walks into the types that free variables and metavariables carry.
    Naive,
}

/// How many nodes `instantiate` and `abstract` entered, and how many subterms they skipped whole.
#[derive(Clone, Copy, PartialEq, Eq, Debug, Default)]
pub struct TraversalCounts {
    pub visited: u64,
    pub skipped: u64,
}

/// Makes terms. Building the same node from the same children twice gives the same handle.
pub struct Arena<'a> {
    bump: &'a Bump,
    exprs: RefCell<Interner<'a>>,
    /// The first bound variables, which `abstract` asks for all the time.
    variables: [Cell<Option<Expr<'a>>>; 64],
    levels: RefCell<HashTable<Level<'a>>>,
    pub(crate) leaves_at_levels: &'a Table<LeafAtLevels<'a>, 256>,
    pub(crate) recent: Recent<'a>,
    next_local: Cell<u32>,
    limits: Cell<Limits>,
    cancellation: RefCell<Option<Cancellation>>,
    /// What was moved into the arena beside its nodes. The bump's own count depends on earlier tasks.
    other_bytes: Cell<usize>,
    has_oversized_level: Cell<bool>,
    pub(crate) bounds: TermBounds,
    pub(crate) counts: Cell<TraversalCounts>,
}

/// The memory of finished tasks, which needs no page faults. There is no more of it than tasks have run at once.
static SPARE_MEMORY: Mutex<Vec<Bump>> = Mutex::new(Vec::new());

/// Of all that memory together.
const MAX_SPARE_BYTES: usize = 24 << 20;

/// Most tasks make fewer, so that their table never grows.
const USUAL_LEVELS: usize = 200;

const STEPS_BETWEEN_POLLS: u64 = 1024;

/// What a node costs with its place in the arena's table and in the caches, on average.
const BYTES_PER_NODE: usize = 128;

impl<'a> Arena<'a> {
    /// Runs `task` with a fresh arena. What must outlive it has to be [frozen](crate::freeze).
    pub fn with<R>(bounds: TermBounds, task: impl for<'b> FnOnce(&'b Arena<'b>) -> R) -> R {
        let mut bump = SPARE_MEMORY.lock().ok().and_then(|mut spare| spare.pop()).unwrap_or_default();
        let arena = &*bump.alloc_with(|| Arena {
            bump: &bump,
            exprs: RefCell::new(Interner::new()),
            variables: std::array::from_fn(|_| Cell::new(None)),
            levels: RefCell::new(HashTable::with_capacity(USUAL_LEVELS)),
            leaves_at_levels: empty_table(&bump),
            recent: Recent::new(&bump),
            next_local: Cell::new(FIRST_SCRATCH_LOCAL),
            limits: Cell::new(Limits::DEFAULT),
            cancellation: RefCell::default(),
            other_bytes: Cell::new(0),
            has_oversized_level: Cell::new(false),
            bounds,
            counts: Cell::default(),
        });
        let result = task(arena);
        // A bump runs no destructors, so the tables are freed by hand.
        drop((arena.exprs.take(), arena.levels.take(), arena.cancellation.take()));
        bump.reset();
        if let Ok(mut spare) = SPARE_MEMORY.lock()
            && spare.iter().chain([&bump]).map(Bump::allocated_bytes).sum::<usize>() <= MAX_SPARE_BYTES
        {
            spare.push(bump);
        }
        result
    }

    /// Runs `task` in a fresh arena that stops when this one does.
    pub fn with_another<R>(&self, task: impl for<'b> FnOnce(&'b Arena<'b>) -> R) -> R {
        Arena::with(self.bounds, |other| {
            other.cancellation.replace(self.cancellation.borrow().clone());
            task(other)
        })
    }

    pub fn traversal_counts(&self) -> TraversalCounts {
        self.counts.get()
    }

    pub fn limits(&self) -> Limits {
        self.limits.get()
    }

    pub fn set_limits(&self, limits: Limits) {
        self.limits.set(limits);
    }

    pub fn stop_on(&self, cancellation: Cancellation) {
        self.cancellation.replace(Some(cancellation));
    }

    /// The limit that a procedure has reached, at this depth and after this many steps.
    #[inline]
    pub fn exceeded_limit(&self, depth: u32, steps: u64) -> Option<Limit> {
        if steps % STEPS_BETWEEN_POLLS == 1
            && self.cancellation.borrow().as_ref().is_some_and(Cancellation::is_cancelled)
        {
            return Some(Limit::Cancelled);
        }
        let of_levels = self.has_oversized_level.get().then_some(Limit::LevelSize);
        let bytes = self.exprs.borrow().len() * BYTES_PER_NODE + self.other_bytes.get();
        self.limits.get().exceeded(depth, steps, bytes).or(of_levels)
    }

    /// Moves a value into the arena. It is `Copy` because it will never be dropped.
    #[inline]
    pub fn alloc<T: Copy>(&self, value: T) -> &'a T {
        self.other_bytes.update(|bytes| bytes + size_of::<T>());
        self.bump.alloc(value)
    }

    pub fn alloc_slice<T: Copy>(&self, values: &[T]) -> &'a [T] {
        self.other_bytes.update(|bytes| bytes + size_of_val(values));
        self.bump.alloc_slice_copy(values)
    }

    #[inline(always)]
    fn intern(&self, kind: ExprKind<'a>, is_it: impl Fn(ExprKind<'a>) -> bool) -> Expr<'a> {
        self.exprs.borrow_mut().intern(self.bump, kind, is_it, || kind)
    }

    /// The level with exactly this shape.
    pub fn level(&self, kind: LevelKind<'a>) -> Level<'a> {
        let node = LevelNode::new(kind);
        if node.size > MAX_LEVEL_SIZE {
            self.has_oversized_level.set(true);
        }
        let mut levels = self.levels.borrow_mut();
        let entry = levels.entry(widen(node.hash), |u| u.0.kind == kind, |u| widen(u.0.hash));
        *entry.or_insert_with(|| Level(self.bump.alloc(node))).get()
    }

    pub fn var(&self, index: u32) -> Expr<'a> {
        let known = self.variables.get(index as usize);
        known.and_then(Cell::get).unwrap_or_else(|| {
            let variable =
                self.intern(ExprKind::Var(index), |kind| matches!(kind, ExprKind::Var(i) if i == index));
            known.inspect(|place| place.set(Some(variable)));
            variable
        })
    }

    pub fn sort(&self, level: Level<'a>) -> Expr<'a> {
        self.intern(ExprKind::Sort(level), |kind| matches!(kind, ExprKind::Sort(u) if u == level))
    }

    /// `Type.{0}`.
    pub fn prop(&self) -> Expr<'a> {
        self.sort(Level::ZERO)
    }

    pub fn constant(&self, name: Name, levels: &[Level<'a>]) -> Expr<'a> {
        let is_it = |kind| matches!(kind, ExprKind::Const(n, us) if n == name && us == levels);
        let kept = || ExprKind::Const(name, self.alloc_slice(levels));
        self.exprs.borrow_mut().intern(self.bump, ExprKind::Const(name, levels), is_it, kept)
    }

    pub fn app(&self, function: Expr<'a>, argument: Expr<'a>) -> Expr<'a> {
        self.intern(
            ExprKind::App(function, argument),
            |kind| matches!(kind, ExprKind::App(f, a) if f.same(function) && a.same(argument)),
        )
    }

    #[inline]
    pub fn apps(&self, function: Expr<'a>, arguments: &[Expr<'a>]) -> Expr<'a> {
        arguments.iter().fold(function, |f, &a| self.app(f, a))
    }

    /// The constant `name` at `levels`, applied to `arguments`.
    pub fn const_app(&self, name: Name, levels: &[Level<'a>], arguments: &[Expr<'a>]) -> Expr<'a> {
        self.apps(self.constant(name, levels), arguments)
    }

    pub fn lambda(&self, binder: Binder<'a>) -> Expr<'a> {
        self.intern(
            ExprKind::Lambda(binder),
            |kind| matches!(kind, ExprKind::Lambda(b) if same_binder(b, binder)),
        )
    }

    pub fn pi(&self, binder: Binder<'a>) -> Expr<'a> {
        self.intern(ExprKind::Pi(binder), |kind| matches!(kind, ExprKind::Pi(b) if same_binder(b, binder)))
    }

    #[inline]
    pub(crate) fn node(&self, kind: ExprKind<'a>) -> Expr<'a> {
        match kind {
            ExprKind::App(function, argument) => self.app(function, argument),
            ExprKind::Var(index) => self.var(index),
            ExprKind::Sort(level) => self.sort(level),
            ExprKind::Const(name, levels) => self.constant(name, levels),
            ExprKind::Lambda(binder) => self.lambda(binder),
            ExprKind::Pi(binder) => self.pi(binder),
            ExprKind::Local(local) => self.local(local),
            ExprKind::Meta(meta) => self.meta(meta),
            ExprKind::Marked(mark, inner) => self.marked(mark, inner),
        }
    }

    /// A `Π` if `like` is one, and a `λ` otherwise.
    pub fn binding_like(&self, like: Expr<'a>, binder: Binder<'a>) -> Expr<'a> {
        if like.as_pi().is_some() { self.pi(binder) } else { self.lambda(binder) }
    }

    /// `domain → range`, where `range` has no loose variables.
    pub fn arrow(&self, domain: Expr<'a>, range: Expr<'a>) -> Expr<'a> {
        self.pi(Binder { name: name!("a"), domain, body: range, info: BinderInfo::Explicit })
    }

    /// A free variable with a given number, as when the type or name of one changes.
    pub fn local(&self, local: Local<'a>) -> Expr<'a> {
        self.intern(ExprKind::Local(local), |kind| matches!(kind, ExprKind::Local(l) if same_local(l, local)))
    }

    pub fn fresh_local(&self, name: Name, ty: Expr<'a>, info: BinderInfo) -> Expr<'a> {
        let id = self.next_local.get();
        self.next_local.set(id.checked_add(1).expect("memory runs out before variable numbers do"));
        self.local(Local { id, name, ty, info })
    }

    pub fn explicit_local(&self, name: Name, ty: Expr<'a>) -> Expr<'a> {
        self.fresh_local(name, ty, BinderInfo::Explicit)
    }

    /// The number that the next fresh free variable will get.
    pub fn next_local_id(&self) -> u32 {
        self.next_local.get()
    }

    pub fn meta(&self, meta: Meta<'a>) -> Expr<'a> {
        self.intern(
            ExprKind::Meta(meta),
            |kind| matches!(kind, ExprKind::Meta(m) if m.id == meta.id && m.ty.same(meta.ty)),
        )
    }

    pub fn marked(&self, mark: Mark, inner: Expr<'a>) -> Expr<'a> {
        self.intern(
            ExprKind::Marked(mark, inner),
            |kind| matches!(kind, ExprKind::Marked(m, e) if m == mark && e.same(inner)),
        )
    }
}

#[inline]
fn same_binder(a: Binder<'_>, b: Binder<'_>) -> bool {
    a.body.same(b.body) && a.domain.same(b.domain) && a.name == b.name && a.info == b.info
}

#[inline]
fn same_local(a: Local<'_>, b: Local<'_>) -> bool {
    a.id == b.id && a.ty.same(b.ty) && a.name == b.name && a.info == b.info
}
