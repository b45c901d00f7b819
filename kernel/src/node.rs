//! How a term lies in memory: its parts, and a summary of them that spares most traversals.

use crate::{Binder, BinderInfo, Expr, ExprKind, Level, Local, Mark, Meta, Name};

/// An [`ExprKind`] with its summary. The fixed layout puts the summary in one place, and keeps a node at 48 bytes.
#[repr(u8)]
pub(crate) enum Node<'a> {
    Var(Summary, u32),
    Sort(Summary, Level<'a>),
    Const(Summary, Name, &'a [Level<'a>]),
    Local(Summary, Local<'a>),
    Meta(Summary, Meta<'a>),
    /// It knows its whole spine's head and length, which sticks at the maximum.
    App {
        has_only_local_args: bool,
        num_args: u16,
        summary: Summary,
        function: Expr<'a>,
        argument: Expr<'a>,
        head: Expr<'a>,
    },
    Lambda(BinderInfo, Summary, Name, Expr<'a>, Expr<'a>),
    Pi(BinderInfo, Summary, Name, Expr<'a>, Expr<'a>),
    Marked(Summary, Mark, Expr<'a>),
}

#[derive(Clone, Copy)]
pub(crate) struct Summary {
    pub hash: u32,
    /// The paper's `B`: every loose de Bruijn index is below it. It sticks at `u32::MAX`, so a term
    /// whose bound overflowed is never taken for closed.
    pub bound: u32,
    /// One more than the highest number of a free variable, or 0: the paper's free-variable bit,
    /// refined so that `abstract` can also skip terms that hold only older variables.
    pub local_bound: u32,
    /// An arena numbers its nodes from 1, as it makes them. A frozen node has 0.
    pub serial: u32,
    pub size: u16,
    pub flags: u8,
}

pub(crate) const META: u8 = 1;
pub(crate) const LEVEL_META: u8 = 2;
/// The two flags above, for what stands in the types of free variables and metavariables.
pub(crate) const CARRIED_META: u8 = META << 2;
pub(crate) const CARRIED_LEVEL_META: u8 = LEVEL_META << 2;
pub(crate) const LEVEL_PARAM: u8 = 16;
pub(crate) const MARK: u8 = 32;

impl<'a> Node<'a> {
    #[inline(always)]
    pub fn new(kind: ExprKind<'a>, serial: u32) -> Node<'a> {
        let summary = Summary::of(kind, serial);
        match kind {
            ExprKind::Var(index) => Node::Var(summary, index),
            ExprKind::Sort(level) => Node::Sort(summary, level),
            ExprKind::Const(name, levels) => Node::Const(summary, name, levels),
            ExprKind::Local(local) => Node::Local(summary, local),
            ExprKind::Meta(meta) => Node::Meta(summary, meta),
            ExprKind::App(function, argument) => {
                let (head, num_args, so_far) = match *function.0 {
                    Node::App { head, num_args, has_only_local_args, .. } => {
                        (head, num_args.saturating_add(1), has_only_local_args)
                    }
                    _ => (function, 1, true),
                };
                Node::App {
                    has_only_local_args: so_far & argument.is_local(),
                    num_args,
                    summary,
                    function,
                    argument,
                    head,
                }
            }
            ExprKind::Lambda(it) => Node::Lambda(it.info, summary, it.name, it.domain, it.body),
            ExprKind::Pi(it) => Node::Pi(it.info, summary, it.name, it.domain, it.body),
            ExprKind::Marked(mark, inner) => Node::Marked(summary, mark, inner),
        }
    }

    #[inline(always)]
    pub fn kind(&self) -> ExprKind<'a> {
        match *self {
            Node::Var(_, index) => ExprKind::Var(index),
            Node::Sort(_, level) => ExprKind::Sort(level),
            Node::Const(_, name, levels) => ExprKind::Const(name, levels),
            Node::Local(_, local) => ExprKind::Local(local),
            Node::Meta(_, meta) => ExprKind::Meta(meta),
            Node::App { function, argument, .. } => ExprKind::App(function, argument),
            Node::Lambda(info, _, name, domain, body) => {
                ExprKind::Lambda(Binder { name, domain, body, info })
            }
            Node::Pi(info, _, name, domain, body) => ExprKind::Pi(Binder { name, domain, body, info }),
            Node::Marked(_, mark, inner) => ExprKind::Marked(mark, inner),
        }
    }

    #[inline(always)]
    pub fn summary(&self) -> &Summary {
        use Node::{App, Const, Lambda, Local, Marked, Meta, Pi, Sort, Var};
        let (Var(summary, ..)
        | Sort(summary, ..)
        | Const(summary, ..)
        | Local(summary, ..)
        | Meta(summary, ..)
        | App { summary, .. }
        | Lambda(_, summary, ..)
        | Pi(_, summary, ..)
        | Marked(summary, ..)) = self;
        summary
    }
}

impl Summary {
    #[inline(always)]
    fn of(kind: ExprKind<'_>, serial: u32) -> Summary {
        let leaf = Summary { hash: hash_of(kind), bound: 0, local_bound: 0, serial, size: 1, flags: 0 };
        let level_flags =
            |u: Level<'_>| u8::from(u.has_meta()) * LEVEL_META + u8::from(u.has_param()) * LEVEL_PARAM;
        let carried = |ty: &Summary| {
            ty.flags & (CARRIED_META | CARRIED_LEVEL_META | LEVEL_PARAM)
                | (ty.flags & (META | LEVEL_META)) << 2
        };
        match kind {
            ExprKind::App(f, a) => leaf.above(f.summary(), a.summary(), a.bound()),
            ExprKind::Lambda(Binder { domain, body, .. }) | ExprKind::Pi(Binder { domain, body, .. }) => {
                let outside =
                    if body.bound() == u32::MAX { u32::MAX } else { body.bound().saturating_sub(1) };
                leaf.above(domain.summary(), body.summary(), outside)
            }
            ExprKind::Var(index) => Summary { bound: index.saturating_add(1), ..leaf },
            ExprKind::Sort(level) => Summary { flags: level_flags(level), ..leaf },
            ExprKind::Const(_, levels) => {
                Summary { flags: levels.iter().fold(0, |flags, &u| flags | level_flags(u)), ..leaf }
            }
            ExprKind::Local(local) => Summary {
                local_bound: local.id.saturating_add(1),
                flags: carried(local.ty.summary()),
                ..leaf
            },
            ExprKind::Meta(meta) => Summary { flags: META | carried(meta.ty.summary()), ..leaf },
            ExprKind::Marked(_, e) => {
                Summary { flags: e.summary().flags | MARK, ..leaf.above(e.summary(), e.summary(), 0) }
            }
        }
    }

    #[inline(always)]
    fn above(self, a: &Summary, b: &Summary, bound_of_b: u32) -> Summary {
        Summary {
            bound: a.bound.max(bound_of_b),
            local_bound: a.local_bound.max(b.local_bound),
            size: a.size.saturating_add(b.size).saturating_add(1),
            flags: a.flags | b.flags,
            ..self
        }
    }
}

/// Terms that are equal by `==` have one hash.
#[inline(always)]
pub(crate) fn hash_of(kind: ExprKind<'_>) -> u32 {
    let pair = |a: u32, b: u32, tag| mix(u64::from(a) << 32 | u64::from(b), tag);
    let of_parts = |a: Expr<'_>, b: Expr<'_>, tag| pair(a.structural_hash(), b.structural_hash(), tag);
    match kind {
        ExprKind::App(f, a) => of_parts(f, a, 0),
        ExprKind::Lambda(binder) => of_parts(binder.domain, binder.body, 1),
        ExprKind::Pi(binder) => of_parts(binder.domain, binder.body, 2),
        ExprKind::Var(index) => mix(index.into(), 3),
        ExprKind::Sort(level) => mix(level.0.hash.into(), 4),
        ExprKind::Const(name, levels) => {
            levels.iter().fold(mix(name.content_hash(), 5), |hash, level| pair(hash, level.0.hash, 5))
        }
        ExprKind::Local(local) => mix(local.id.into(), 6),
        ExprKind::Meta(meta) => mix(meta.id.0.into(), 7),
        ExprKind::Marked(_, inner) => of_parts(inner, inner, 8),
    }
}

#[inline]
pub(crate) fn mix(value: u64, tag: u64) -> u32 {
    let product = u128::from(value ^ 0x243f_6a88_85a3_08d3) * u128::from(0x9e37_79b9_7f4a_7c15 ^ (tag << 1));
    let folded = (product >> 64) as u64 ^ product as u64;
    (folded >> 32) as u32 ^ folded as u32
}
