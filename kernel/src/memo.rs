//! What a traversal has made of the subterms that it met. Implicit arguments repeat, so it meets most of them again.

use std::cell::Cell;

use bumpalo::Bump;

use crate::{Arena, ByAddress, Cache, Expr};

/// Up to this size a forgotten subterm is simply done again. Above it, that could take exponential time.
const MAX_FORGOTTEN_SIZE: u16 = 250;
/// Most traversals make fewer results. Doing some of so few again costs less than a table would.
const MAX_FORGOTTEN_RESULTS: usize = 200;

/// The results of one traversal, by subterm and the number of binders above it.
pub struct Memo<'m, 'a> {
    recent: &'m Recent<'a>,
    traversal: u64,
    num_results: usize,
    large: Cache<(ByAddress<'a>, u32), Expr<'a>>,
}

/// The latest result for each hash. All the traversals in an arena share it, so starting one costs nothing.
pub(crate) struct Recent<'a> {
    entries: &'a Table<Entry<'a>, 512>,
    traversals: Cell<u64>,
}

#[derive(Clone, Copy)]
struct Entry<'a> {
    subterm: Expr<'a>,
    traversal: u64,
    depth: u32,
    result: Expr<'a>,
}

/// The latest value with each hash.
pub(crate) type Table<T, const N: usize> = [Cell<Option<T>>; N];

/// It is filled where it lies. As part of a larger value it would be built on the stack and copied.
pub(crate) fn empty_table<T, const N: usize>(bump: &Bump) -> &Table<T, N> {
    let places = &*bump.alloc_slice_fill_with(N, |_| Cell::new(None));
    places.first_chunk().expect("as many places were made")
}

impl<'a> Recent<'a> {
    pub fn new(bump: &'a Bump) -> Self {
        Recent { entries: empty_table(bump), traversals: Cell::new(0) }
    }
}

impl<'m, 'a> Memo<'m, 'a> {
    #[inline]
    pub fn new(arena: &'m Arena<'a>) -> Self {
        let recent = &arena.recent;
        Memo {
            recent,
            traversal: recent.traversals.replace(recent.traversals.get() + 1),
            num_results: 0,
            large: Cache::default(),
        }
    }

    /// The result, if it is recent.
    #[inline(always)]
    pub fn get(&self, e: Expr<'a>, depth: u32) -> Option<Expr<'a>> {
        let is_it =
            |it: &Entry<'a>| it.subterm.same(e) & (it.traversal == self.traversal) & (it.depth == depth);
        self.place(e, depth).get().filter(is_it).map(|it| it.result)
    }

    #[inline(always)]
    pub fn put(&mut self, subterm: Expr<'a>, depth: u32, result: Expr<'a>) {
        self.num_results += 1;
        self.place(subterm, depth).set(Some(Entry { subterm, traversal: self.traversal, depth, result }));
    }

    /// Whether `e` must be [kept](Memo::keep).
    #[inline(always)]
    pub fn is_costly(e: Expr<'a>) -> bool {
        e.size() > MAX_FORGOTTEN_SIZE
    }

    #[inline]
    pub fn kept(&self, e: Expr<'a>, depth: u32) -> Option<Expr<'a>> {
        self.large.get((ByAddress(e), depth))
    }

    /// As [`Memo::put`], but once the traversal has proved long, it is never forgotten.
    #[inline]
    pub fn keep(&mut self, e: Expr<'a>, depth: u32, result: Expr<'a>) {
        if self.num_results > MAX_FORGOTTEN_RESULTS {
            self.large.insert((ByAddress(e), depth), result);
        }
    }

    #[inline(always)]
    fn place(&self, e: Expr<'a>, depth: u32) -> &'m Cell<Option<Entry<'a>>> {
        &self.recent.entries[(e.structural_hash() ^ depth) as usize % self.recent.entries.len()]
    }
}
