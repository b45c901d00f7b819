//! A table of answers that lives for one task.

use std::hash::Hash;

use rustc_hash::FxHashMap;

/// A map that grows in few steps. Every task starts with empty ones, and would spend much of its time doubling them.
pub struct Cache<K, V>(FxHashMap<K, V>);

const FIRST_CAPACITY: usize = 56;
/// From here on, the memory that is left empty would cost more than growing does.
const LARGE: usize = 1 << 14;

impl<K, V> Default for Cache<K, V> {
    fn default() -> Self {
        Cache(FxHashMap::default())
    }
}

impl<K: Eq + Hash, V: Copy> Cache<K, V> {
    #[inline]
    pub fn get(&self, key: K) -> Option<V> {
        self.0.get(&key).copied()
    }

    #[inline]
    pub fn insert(&mut self, key: K, value: V) {
        let length = self.0.len();
        if length == self.0.capacity() && length < LARGE {
            self.0.reserve(FIRST_CAPACITY.max(3 * length));
        }
        self.0.insert(key, value);
    }
}
