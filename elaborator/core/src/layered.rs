//! A map that is cheap to snapshot and quick to read: a flat table of imports under a persistent one.

use std::hash::Hash;
use std::sync::Arc;

use rustc_hash::{FxBuildHasher, FxHashMap};

#[derive(Clone)]
pub struct Layered<K, V> {
    base: Arc<FxHashMap<K, V>>,
    /// `None` until the base is sealed. Then it takes all additions.
    recent: Option<imbl::GenericHashMap<K, V, FxBuildHasher, imbl::shared_ptr::DefaultSharedPtr>>,
}

impl<K, V> Default for Layered<K, V> {
    fn default() -> Self {
        Layered { base: Arc::default(), recent: None }
    }
}

impl<K: Copy + Eq + Hash, V: Clone> Layered<K, V> {
    #[inline]
    pub fn get(&self, key: &K) -> Option<&V> {
        self.recent.as_ref().and_then(|recent| recent.get(key)).or_else(|| self.base.get(key))
    }

    pub fn insert(&mut self, key: K, value: V) {
        match &mut self.recent {
            Some(recent) => recent.insert(key, value),
            None => Arc::make_mut(&mut self.base).insert(key, value),
        };
    }

    /// Until this is called, the first insertion after each clone copies the whole table.
    pub fn seal(&mut self) {
        self.recent.get_or_insert_default();
    }

    pub fn was_sealed_with(&self, key: &K) -> bool {
        self.recent.is_some() && self.base.contains_key(key)
    }

    /// In no particular order.
    pub fn keys(&self) -> impl Iterator<Item = K> + '_ {
        let recent = self.recent.iter().flat_map(|recent| recent.keys());
        self.base.keys().chain(recent.filter(|key| !self.base.contains_key(key))).copied()
    }
}
