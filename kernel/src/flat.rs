//! Terms as arrays of nodes: the way into the frozen tier, and the form in which they are stored.
//!
//! Equal subterms get one index, so the array depends on the term alone and not on how it was shared.

use std::fmt;
use std::sync::OnceLock;

use rustc_hash::FxHashMap;
use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::expr::Node;
use crate::fingerprint::{Digester, Fingerprint};
use crate::level::LevelNode;
use crate::{
    Binder, BinderInfo, ByAddress, Expr, ExprKind, Level, LevelKind, LevelMetaId, Local, MAX_LEVEL_SIZE,
    Mark, Meta, MetaId, Name, frozen,
};

/// Copies `e` out of its arena into memory that lives, and can be read by every thread, until exit.
pub fn freeze(e: Expr<'_>) -> Expr<'static> {
    FlatTerm::of(e).thaw()
}

/// A value or a proof. Most are never unfolded, so it stays in its compact form until one is.
#[derive(Serialize)]
#[serde(transparent)]
pub struct Packed {
    flat: FlatTerm,
    #[serde(skip)]
    fingerprint: Fingerprint,
    #[serde(skip)]
    term: OnceLock<Expr<'static>>,
}

impl Packed {
    pub(crate) fn new(e: Expr<'_>) -> Packed {
        Packed::of(FlatTerm::of(e))
    }

    fn of(flat: FlatTerm) -> Packed {
        Packed { fingerprint: flat.fingerprint(), flat, term: OnceLock::new() }
    }

    pub(crate) fn fingerprint(&self) -> Fingerprint {
        self.fingerprint
    }

    #[inline]
    pub fn term(&self) -> Expr<'static> {
        *self.term.get_or_init(|| self.flat.thaw())
    }
}

impl<'de> Deserialize<'de> for Packed {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Packed, D::Error> {
        well_formed(deserializer).map(Packed::of)
    }
}

impl fmt::Debug for Packed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.term().fmt(f)
    }
}

/// Each entry refers to earlier ones by index, and the last node is the term.
#[derive(Default, Serialize, Deserialize)]
struct FlatTerm {
    names: Vec<Name>,
    levels: Vec<FlatLevel>,
    level_lists: Vec<Vec<u32>>,
    nodes: Vec<FlatNode>,
}

#[derive(Serialize, Deserialize)]
enum FlatLevel {
    Zero,
    Succ(u32),
    Max(u32, u32),
    IMax(u32, u32),
    Param(u32),
    Global(u32),
    Meta(u32),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
enum FlatNode {
    App(u32, u32),
    Var(u32),
    Sort(u32),
    Const(u32, u32),
    Lambda(u32, BinderInfo, u32, u32),
    Pi(u32, BinderInfo, u32, u32),
    Local(u32, BinderInfo, u32, u32),
    Meta(u32, u32),
    Marked(Mark, u32),
}

#[derive(Default)]
struct Flattener<'a> {
    term: FlatTerm,
    names: FxHashMap<Name, u32>,
    levels: FxHashMap<Level<'a>, u32>,
    level_lists: FxHashMap<&'a [Level<'a>], u32>,
    nodes: FxHashMap<FlatNode, u32>,
    visited: FxHashMap<ByAddress<'a>, u32>,
}

fn push<T>(items: &mut Vec<T>, item: T) -> u32 {
    items.push(item);
    (items.len() - 1) as u32
}

impl<'a> Flattener<'a> {
    fn name(&mut self, name: Name) -> u32 {
        *self.names.entry(name).or_insert_with(|| push(&mut self.term.names, name))
    }

    fn level(&mut self, level: Level<'a>) -> u32 {
        if let Some(&index) = self.levels.get(&level) {
            return index;
        }
        let flat = match level.kind() {
            LevelKind::Zero => FlatLevel::Zero,
            LevelKind::Succ(a) => FlatLevel::Succ(self.level(a)),
            LevelKind::Max(a, b) => FlatLevel::Max(self.level(a), self.level(b)),
            LevelKind::IMax(a, b) => FlatLevel::IMax(self.level(a), self.level(b)),
            LevelKind::Param(name) => FlatLevel::Param(self.name(name)),
            LevelKind::Global(name) => FlatLevel::Global(self.name(name)),
            LevelKind::Meta(id) => FlatLevel::Meta(id.0),
        };
        let index = push(&mut self.term.levels, flat);
        self.levels.insert(level, index);
        index
    }

    fn level_list(&mut self, levels: &'a [Level<'a>]) -> u32 {
        if let Some(&index) = self.level_lists.get(levels) {
            return index;
        }
        let flat = levels.iter().map(|&level| self.level(level)).collect();
        *self.level_lists.entry(levels).or_insert(push(&mut self.term.level_lists, flat))
    }

    fn expr(&mut self, e: Expr<'a>) -> u32 {
        if let Some(&index) = self.visited.get(&ByAddress(e)) {
            return index;
        }
        let flat = match e.kind() {
            ExprKind::App(f, a) => FlatNode::App(self.expr(f), self.expr(a)),
            ExprKind::Var(index) => FlatNode::Var(index),
            ExprKind::Sort(level) => FlatNode::Sort(self.level(level)),
            ExprKind::Const(name, us) => FlatNode::Const(self.name(name), self.level_list(us)),
            ExprKind::Lambda(b) => {
                FlatNode::Lambda(self.name(b.name), b.info, self.expr(b.domain), self.expr(b.body))
            }
            ExprKind::Pi(b) => {
                FlatNode::Pi(self.name(b.name), b.info, self.expr(b.domain), self.expr(b.body))
            }
            ExprKind::Local(l) => FlatNode::Local(self.name(l.name), l.info, self.expr(l.ty), l.id),
            ExprKind::Meta(meta) => FlatNode::Meta(meta.id.0, self.expr(meta.ty)),
            ExprKind::Marked(mark, inner) => FlatNode::Marked(mark, self.expr(inner)),
        };
        let index = *self.nodes.entry(flat).or_insert_with_key(|flat| push(&mut self.term.nodes, *flat));
        self.visited.insert(ByAddress(e), index);
        index
    }
}

impl FlatTerm {
    fn of(e: Expr<'_>) -> FlatTerm {
        let mut flattener = Flattener::default();
        let capacity = usize::from(e.size()).min(1024);
        flattener.nodes.reserve(capacity);
        flattener.visited.reserve(capacity);
        flattener.expr(e);
        flattener.term.nodes.shrink_to_fit();
        flattener.term
    }

    fn fingerprint(&self) -> Fingerprint {
        let digester = &mut Digester::with_capacity(256 + 24 * self.names.len() + 12 * self.nodes.len());
        digester.names(&self.names).counts([self.levels.len(), self.level_lists.len()]);
        for level in &self.levels {
            match *level {
                FlatLevel::Zero => digester.words(0, []),
                FlatLevel::Succ(a) => digester.words(1, [a]),
                FlatLevel::Max(a, b) => digester.words(2, [a, b]),
                FlatLevel::IMax(a, b) => digester.words(3, [a, b]),
                FlatLevel::Param(name) => digester.words(4, [name]),
                FlatLevel::Global(name) => digester.words(5, [name]),
                FlatLevel::Meta(id) => digester.words(6, [id]),
            };
        }
        for list in &self.level_lists {
            list.iter().fold(&mut *digester, |digester, &level| digester.words(1, [level])).words(0, []);
        }
        for node in &self.nodes {
            match *node {
                FlatNode::App(f, a) => digester.words(0, [f, a]),
                FlatNode::Var(index) => digester.words(1, [index]),
                FlatNode::Sort(level) => digester.words(2, [level]),
                FlatNode::Const(name, list) => digester.words(3, [name, list]),
                FlatNode::Lambda(name, info, a, b) => digester.words(4, [name, info as u32, a, b]),
                FlatNode::Pi(name, info, a, b) => digester.words(5, [name, info as u32, a, b]),
                // The kernel accepts no term with one of these, so they need not be told apart.
                FlatNode::Local(..) | FlatNode::Meta(..) | FlatNode::Marked(..) => digester.words(6, []),
            };
        }
        digester.finish()
    }

    /// Whether every index points backwards and no level is oversized, which only damaged input fails to do.
    fn is_well_formed(&self) -> bool {
        let [names, levels, lists] =
            [self.names.len(), self.levels.len(), self.level_lists.len()].map(|count| count as u32);
        let mut sizes: Vec<u32> = Vec::with_capacity(self.levels.len());
        for level in &self.levels {
            let size_of = |part: u32| sizes.get(part as usize).copied();
            let size_of_parts = match *level {
                FlatLevel::Zero | FlatLevel::Meta(_) => Some(0),
                FlatLevel::Succ(a) => size_of(a),
                FlatLevel::Max(a, b) | FlatLevel::IMax(a, b) => {
                    size_of(a).zip(size_of(b)).map(|(a, b)| a + b)
                }
                FlatLevel::Param(name) | FlatLevel::Global(name) => (name < names).then_some(0),
            };
            let Some(size) = size_of_parts.filter(|&size| size < MAX_LEVEL_SIZE.into()) else { return false };
            sizes.push(size + 1);
        }
        let node_fits = |(own, node): (u32, &FlatNode)| match *node {
            FlatNode::Var(_) => true,
            FlatNode::App(f, a) => f < own && a < own,
            FlatNode::Sort(level) => level < levels,
            FlatNode::Const(name, list) => name < names && list < lists,
            FlatNode::Lambda(name, _, a, b) | FlatNode::Pi(name, _, a, b) => {
                name < names && a < own && b < own
            }
            FlatNode::Local(name, _, ty, _) => name < names && ty < own,
            FlatNode::Meta(_, inner) | FlatNode::Marked(_, inner) => inner < own,
        };
        self.level_lists.iter().flatten().all(|&level| level < levels)
            && (0..).zip(&self.nodes).all(node_fits)
            && !self.nodes.is_empty()
    }

    fn thaw_levels(&self) -> Vec<Level<'static>> {
        let mut levels = Vec::with_capacity(self.levels.len());
        for flat in &self.levels {
            let kind = match *flat {
                FlatLevel::Zero => LevelKind::Zero,
                FlatLevel::Succ(a) => LevelKind::Succ(at(&levels, a)),
                FlatLevel::Max(a, b) => LevelKind::Max(at(&levels, a), at(&levels, b)),
                FlatLevel::IMax(a, b) => LevelKind::IMax(at(&levels, a), at(&levels, b)),
                FlatLevel::Param(name) => LevelKind::Param(at(&self.names, name)),
                FlatLevel::Global(name) => LevelKind::Global(at(&self.names, name)),
                FlatLevel::Meta(id) => LevelKind::Meta(LevelMetaId(id)),
            };
            levels.push(Level(frozen::keep(LevelNode::new(kind))));
        }
        levels
    }

    fn thaw(&self) -> Expr<'static> {
        let levels = self.thaw_levels();
        let thaw_list = |list: &Vec<u32>| {
            &*frozen::keep_boxed::<[_]>(list.iter().map(|&level| at(&levels, level)).collect())
        };
        let lists: Vec<&'static [Level<'static>]> = self.level_lists.iter().map(thaw_list).collect();
        let mut exprs: Vec<Expr<'static>> = Vec::with_capacity(self.nodes.len());
        let storage = frozen::keep_boxed(Box::<[Node<'static>]>::new_uninit_slice(self.nodes.len()));
        for (flat, cell) in self.nodes.iter().zip(storage) {
            let binder = |name, info, domain, body| Binder {
                name: at(&self.names, name),
                info,
                domain: at(&exprs, domain),
                body: at(&exprs, body),
            };
            let kind = match *flat {
                FlatNode::App(f, a) => ExprKind::App(at(&exprs, f), at(&exprs, a)),
                FlatNode::Var(index) => ExprKind::Var(index),
                FlatNode::Sort(level) => ExprKind::Sort(at(&levels, level)),
                FlatNode::Const(name, list) => ExprKind::Const(at(&self.names, name), at(&lists, list)),
                FlatNode::Lambda(name, info, domain, body) => {
                    ExprKind::Lambda(binder(name, info, domain, body))
                }
                FlatNode::Pi(name, info, domain, body) => ExprKind::Pi(binder(name, info, domain, body)),
                FlatNode::Local(name, info, ty, id) => {
                    ExprKind::Local(Local { id, name: at(&self.names, name), ty: at(&exprs, ty), info })
                }
                FlatNode::Meta(id, ty) => ExprKind::Meta(Meta { id: MetaId(id), ty: at(&exprs, ty) }),
                FlatNode::Marked(mark, inner) => ExprKind::Marked(mark, at(&exprs, inner)),
            };
            exprs.push(Expr(cell.write(Node::new(kind))));
        }
        exprs[exprs.len() - 1]
    }
}

fn at<T: Copy>(items: &[T], index: u32) -> T {
    items[index as usize]
}

fn well_formed<'de, D: Deserializer<'de>>(deserializer: D) -> Result<FlatTerm, D::Error> {
    Some(FlatTerm::deserialize(deserializer)?)
        .filter(FlatTerm::is_well_formed)
        .ok_or_else(|| D::Error::custom("ill-formed term"))
}

impl Serialize for Expr<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        FlatTerm::of(*self).serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Expr<'static> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        well_formed(deserializer).map(|flat| flat.thaw())
    }
}
