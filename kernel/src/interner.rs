//! Hash-consing, mostly without hashing.
//!
//! Most nodes have one parent of which they are the youngest child. So each node has a place for its first such
//! parent, and only the further ones go into a table. Nodes that are made together have neighbouring places.

use bumpalo::Bump;
use hashbrown::HashTable;
use hashbrown::hash_table::Entry;

use crate::node::{Node, hash_of};
use crate::{Expr, ExprKind};

/// Most tasks make fewer, so that their tables never grow.
const USUAL_NODES: usize = 4096;
const USUAL_HASHED_NODES: usize = 1500;

#[derive(Default)]
pub(crate) struct Interner<'a> {
    /// By serial number. The place of 0, which frozen nodes have, is never used.
    first_parents: Vec<Option<Expr<'a>>>,
    /// Each with its hash, so that growing the table does not touch the terms.
    others: HashTable<(u32, Expr<'a>)>,
}

impl<'a> Interner<'a> {
    pub fn new() -> Interner<'a> {
        let mut first_parents = Vec::with_capacity(USUAL_NODES);
        first_parents.push(None);
        Interner { first_parents, others: HashTable::with_capacity(USUAL_HASHED_NODES) }
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.first_parents.len().saturating_sub(1)
    }

    /// The one node that is `kind` with these very children, which `is_it` recognizes. `kept` gives `kind` as it may be kept in a new one.
    #[inline(always)]
    pub fn intern(
        &mut self,
        bump: &'a Bump,
        kind: ExprKind<'_>,
        is_it: impl Fn(ExprKind<'a>) -> bool,
        kept: impl FnOnce() -> ExprKind<'a>,
    ) -> Expr<'a> {
        let youngest = youngest_child(kind) as usize;
        let first_parent = self.first_parents[youngest];
        if let Some(parent) = first_parent.filter(|parent| is_it(parent.kind())) {
            return parent;
        }
        let hash = hash_of(kind);
        let vacancy = match first_parent {
            None if youngest != 0 => None,
            _ => match self.others.entry(
                widen(hash),
                |&(other, e)| other == hash && is_it(e.kind()),
                |&(hash, _)| widen(hash),
            ) {
                Entry::Occupied(entry) => return entry.get().1,
                Entry::Vacant(entry) => Some(entry),
            },
        };
        let serial = u32::try_from(self.first_parents.len()).unwrap_or(0);
        let node = Expr(bump.alloc(Node::new(kept(), serial)));
        match vacancy {
            Some(entry) => _ = entry.insert((hash, node)),
            None => self.first_parents[youngest] = Some(node),
        }
        self.first_parents.push(None);
        node
    }
}

/// Spreads a hash over the 64 bits that a table draws on.
#[inline]
pub(crate) fn widen(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

#[inline(always)]
fn youngest_child(kind: ExprKind<'_>) -> u32 {
    let serial = |child: Expr<'_>| child.summary().serial;
    match kind {
        ExprKind::App(function, argument) => serial(function).max(serial(argument)),
        ExprKind::Lambda(binder) | ExprKind::Pi(binder) => serial(binder.domain).max(serial(binder.body)),
        ExprKind::Local(local) => serial(local.ty),
        ExprKind::Meta(meta) => serial(meta.ty),
        ExprKind::Marked(_, inner) => serial(inner),
        ExprKind::Var(_) | ExprKind::Sort(_) | ExprKind::Const(..) => 0,
    }
}
