//! Locally nameless terms, and what can be read from them without an arena.

use std::fmt;
use std::hash::{Hash, Hasher};

use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};
use smallvec::SmallVec;

use crate::node::{CARRIED_LEVEL_META, CARRIED_META, LEVEL_META, LEVEL_PARAM, MARK, META, Node, Summary};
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
pub type Args<'a> = SmallVec<[Expr<'a>; INLINE_ARGS]>;
const INLINE_ARGS: usize = 15;

impl BinderInfo {
    pub fn is_explicit(self) -> bool {
        matches!(self, BinderInfo::Explicit | BinderInfo::Recursive)
    }
}

macro_rules! flag_tests {
    ($($(#[$doc:meta])* $name:ident = $mask:expr;)*) => {$(
        $(#[$doc])*
        #[inline]
        pub fn $name(self) -> bool {
            self.summary().flags & ($mask) != 0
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

    #[inline(always)]
    pub fn kind(self) -> ExprKind<'a> {
        self.0.kind()
    }

    #[inline(always)]
    pub(crate) fn summary(self) -> &'a Summary {
        self.0.summary()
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
        self.summary().hash
    }

    /// Every loose de Bruijn index is below this.
    #[inline]
    pub fn bound(self) -> u32 {
        self.summary().bound
    }

    #[inline]
    pub fn has_loose_vars(self) -> bool {
        self.summary().bound > 0
    }

    #[inline]
    pub fn has_locals(self) -> bool {
        self.summary().local_bound > 0
    }

    /// False only if no free variable numbered `id` or higher occurs.
    #[inline]
    pub fn may_have_local_from(self, id: u32) -> bool {
        self.summary().local_bound > id
    }

    /// The number of nodes as a tree, saturating.
    #[inline]
    pub fn size(self) -> u16 {
        self.summary().size
    }

    /// Whether a traversal should remember its result here, because repeating it costs more.
    #[inline]
    pub fn is_large(self) -> bool {
        self.summary().size > 40
    }

    /// A guess at how many distinct large subterms a traversal meets, to spare its table from growing.
    #[inline]
    pub fn expected_large_parts(self) -> usize {
        if self.is_large() { usize::from(self.summary().size / 8).min(200) } else { 0 }
    }

    /// As [`Expr::is_large`], for the function of an application. A few of a long spine's prefixes are enough.
    #[inline]
    pub fn is_large_function(self) -> bool {
        self.is_large() && !matches!(*self.0, Node::App { num_args, .. } if num_args % 16 != 15)
    }

    /// The head of an application, or the term itself.
    #[inline]
    pub fn head(self) -> Expr<'a> {
        if let Node::App { head, .. } = *self.0 { head } else { self }
    }

    #[inline]
    pub fn num_args(self) -> usize {
        match *self.0 {
            Node::App { num_args: u16::MAX, .. } => {
                std::iter::successors(self.as_app(), |(function, _)| function.as_app()).count()
            }
            Node::App { num_args, .. } => num_args.into(),
            _ => 0,
        }
    }

    /// The head and the arguments.
    #[inline(always)]
    pub fn spine(mut self) -> (Expr<'a>, Args<'a>) {
        let count = self.num_args();
        let mut args = if count <= INLINE_ARGS {
            Args::from_buf_and_len([self; _], count)
        } else {
            vec![self; count].into()
        };
        for place in args.iter_mut().rev() {
            (self, *place) = self.as_app().unwrap_or((self, self));
        }
        (self, args)
    }

    #[inline]
    pub fn args(self) -> Args<'a> {
        self.spine().1
    }

    /// The argument at `position`, which counts from the first.
    #[inline]
    pub fn arg(self, position: usize) -> Option<Expr<'a>> {
        let later = self.num_args().checked_sub(position + 1)?;
        std::iter::successors(self.as_app(), |(function, _)| function.as_app()).nth(later).map(|(_, it)| it)
    }

    /// The pairs of arguments that are not the same node, from the last to the first. Both must have as many.
    #[inline]
    pub fn differing_args(mut self, mut other: Expr<'a>) -> SmallVec<[(Expr<'a>, Expr<'a>); 8]> {
        let mut pairs = SmallVec::new();
        while let (false, Some((f, a)), Some((g, b))) = (self.same(other), self.as_app(), other.as_app()) {
            if !a.same(b) {
                pairs.push((a, b));
            }
            (self, other) = (f, g);
        }
        pairs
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

    /// Whether all the arguments, if there are any, are free variables.
    #[inline]
    pub fn has_only_local_args(self) -> bool {
        !matches!(*self.0, Node::App { has_only_local_args: false, .. })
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
        if let Node::App { function, argument, .. } = *self.0 { Some((function, argument)) } else { None }
    }

    #[inline]
    pub fn as_const(self) -> Option<(Name, &'a [Level<'a>])> {
        if let ExprKind::Const(name, levels) = self.kind() { Some((name, levels)) } else { None }
    }

    #[inline]
    pub fn as_local(self) -> Option<Local<'a>> {
        if let ExprKind::Local(local) = self.kind() { Some(local) } else { None }
    }

    #[inline]
    pub fn is_local(self) -> bool {
        matches!(self.kind(), ExprKind::Local(_))
    }

    /// The free variable that the caller knows this term to be.
    #[inline]
    #[track_caller]
    pub fn local(self) -> Local<'a> {
        self.as_local().expect("a free variable")
    }

    #[inline]
    pub fn as_meta(self) -> Option<Meta<'a>> {
        if let ExprKind::Meta(meta) = self.kind() { Some(meta) } else { None }
    }

    #[inline]
    pub fn as_sort(self) -> Option<Level<'a>> {
        if let ExprKind::Sort(level) = self.kind() { Some(level) } else { None }
    }

    #[inline]
    pub fn as_pi(self) -> Option<Binder<'a>> {
        if let ExprKind::Pi(binder) = self.kind() { Some(binder) } else { None }
    }

    #[inline]
    pub fn as_lambda(self) -> Option<Binder<'a>> {
        if let ExprKind::Lambda(binder) = self.kind() { Some(binder) } else { None }
    }

    fn alpha_equivalent(self, other: Expr<'a>, assumed: &mut FxHashSet<(usize, usize)>) -> bool {
        use ExprKind::{App, Const, Lambda, Local, Marked, Meta, Pi, Sort, Var};
        if self.same(other) {
            return true;
        }
        if self.summary().hash != other.summary().hash {
            return false;
        }
        // A pair that was met before is equal: a difference would have ended the comparison.
        if self.is_large() && !assumed.insert((self.address(), other.address())) {
            return true;
        }
        match (self.kind(), other.kind()) {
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
            || (self.summary().hash == other.summary().hash
                && self.alpha_equivalent(*other, &mut FxHashSet::default()))
    }
}

impl Eq for Expr<'_> {}

impl Hash for Expr<'_> {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u32(self.summary().hash);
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
