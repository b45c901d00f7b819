//! From a term to its bytes.

use hashbrown::HashTable;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{FlatTerm, tag};
use crate::interner::widen;
use crate::{Expr, ExprKind, Level, LevelKind, Mark, Name};

const USUAL_VARIABLE_SIZE: usize = 8;

/// Each map gives the place of what has been written.
struct Writer<'a> {
    code: Vec<u8>,
    names: Vec<Name>,
    name_places: FxHashMap<Name, u32>,
    levels: FxHashMap<Level<'a>, u32>,
    level_lists: FxHashMap<&'a [Level<'a>], u32>,
    /// By structural hash. Equal nodes at different addresses have one place.
    visited: HashTable<(u32, u32, Expr<'a>)>,
    /// By place.
    nodes: Vec<Shape>,
}

/// A node's tag, and its own numbers and the places of its children.
type Shape = (u8, [u32; 4]);

impl FlatTerm {
    pub(super) fn of(e: Expr<'_>) -> FlatTerm {
        FlatTerm::noting_constants(e, |_| {})
    }

    pub(super) fn noting_constants(e: Expr<'_>, mut note: impl FnMut(Name)) -> FlatTerm {
        let mut writer = Writer::new(e.size().into());
        writer.expr(e);
        let constants = writer.nodes.iter().filter(|(tag, _)| *tag == tag::CONST);
        constants.for_each(|(_, [name, ..])| note(writer.names[*name as usize]));
        writer.finish()
    }

    /// With the place of each term among the nodes.
    pub(super) fn of_all(terms: &[Expr<'_>]) -> (Vec<u32>, FlatTerm) {
        let mut writer = Writer::new(USUAL_VARIABLE_SIZE * terms.len());
        (terms.iter().map(|&term| writer.expr(term)).collect(), writer.finish())
    }
}

impl<'a> Writer<'a> {
    fn new(size: usize) -> Self {
        fn table<K, V>(capacity: usize) -> FxHashMap<K, V> {
            FxHashMap::with_capacity_and_hasher(capacity, FxBuildHasher)
        }
        let nodes = size.min(896);
        Writer {
            code: Vec::with_capacity(4 * nodes + 16),
            names: Vec::with_capacity(nodes.min(56)),
            name_places: table(nodes.min(56)),
            levels: table(nodes.min(14)),
            level_lists: table(nodes.min(14)),
            visited: HashTable::with_capacity(nodes),
            nodes: Vec::with_capacity(nodes),
        }
    }

    fn finish(self) -> FlatTerm {
        FlatTerm { names: self.names[..].into(), code: self.code[..].into(), num_nodes: self.nodes.len() }
    }

    /// Each number takes seven bits to a byte, the lowest first.
    #[inline(always)]
    fn entry(&mut self, tag: u8, numbers: impl IntoIterator<Item = u32>) {
        self.code.push(tag);
        for mut number in numbers {
            while number >= 0x80 {
                self.code.push(number as u8 | 0x80);
                number >>= 7;
            }
            self.code.push(number as u8);
        }
    }

    fn name(&mut self, name: Name) -> u32 {
        *self.name_places.entry(name).or_insert_with(|| {
            self.names.push(name);
            self.names.len() as u32 - 1
        })
    }

    fn level(&mut self, level: Level<'a>) -> u32 {
        if let Some(&place) = self.levels.get(&level) {
            return place;
        }
        let (tag, numbers) = match level.kind() {
            LevelKind::Zero => (tag::ZERO, [None; 2]),
            LevelKind::Succ(a) => (tag::SUCC, [Some(self.level(a)), None]),
            LevelKind::Max(a, b) => (tag::MAX, [a, b].map(|it| Some(self.level(it)))),
            LevelKind::IMax(a, b) => (tag::IMAX, [a, b].map(|it| Some(self.level(it)))),
            LevelKind::Param(name) => (tag::PARAM, [Some(self.name(name)), None]),
            LevelKind::Global(name) => (tag::GLOBAL, [Some(self.name(name)), None]),
            LevelKind::Meta(id) => (tag::LEVEL_META, [Some(id.0), None]),
        };
        self.entry(tag, numbers.into_iter().flatten());
        let place = self.levels.len() as u32;
        *self.levels.entry(level).or_insert(place)
    }

    fn level_list(&mut self, levels: &'a [Level<'a>]) -> u32 {
        if let Some(&place) = self.level_lists.get(levels) {
            return place;
        }
        let places: smallvec::SmallVec<[u32; 8]> = levels.iter().map(|&level| self.level(level)).collect();
        self.entry(tag::LEVEL_LIST, [places.len() as u32].into_iter().chain(places));
        let place = self.level_lists.len() as u32;
        *self.level_lists.entry(levels).or_insert(place)
    }

    fn expr(&mut self, e: Expr<'a>) -> u32 {
        let (hash, mut likely_twins) = (e.structural_hash(), smallvec::SmallVec::<[u32; 4]>::new());
        for &(_, place, other) in self.visited.iter_hash(widen(hash)).filter(|it| it.0 == hash) {
            if other.same(e) {
                return place;
            }
            if !likely_twins.contains(&place) {
                likely_twins.push(place);
            }
        }
        let twins = &likely_twins;
        let place = match e.kind() {
            ExprKind::App(f, a) => self.node(twins, tag::APP, [], [f, a]),
            ExprKind::Var(index) => self.node(twins, tag::VAR, [index], []),
            ExprKind::Sort(level) => {
                let level = self.level(level);
                self.node(twins, tag::SORT, [level], [])
            }
            ExprKind::Const(name, levels) => {
                let own = [self.name(name), self.level_list(levels)];
                self.node(twins, tag::CONST, own, [])
            }
            ExprKind::Lambda(binder) | ExprKind::Pi(binder) => {
                let own = [self.name(binder.name), binder.info as u32];
                self.node(
                    twins,
                    if e.as_pi().is_some() { tag::PI } else { tag::LAMBDA },
                    own,
                    [binder.domain, binder.body],
                )
            }
            ExprKind::Local(local) => {
                let own = [self.name(local.name), local.info as u32, local.id];
                self.node(twins, tag::LOCAL, own, [local.ty])
            }
            ExprKind::Meta(meta) => self.node(twins, tag::META, [meta.id.0], [meta.ty]),
            ExprKind::Marked(mark, inner) => self.node(twins, tag::MARKED, numbers_of(mark), [inner]),
        };
        self.visited.insert_unique(widen(hash), (hash, place, e), |it| widen(it.0));
        place
    }

    #[inline(always)]
    fn node<const OWN: usize, const CHILDREN: usize>(
        &mut self,
        likely_twins: &[u32],
        tag: u8,
        own: [u32; OWN],
        children: [Expr<'a>; CHILDREN],
    ) -> u32 {
        let mut key = [0; 4];
        key[..OWN].copy_from_slice(&own);
        for (number, child) in key[OWN..].iter_mut().zip(children) {
            *number = self.expr(child);
        }
        if let Some(&twin) = likely_twins.iter().find(|&&place| self.nodes[place as usize] == (tag, key)) {
            return twin;
        }
        let place = self.nodes.len() as u32;
        self.nodes.push((tag, key));
        self.entry(tag, own.into_iter().chain(key[OWN..OWN + CHILDREN].iter().map(|child| place - child)));
        place
    }
}

fn numbers_of(mark: Mark) -> [u32; 2] {
    match mark {
        Mark::Inaccessible => [0, 0],
        Mark::Abstract(number) => [1, number],
        Mark::PatternHint => [2, 0],
        Mark::Have => [3, 0],
        Mark::Let => [4, 0],
    }
}
