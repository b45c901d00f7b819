//! Universe levels: construction, normal forms and comparison.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};

use smallvec::SmallVec;

use crate::node::mix;
use crate::{Arena, Name};

/// A handle to a universe level. `==` is structural.
#[derive(Clone, Copy)]
pub struct Level<'a>(pub(crate) &'a LevelNode<'a>);

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum LevelKind<'a> {
    Zero,
    Succ(Level<'a>),
    Max(Level<'a>, Level<'a>),
    IMax(Level<'a>, Level<'a>),
    Param(Name),
    /// Declared by a top-level `universe` command.
    Global(Name),
    Meta(LevelMetaId),
}

/// Numbered as a [`MetaId`](crate::MetaId) is, in a row of their own.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug, Default)]
pub struct LevelMetaId(pub u32);

impl LevelMetaId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

pub(crate) struct LevelNode<'a> {
    pub(crate) hash: u32,
    /// The number of nodes as a tree, saturating.
    pub(crate) size: u16,
    has_param: bool,
    has_meta: bool,
    pub(crate) kind: LevelKind<'a>,
}

impl<'a> LevelNode<'a> {
    pub(crate) fn new(kind: LevelKind<'a>) -> LevelNode<'a> {
        let pair = |tag: u64, a: Level<'_>, b: Level<'_>| {
            let hash = mix(u64::from(a.0.hash) << 32 | u64::from(b.0.hash), tag);
            (hash, a.has_param() || b.has_param(), a.has_meta() || b.has_meta())
        };
        let (hash, has_param, has_meta) = match kind {
            LevelKind::Zero => (ZERO.hash, false, false),
            LevelKind::Succ(a) => pair(1, a, Level::ZERO),
            LevelKind::Max(a, b) => pair(2, a, b),
            LevelKind::IMax(a, b) => pair(3, a, b),
            LevelKind::Param(name) => (mix(name.content_hash(), 4), true, false),
            LevelKind::Global(name) => (mix(name.content_hash(), 5), false, false),
            LevelKind::Meta(id) => (mix(u64::from(id.0), 6), false, true),
        };
        let size_of_parts = match kind {
            LevelKind::Succ(a) => a.0.size,
            LevelKind::Max(a, b) | LevelKind::IMax(a, b) => a.0.size.saturating_add(b.0.size),
            _ => 0,
        };
        LevelNode { hash, size: size_of_parts.saturating_add(1), has_param, has_meta, kind }
    }
}

static ZERO: LevelNode<'static> =
    LevelNode { hash: 7, size: 1, has_param: false, has_meta: false, kind: LevelKind::Zero };

impl<'a> Level<'a> {
    pub const ZERO: Level<'static> = Level(&ZERO);

    #[inline]
    pub fn kind(self) -> LevelKind<'a> {
        self.0.kind
    }

    #[inline]
    pub fn has_param(self) -> bool {
        self.0.has_param
    }

    #[inline]
    pub fn has_meta(self) -> bool {
        self.0.has_meta
    }

    pub fn is_zero(self) -> bool {
        matches!(self.kind(), LevelKind::Zero)
    }

    /// Splits `u + k` into `u` and `k`.
    pub fn split_offset(mut self) -> (Level<'a>, u32) {
        let mut offset = 0;
        while let LevelKind::Succ(inner) = self.kind() {
            (self, offset) = (inner, offset + 1);
        }
        (self, offset)
    }

    pub fn as_numeral(self) -> Option<u32> {
        let (base, offset) = self.split_offset();
        base.is_zero().then_some(offset)
    }

    /// Whether the level is positive under every assignment of its parameters.
    pub fn is_never_zero(self) -> bool {
        match self.kind() {
            LevelKind::Succ(_) => true,
            LevelKind::Max(a, b) => a.is_never_zero() || b.is_never_zero(),
            LevelKind::IMax(_, b) => b.is_never_zero(),
            _ => false,
        }
    }

    /// Visits the parameters, globals and metavariables, from left to right.
    pub fn for_each_atom(self, visit: &mut impl FnMut(Level<'a>)) {
        match self.kind() {
            LevelKind::Zero => {}
            LevelKind::Succ(a) => a.for_each_atom(visit),
            LevelKind::Max(a, b) | LevelKind::IMax(a, b) => {
                a.for_each_atom(visit);
                b.for_each_atom(visit);
            }
            _ => visit(self),
        }
    }

    pub fn contains_atom(self, atom: Level<'a>) -> bool {
        let mut found = false;
        self.for_each_atom(&mut |other| found |= other == atom);
        found
    }

    /// The operands of a nest of `max`.
    pub fn max_operands(self) -> SmallVec<[Level<'a>; 8]> {
        let LevelKind::Max(a, b) = self.kind() else { return smallvec::smallvec![self] };
        let mut operands = a.max_operands();
        operands.extend(b.max_operands());
        operands
    }

    /// The order of operands in a normal form: numerals first, and `u + 1` right after `u`.
    fn normal_order(self, other: Level<'a>) -> Ordering {
        use LevelKind::{Global, IMax, Max, Meta, Param, Succ, Zero};
        let rank = |level: Level<'a>| match level.kind() {
            Zero | Succ(_) => 0,
            Max(..) => 1,
            IMax(..) => 2,
            Param(_) => 3,
            Global(_) => 4,
            Meta(_) => 5,
        };
        let ((a, j), (b, k)) = (self.split_offset(), other.split_offset());
        let bases = match (a.kind(), b.kind()) {
            (Param(m), Param(n)) | (Global(m), Global(n)) => m.cmp(&n),
            (Meta(m), Meta(n)) => m.cmp(&n),
            (Max(a1, a2), Max(b1, b2)) | (IMax(a1, a2), IMax(b1, b2)) => {
                a1.normal_order(b1).then_with(|| a2.normal_order(b2))
            }
            _ => rank(a).cmp(&rank(b)),
        };
        bases.then(j.cmp(&k))
    }
}

impl<'a> Arena<'a> {
    pub fn level_succ(&self, level: Level<'a>) -> Level<'a> {
        self.level(LevelKind::Succ(level))
    }

    pub fn level_add(&self, level: Level<'a>, offset: u32) -> Level<'a> {
        (0..offset).fold(level, |level, _| self.level_succ(level))
    }

    pub fn level_param(&self, name: Name) -> Level<'a> {
        self.level(LevelKind::Param(name))
    }

    pub fn level_params(&self, names: &[Name]) -> Vec<Level<'a>> {
        names.iter().map(|&name| self.level_param(name)).collect()
    }

    /// `max a b`, with the cases that need no search simplified.
    pub fn level_max(&self, a: Level<'a>, b: Level<'a>) -> Level<'a> {
        let absorbs =
            |big: Level<'a>, small| matches!(big.kind(), LevelKind::Max(x, y) if x == small || y == small);
        let ((base_a, offset_a), (base_b, offset_b)) = (a.split_offset(), b.split_offset());
        if base_a == base_b {
            if offset_a > offset_b { a } else { b }
        } else if a.is_zero() || absorbs(b, a) {
            b
        } else if b.is_zero() || absorbs(a, b) {
            a
        } else {
            self.level(LevelKind::Max(a, b))
        }
    }

    /// `imax a b`, which is zero when `b` is, and `max a b` otherwise.
    pub fn level_imax(&self, a: Level<'a>, b: Level<'a>) -> Level<'a> {
        if b.is_never_zero() {
            self.level_max(a, b)
        } else if b.is_zero() || a.is_zero() || a == b {
            b
        } else {
            self.level(LevelKind::IMax(a, b))
        }
    }

    /// Rebuilds `level` with each parameter, global and metavariable mapped.
    #[inline]
    pub fn map_level_atoms(
        &self,
        level: Level<'a>,
        map: &mut impl FnMut(Level<'a>) -> Level<'a>,
    ) -> Level<'a> {
        match level.kind() {
            LevelKind::Param(_) | LevelKind::Global(_) | LevelKind::Meta(_) => map(level),
            _ => self.map_level_parts(level, map),
        }
    }

    fn map_level_parts(&self, level: Level<'a>, map: &mut impl FnMut(Level<'a>) -> Level<'a>) -> Level<'a> {
        match level.kind() {
            LevelKind::Succ(a) => {
                let mapped = self.map_level_atoms(a, map);
                if mapped == a { level } else { self.level_succ(mapped) }
            }
            LevelKind::Max(a, b) | LevelKind::IMax(a, b) => {
                let (x, y) = (self.map_level_atoms(a, map), self.map_level_atoms(b, map));
                match level.kind() {
                    _ if x == a && y == b => level,
                    LevelKind::Max(..) => self.level_max(x, y),
                    _ => self.level_imax(x, y),
                }
            }
            _ => level,
        }
    }

    #[inline]
    pub fn instantiate_level(&self, level: Level<'a>, params: &[Name], values: &[Level<'a>]) -> Level<'a> {
        if !level.has_param() {
            return level;
        }
        self.map_level_atoms(level, &mut |atom| match atom.kind() {
            LevelKind::Param(name) => {
                params.iter().zip(values).find(|(p, _)| **p == name).map_or(atom, |(_, v)| *v)
            }
            _ => atom,
        })
    }

    /// A sorted maximum of offset atoms, none of which another subsumes.
    pub fn normalize_level(&self, level: Level<'a>) -> Level<'a> {
        if !matches!(level.split_offset().0.kind(), LevelKind::Max(..) | LevelKind::IMax(..)) {
            return level;
        }
        let mut operands = SmallVec::<[Level<'a>; 8]>::new();
        self.collect_normal_operands(level, 0, &mut operands);
        operands.sort_by(|a, b| b.normal_order(*a));
        operands.dedup_by_key(|operand| operand.split_offset().0);
        if let [others @ .., numeral] = operands.as_slice()
            && let Some(value) = numeral.as_numeral()
            && others.iter().any(|other| other.split_offset().1 >= value)
        {
            operands.pop();
        }
        operands.into_iter().reduce(|rest, operand| self.level_max(operand, rest)).unwrap_or(Level::ZERO)
    }

    fn collect_normal_operands(&self, level: Level<'a>, offset: u32, out: &mut SmallVec<[Level<'a>; 8]>) {
        let (base, own_offset) = level.split_offset();
        let offset = offset + own_offset;
        match base.kind() {
            LevelKind::Max(a, b) => {
                self.collect_normal_operands(a, offset, out);
                self.collect_normal_operands(b, offset, out);
            }
            LevelKind::IMax(a, b) => {
                let (a, b) = (self.normalize_level(a), self.normalize_level(b));
                let simplified = self.level_imax(a, b);
                if simplified.kind() == LevelKind::IMax(a, b) {
                    out.push(self.level_add(simplified, offset));
                } else {
                    self.collect_normal_operands(simplified, offset, out);
                }
            }
            _ if offset == own_offset => out.push(level),
            _ => out.push(self.level_add(base, offset)),
        }
    }

    /// Whether the levels have one normal form. Sound, and complete without `imax`.
    pub fn levels_equivalent(&self, a: Level<'a>, b: Level<'a>) -> bool {
        a == b || self.normalize_level(a) == self.normalize_level(b)
    }

    /// Whether `a ≥ b` under every assignment. Sound, and complete without `imax`.
    pub fn level_at_least(&self, a: Level<'a>, b: Level<'a>) -> bool {
        self.at_least(self.normalize_level(a), self.normalize_level(b))
    }

    fn at_least(&self, a: Level<'a>, b: Level<'a>) -> bool {
        let ((base_a, offset_a), (base_b, offset_b)) = (a.split_offset(), b.split_offset());
        if (base_a == base_b || base_b.is_zero()) && offset_a >= offset_b {
            return true;
        }
        let above = |x, offset| self.normalize_level(self.level_add(x, offset));
        let bounds_both = |x, y| self.at_least(a, above(x, offset_b)) && self.at_least(a, above(y, offset_b));
        match (base_a.kind(), base_b.kind()) {
            (_, LevelKind::Max(x, y)) => bounds_both(x, y),
            (LevelKind::Max(x, y), _)
                if self.at_least(above(x, offset_a), b) || self.at_least(above(y, offset_a), b) =>
            {
                true
            }
            (_, LevelKind::IMax(x, y)) => bounds_both(x, y),
            (LevelKind::IMax(_, y), _) => self.at_least(above(y, offset_a), b),
            _ => false,
        }
    }
}

impl PartialEq for Level<'_> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.0, other.0) || (self.0.hash == other.0.hash && self.0.kind == other.0.kind)
    }
}

impl Eq for Level<'_> {}

impl Hash for Level<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u32(self.0.hash);
    }
}

impl fmt::Debug for Level<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (base, offset) = self.split_offset();
        match base.kind() {
            LevelKind::Zero | LevelKind::Succ(_) => return write!(f, "{offset}"),
            LevelKind::Max(a, b) => write!(f, "(max {a:?} {b:?})")?,
            LevelKind::IMax(a, b) => write!(f, "(imax {a:?} {b:?})")?,
            LevelKind::Param(name) | LevelKind::Global(name) => write!(f, "{name}")?,
            LevelKind::Meta(LevelMetaId(id)) => write!(f, "?u{id}")?,
        }
        if offset > 0 { write!(f, "+{offset}") } else { Ok(()) }
    }
}
