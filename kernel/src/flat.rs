//! Terms as arrays of nodes: the way into the frozen tier, and the form in which they are stored.
//!
//! Equal subterms get one index, so the array depends on the term alone and not on how it was shared.

use rustc_hash::FxHashMap;
use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::expr::Node;
use crate::level::LevelNode;
use crate::{Binder, BinderInfo, ByAddress, Expr, ExprKind, Level, LevelKind, Local, Mark, Meta, Name};

/// Copies `e` out of its arena into memory that lives, and can be read by every thread, until exit.
pub fn freeze(e: Expr<'_>) -> Expr<'static> {
    FlatTerm::of(e).thaw().expect("a flattened term points only backwards")
}

pub fn freeze_level(level: Level<'_>) -> Level<'static> {
    let mut flattener = Flattener::default();
    flattener.level(level);
    let levels = flattener.term.thaw_levels();
    levels.and_then(|levels| levels.last().copied()).expect("a flattened level points only backwards")
}

/// Each entry refers to earlier ones by index, and the last node is the term.
#[derive(Default, Serialize, Deserialize)]
struct FlatTerm {
    names: Vec<Name>,
    levels: Vec<FlatLevel>,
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

#[derive(Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
enum FlatNode {
    App(u32, u32),
    Var(u32),
    Sort(u32),
    Const(u32, Box<[u32]>),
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
            LevelKind::Meta(id) => FlatLevel::Meta(id),
        };
        let index = push(&mut self.term.levels, flat);
        self.levels.insert(level, index);
        index
    }

    fn expr(&mut self, e: Expr<'a>) -> u32 {
        if let Some(&index) = self.visited.get(&ByAddress(e)) {
            return index;
        }
        let flat = match e.kind() {
            ExprKind::App(f, a) => FlatNode::App(self.expr(f), self.expr(a)),
            ExprKind::Var(index) => FlatNode::Var(index),
            ExprKind::Sort(level) => FlatNode::Sort(self.level(level)),
            ExprKind::Const(name, us) => {
                FlatNode::Const(self.name(name), us.iter().map(|&u| self.level(u)).collect())
            }
            ExprKind::Lambda(b) => {
                FlatNode::Lambda(self.name(b.name), b.info, self.expr(b.domain), self.expr(b.body))
            }
            ExprKind::Pi(b) => {
                FlatNode::Pi(self.name(b.name), b.info, self.expr(b.domain), self.expr(b.body))
            }
            ExprKind::Local(l) => FlatNode::Local(self.name(l.name), l.info, self.expr(l.ty), l.id),
            ExprKind::Meta(meta) => FlatNode::Meta(meta.id, self.expr(meta.ty)),
            ExprKind::Marked(mark, inner) => FlatNode::Marked(mark, self.expr(inner)),
        };
        let index =
            *self.nodes.entry(flat).or_insert_with_key(|flat| push(&mut self.term.nodes, flat.clone()));
        self.visited.insert(ByAddress(e), index);
        index
    }
}

fn at<T: Copy>(items: &[T], index: u32) -> Option<T> {
    items.get(index as usize).copied()
}

impl FlatTerm {
    fn of(e: Expr<'_>) -> FlatTerm {
        let mut flattener = Flattener::default();
        flattener.expr(e);
        flattener.term
    }

    fn thaw_levels(&self) -> Option<Vec<Level<'static>>> {
        let mut levels = Vec::with_capacity(self.levels.len());
        for flat in &self.levels {
            let kind = match *flat {
                FlatLevel::Zero => LevelKind::Zero,
                FlatLevel::Succ(a) => LevelKind::Succ(at(&levels, a)?),
                FlatLevel::Max(a, b) => LevelKind::Max(at(&levels, a)?, at(&levels, b)?),
                FlatLevel::IMax(a, b) => LevelKind::IMax(at(&levels, a)?, at(&levels, b)?),
                FlatLevel::Param(name) => LevelKind::Param(at(&self.names, name)?),
                FlatLevel::Global(name) => LevelKind::Global(at(&self.names, name)?),
                FlatLevel::Meta(id) => LevelKind::Meta(id),
            };
            levels.push(Level(Box::leak(Box::new(LevelNode::new(kind)))));
        }
        Some(levels)
    }

    /// `None` if an index points forwards, which only damaged input does.
    fn thaw(&self) -> Option<Expr<'static>> {
        let levels = self.thaw_levels()?;
        let mut exprs: Vec<Expr<'static>> = Vec::with_capacity(self.nodes.len());
        let storage = Box::leak(Box::<[Node<'static>]>::new_uninit_slice(self.nodes.len()));
        for (flat, cell) in self.nodes.iter().zip(storage) {
            let binder = |name, info, domain, body| {
                Some(Binder {
                    name: at(&self.names, name)?,
                    info,
                    domain: at(&exprs, domain)?,
                    body: at(&exprs, body)?,
                })
            };
            let kind = match *flat {
                FlatNode::App(f, a) => ExprKind::App(at(&exprs, f)?, at(&exprs, a)?),
                FlatNode::Var(index) => ExprKind::Var(index),
                FlatNode::Sort(level) => ExprKind::Sort(at(&levels, level)?),
                FlatNode::Const(name, ref us) => {
                    let us: Option<Box<[Level<'static>]>> = us.iter().map(|&u| at(&levels, u)).collect();
                    ExprKind::Const(at(&self.names, name)?, Box::leak(us?))
                }
                FlatNode::Lambda(name, info, domain, body) => {
                    ExprKind::Lambda(binder(name, info, domain, body)?)
                }
                FlatNode::Pi(name, info, domain, body) => ExprKind::Pi(binder(name, info, domain, body)?),
                FlatNode::Local(name, info, ty, id) => {
                    ExprKind::Local(Local { id, name: at(&self.names, name)?, ty: at(&exprs, ty)?, info })
                }
                FlatNode::Meta(id, ty) => ExprKind::Meta(Meta { id, ty: at(&exprs, ty)? }),
                FlatNode::Marked(mark, inner) => ExprKind::Marked(mark, at(&exprs, inner)?),
            };
            exprs.push(Expr(cell.write(Node::new(kind))));
        }
        exprs.pop()
    }
}

impl Serialize for Expr<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        FlatTerm::of(*self).serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Expr<'static> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        FlatTerm::deserialize(deserializer)?.thaw().ok_or_else(|| D::Error::custom("ill-formed term"))
    }
}
