//! A map that is cheap to snapshot and quick to read: a flat table under a small persistent one.

use std::hash::Hash;
use std::sync::Arc;

use rustc_hash::{FxBuildHasher, FxHashMap};

/// The flat table is copied only once the additions are this share of it, so copying takes linear time.
const FLATTEN_AT_ONE_IN: usize = 6;

/// A persistent map whose older entries lie in a flat table that its snapshots share.
#[derive(Clone)]
pub struct Layered<K, V> {
    base: Arc<FxHashMap<K, V>>,
    recent: imbl::GenericHashMap<K, V, FxBuildHasher, imbl::shared_ptr::DefaultSharedPtr>,
    /// Whether a key is in both. If none is, the flat table is asked first, since it has most of the answers.
    overlap: bool,
}

impl<K, V> Default for Layered<K, V> {
    fn default() -> Self {
        Layered { base: Arc::default(), recent: Default::default(), overlap: false }
    }
}

impl<K: Copy + Eq + Hash, V: Clone> Layered<K, V> {
    #[inline]
    pub fn get(&self, key: &K) -> Option<&V> {
        match self.base.get(key) {
            Some(value) if !self.overlap => Some(value),
            older => self.recent.get(key).or(older),
        }
    }

    pub fn insert(&mut self, key: K, value: V) {
        match Arc::get_mut(&mut self.base).filter(|_| self.recent.is_empty()) {
            Some(base) => _ = base.insert(key, value),
            None => {
                self.overlap = self.overlap || self.base.contains_key(&key);
                self.recent.insert(key, value);
            }
        }
    }

    /// Prepares for about `additions` insertions with no snapshot between them.
    pub fn expect(&mut self, additions: usize) {
        if additions > 1 && (self.recent.len() + additions) * FLATTEN_AT_ONE_IN > self.base.len() {
            Arc::make_mut(&mut self.base).extend(std::mem::take(&mut self.recent));
            self.overlap = false;
        }
    }

    /// In no particular order.
    pub fn keys(&self) -> impl Iterator<Item = K> + '_ {
        self.base.keys().chain(self.recent.keys().filter(|key| !self.base.contains_key(key))).copied()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_snapshot_sees_no_later_change() {
        let mut map = Layered::default();
        map.insert(1, 'a');
        let first = map.clone();
        map.insert(1, 'b');
        let second = map.clone();
        map.expect(2);
        map.insert(1, 'c');
        assert_eq!([first, second, map].map(|map| map.get(&1).copied()), ['a', 'b', 'c'].map(Some));
    }
}
