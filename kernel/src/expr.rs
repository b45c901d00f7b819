//! Locally nameless terms, and what can be read from them without an arena.

use std::fmt;
use std::hash::{Hash, Hasher};

use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};
use smallvec::SmallVec;

use crate::{Level, Name};

/// A handle to a term: in a task's scratch [`Arena`](crate::Arena), or frozen if `'a` is `'static`.
///
/// `==` is alpha-equivalence, with free variables and metavariables compared by number.
#[derive(Clone, Copy)]
pub struct Expr<'a>(pub(crate) &'a Node<'a>);

#[derive(Clone, Copy)]
pub enum ExprKind<'a> {
    /// A bound variable, by de Bruijn index.
    Var(u32),
    Sort(Level<'a>),
    Const(Name, &'a [Level<'a>]),
    Local(Local<'a>),
    Meta(Meta<'a>),
    App(Expr<'a>, Expr<'a>),
    Lambda(Binder<'a>),
    Pi(Binder<'a>),
    /// A note that the elaborator keeps on a term. The kernel rejects it.
    Marked(Mark, Expr<'a>),
}

/// A free variable, which carries its type.
#[derive(Clone, Copy)]
pub struct Local<'a> {
    pub id: u32,
    pub name: Name,
    pub ty: Expr<'a>,
    pub info: BinderInfo,
}

/// A metavariable, which carries its type.
#[derive(Clone, Copy)]
pub struct Meta<'a> {
    pub id: MetaId,
    pub ty: Expr<'a>,
}

/// The metavariables of a task are numbered from zero, in the order in which they are made.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug, Default)]
pub struct MetaId(pub u32);

impl MetaId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// The parts of a `λ` or a `Π`. The body refers to the variable by its de Bruijn index.
#[derive(Clone, Copy)]
pub struct Binder<'a> {
    pub name: Name,
    pub domain: Expr<'a>,
    pub body: Expr<'a>,
    pub info: BinderInfo,
}

/// How an argument is supplied. It means nothing to the kernel.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug, Default, Serialize, Deserialize)]
pub enum BinderInfo {
    #[default]
    Explicit,
    Implicit,
    StrictImplicit,
    Instance,
    /// Explicit, and stands for the function that a set of equations is defining.
    Recursive,
}

/// A note that the elaborator puts on a term, and removes before the kernel sees it.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug, Serialize, Deserialize)]
pub enum Mark {
    /// A pattern that is forced by the others and not matched on.
    Inaccessible,
    /// `abstract … end`, by its number among those of the declaration.
    Abstract(u32),
    /// A trigger for e-matching.
    PatternHint,
    /// For printing: the body of the `λ` that a `have` applies to its proof.
    Have,
    /// For printing: `(λ name, body) value`, where the body has the value in place of the variable.
    Let,
}

/// The arguments of an application, in order.
pub type Args<'a> = SmallVec<[Expr<'a>; 12]>;

impl BinderInfo {
    pub fn is_explicit(self) -> bool {
        matches!(self, BinderInfo::Explicit | BinderInfo::Recursive)
    }
}

pub(crate) struct Node<'a> {
    pub(crate) hash: u32,
    /// The paper's `B`: every loose de Bruijn index is below it. It sticks at `u32::MAX`, so a term
    /// whose bound overflowed is never taken for closed.
    bound: u32,
    /// One more than the highest number of a free variable, or 0: the paper's free-variable bit,
    /// refined so that `abstract` can also skip terms that hold only older variables.
    local_bound: u32,
    size: u16,
    flags: u8,
    pub(crate) kind: ExprKind<'a>,
}

const META: u8 = 1;
const LEVEL_META: u8 = 2;
/// The two flags above, for what stands in the types of free variables and metavariables.
const CARRIED_META: u8 = META << 2;
const CARRIED_LEVEL_META: u8 = LEVEL_META << 2;
const LEVEL_PARAM: u8 = 16;
const MARK: u8 = 32;

#[inline]
pub(crate) fn mix(value: u64, tag: u64) -> u32 {
    let product = u128::from(value ^ 0x243f_6a88_85a3_08d3) * u128::from(0x9e37_79b9_7f4a_7c15 ^ (tag << 1));
    let folded = (product >> 64) as u64 ^ product as u64;
    (folded >> 32) as u32 ^ folded as u32
}

#[inline]
pub(crate) fn pair_hash(a: Expr<'_>, b: Expr<'_>, tag: u64) -> u32 {
    mix(u64::from(a.0.hash) << 32 | u64::from(b.0.hash), tag)
}

impl<'a> Node<'a> {
    #[inline(always)]
    pub(crate) fn new(kind: ExprKind<'a>) -> Node<'a> {
        let leaf = |hash, flags| Node { hash, bound: 0, local_bound: 0, size: 1, flags, kind };
        let pair = |tag, a: Expr<'a>, b: Expr<'a>, bound_of_b: u32| Node {
            hash: pair_hash(a, b, tag),
            bound: a.0.bound.max(bound_of_b),
            local_bound: a.0.local_bound.max(b.0.local_bound),
            size: a.0.size.saturating_add(b.0.size).saturating_add(1),
            flags: a.0.flags | b.0.flags,
            kind,
        };
        let under_binder = |body: Expr<'a>| match body.0.bound {
            u32::MAX => u32::MAX,
            bound => bound.saturating_sub(1),
        };
        let level_flags =
            |u: Level<'a>| u8::from(u.has_meta()) * LEVEL_META + u8::from(u.has_param()) * LEVEL_PARAM;
        let carried = |ty: Expr<'a>| {
            ty.0.flags & (CARRIED_META | CARRIED_LEVEL_META | LEVEL_PARAM)
                | (ty.0.flags & (META | LEVEL_META)) << 2
        };
        match kind {
            ExprKind::App(f, a) => pair(0, f, a, a.0.bound),
            ExprKind::Lambda(b) => pair(1, b.domain, b.body, under_binder(b.body)),
            ExprKind::Pi(b) => pair(2, b.domain, b.body, under_binder(b.body)),
            ExprKind::Var(index) => Node { bound: index.saturating_add(1), ..leaf(mix(index.into(), 3), 0) },
            ExprKind::Sort(level) => leaf(mix(level.0.hash.into(), 4), level_flags(level)),
            ExprKind::Const(name, levels) => {
                leaf(const_hash(name, levels), levels.iter().fold(0, |flags, &u| flags | level_flags(u)))
            }
            ExprKind::Local(local) => Node {
                local_bound: local.id.saturating_add(1),
                ..leaf(mix(local.id.into(), 6), carried(local.ty))
            },
            ExprKind::Meta(meta) => leaf(mix(meta.id.0.into(), 7), META | carried(meta.ty)),
            ExprKind::Marked(_, e) => Node { flags: e.0.flags | MARK, ..pair(8, e, e, 0) },
        }
    }
}

#[inline]
pub(crate) fn const_hash(name: Name, levels: &[Level<'_>]) -> u32 {
    let seed = mix(name.content_hash(), 5);
    levels.iter().fold(seed, |hash, level| mix(u64::from(hash) << 32 | u64::from(level.0.hash), 5))
}

macro_rules! flag_tests {
    ($($(#[$doc:meta])* $name:ident = $mask:expr;)*) => {$(
        $(#[$doc])*
        #[inline]
        pub fn $name(self) -> bool {
            self.0.flags & ($mask) != 0
        }
    )*};
}

impl<'a> Expr<'a> {
    flag_tests! {
        /// Whether a term or level metavariable occurs, also in the type of a free variable.
        has_any_meta = META | LEVEL_META | CARRIED_META | CARRIED_LEVEL_META;
        /// Whether a term metavariable occurs, also in the type of a free variable.
        has_expr_meta = META | CARRIED_META;
        /// Whether a level metavariable occurs, also in the type of a free variable or metavariable.
        has_level_meta = LEVEL_META | CARRIED_LEVEL_META;
        /// Whether a term metavariable occurs outside the types that leaves carry.
        has_direct_expr_meta = META;
        /// Whether a term or level metavariable occurs outside the types that leaves carry.
        has_direct_meta = META | LEVEL_META;
        has_level_param = LEVEL_PARAM;
        has_mark = MARK;
    }

    #[inline]
    pub fn kind(self) -> ExprKind<'a> {
        self.0.kind
    }

    /// Whether both are the same node. Unlike `==`, this tells binder names and kinds apart.
    #[inline]
    pub fn same(self, other: Expr<'_>) -> bool {
        self.address() == other.address()
    }

    #[inline]
    fn address(self) -> usize {
        std::ptr::from_ref(self.0).addr()
    }

    /// A hash of the structure, the same in every run.
    #[inline]
    pub fn structural_hash(self) -> u32 {
        self.0.hash
    }

    /// Every loose de Bruijn index is below this.
    #[inline]
    pub fn bound(self) -> u32 {
        self.0.bound
    }

    #[inline]
    pub fn has_loose_vars(self) -> bool {
        self.0.bound > 0
    }

    #[inline]
    pub fn has_locals(self) -> bool {
        self.0.local_bound > 0
    }

    /// False only if no free variable numbered `id` or higher occurs.
    #[inline]
    pub fn may_have_local_from(self, id: u32) -> bool {
        self.0.local_bound > id
    }

    /// The number of nodes as a tree, saturating.
    #[inline]
    pub fn size(self) -> u16 {
        self.0.size
    }

    /// Whether a traversal should remember its result here, because repeating it costs more.
    #[inline]
    pub fn is_large(self) -> bool {
        self.0.size > 40
    }

    /// A guess at how many distinct large subterms a traversal meets, to spare its table from growing.
    #[inline]
    pub(crate) fn expected_large_parts(self) -> usize {
        if self.is_large() { usize::from(self.0.size / 8).min(200) } else { 0 }
    }

    /// The head of an application, or the term itself.
    #[inline]
    pub fn head(mut self) -> Expr<'a> {
        while let ExprKind::App(f, _) = self.0.kind {
            self = f;
        }
        self
    }

    #[inline]
    pub fn num_args(mut self) -> usize {
        let mut count = 0;
        while let ExprKind::App(f, _) = self.0.kind {
            (self, count) = (f, count + 1);
        }
        count
    }

    /// The head and the arguments.
    #[inline]
    pub fn spine(mut self) -> (Expr<'a>, Args<'a>) {
        let mut args = Args::new();
        while let ExprKind::App(f, a) = self.0.kind {
            args.push(a);
            self = f;
        }
        args.reverse();
        (self, args)
    }

    #[inline]
    pub fn args(self) -> Args<'a> {
        self.spine().1
    }

    /// The name of the constant at the head.
    #[inline]
    pub fn head_name(self) -> Option<Name> {
        self.head().as_const().map(|(name, _)| name)
    }

    /// The arguments, if this is the constant `name` applied to exactly `N` of them.
    pub fn match_app<const N: usize>(self, name: Name) -> Option<[Expr<'a>; N]> {
        if self.head_name() == Some(name) { self.args().as_slice().try_into().ok() } else { None }
    }

    /// Whether the head is a metavariable.
    #[inline]
    pub fn is_flex(self) -> bool {
        self.has_direct_expr_meta() && self.head().as_meta().is_some()
    }

    /// The leading `Π`s, outermost first. Each has the variables of those before it loose.
    #[inline]
    pub fn pi_binders(self) -> impl Iterator<Item = Binder<'a>> + Clone {
        std::iter::successors(self.as_pi(), |pi| pi.body.as_pi())
    }

    /// As [`Expr::pi_binders`], for `λ`s.
    #[inline]
    pub fn lambda_binders(self) -> impl Iterator<Item = Binder<'a>> {
        std::iter::successors(self.as_lambda(), |lambda| lambda.body.as_lambda())
    }

    /// What follows the leading `λ`s, with its variables loose.
    pub fn lambda_body(self) -> Expr<'a> {
        self.lambda_binders().last().map_or(self, |lambda| lambda.body)
    }

    /// The number of leading `Π`s.
    pub fn arity(self) -> usize {
        self.pi_binders().count()
    }

    /// What follows the leading `Π`s, with its variables loose.
    pub fn conclusion(mut self) -> Expr<'a> {
        while let Some(pi) = self.as_pi() {
            self = pi.body;
        }
        self
    }

    #[inline]
    pub fn as_app(self) -> Option<(Expr<'a>, Expr<'a>)> {
        if let ExprKind::App(f, a) = self.0.kind { Some((f, a)) } else { None }
    }

    #[inline]
    pub fn as_const(self) -> Option<(Name, &'a [Level<'a>])> {
        if let ExprKind::Const(name, levels) = self.0.kind { Some((name, levels)) } else { None }
    }

    #[inline]
    pub fn as_local(self) -> Option<Local<'a>> {
        if let ExprKind::Local(local) = self.0.kind { Some(local) } else { None }
    }

    #[inline]
    pub fn is_local(self) -> bool {
        matches!(self.0.kind, ExprKind::Local(_))
    }

    /// The free variable that the caller knows this term to be.
    #[inline]
    #[track_caller]
    pub fn local(self) -> Local<'a> {
        self.as_local().expect("a free variable")
    }

    #[inline]
    pub fn as_meta(self) -> Option<Meta<'a>> {
        if let ExprKind::Meta(meta) = self.0.kind { Some(meta) } else { None }
    }

    #[inline]
    pub fn as_sort(self) -> Option<Level<'a>> {
        if let ExprKind::Sort(level) = self.0.kind { Some(level) } else { None }
    }

    #[inline]
    pub fn as_pi(self) -> Option<Binder<'a>> {
        if let ExprKind::Pi(binder) = self.0.kind { Some(binder) } else { None }
    }

    #[inline]
    pub fn as_lambda(self) -> Option<Binder<'a>> {
        if let ExprKind::Lambda(binder) = self.0.kind { Some(binder) } else { None }
    }

    fn alpha_equivalent(self, other: Expr<'a>, assumed: &mut FxHashSet<(usize, usize)>) -> bool {
        use ExprKind::{App, Const, Lambda, Local, Marked, Meta, Pi, Sort, Var};
        if self.same(other) {
            return true;
        }
        if self.0.hash != other.0.hash {
            return false;
        }
        // A pair that was met before is equal: a difference would have ended the comparison.
        if self.is_large() && !assumed.insert((self.address(), other.address())) {
            return true;
        }
        match (self.0.kind, other.0.kind) {
            (App(f, a), App(g, b)) => a.alpha_equivalent(b, assumed) && f.alpha_equivalent(g, assumed),
            (Lambda(a), Lambda(b)) | (Pi(a), Pi(b)) => {
                a.domain.alpha_equivalent(b.domain, assumed) && a.body.alpha_equivalent(b.body, assumed)
            }
            (Var(i), Var(j)) => i == j,
            (Sort(u), Sort(v)) => u == v,
            (Const(m, us), Const(n, vs)) => m == n && us == vs,
            (Local(a), Local(b)) => a.id == b.id,
            (Meta(a), Meta(b)) => a.id == b.id,
            (Marked(m, a), Marked(n, b)) => m == n && a.alpha_equivalent(b, assumed),
            _ => false,
        }
    }
}

impl PartialEq for Expr<'_> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.same(*other)
            || (self.0.hash == other.0.hash && self.alpha_equivalent(*other, &mut FxHashSet::default()))
    }
}

impl Eq for Expr<'_> {}

impl Hash for Expr<'_> {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u32(self.0.hash);
    }
}

/// A term as a cache key that is equal only to the same node.
#[derive(Clone, Copy)]
pub struct ByAddress<'a>(pub Expr<'a>);

impl PartialEq for ByAddress<'_> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.0.same(other.0)
    }
}

impl Eq for ByAddress<'_> {}

impl Hash for ByAddress<'_> {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_usize(self.0.address());
    }
}

/// The raw term. The alternate form, `{:#?}`, adds universe levels.
impl fmt::Debug for Expr<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.kind() {
            ExprKind::Var(index) => write!(f, "#{index}"),
            ExprKind::Sort(level) => write!(f, "Type.{{{level:?}}}"),
            ExprKind::Const(name, levels) => {
                write!(f, "{name}")?;
                if f.alternate() { levels.iter().try_for_each(|u| write!(f, ".{{{u:?}}}")) } else { Ok(()) }
            }
            ExprKind::Local(local) => write!(f, "{}", local.name),
            ExprKind::Meta(meta) => write!(f, "?m{}", meta.id.0),
            ExprKind::App(..) => {
                let (head, args) = self.spine();
                f.write_str("(")?;
                head.fmt(f)?;
                args.iter().try_for_each(|arg| f.write_str(" ").and_then(|()| arg.fmt(f)))?;
                f.write_str(")")
            }
            ExprKind::Lambda(binder) | ExprKind::Pi(binder) => {
                write!(f, "({} {} : ", if self.as_pi().is_some() { 'Π' } else { 'λ' }, binder.name)?;
                binder.domain.fmt(f)?;
                f.write_str(", ")?;
                binder.body.fmt(f)?;
                f.write_str(")")
            }
            ExprKind::Marked(mark, inner) => write!(f, "[{mark:?} {inner:?}]"),
        }
    }
}
