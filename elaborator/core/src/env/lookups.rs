//! The names whose absence a module relies on. An import may gain any other name, and the module will not notice.

use std::hash::BuildHasher;

use elab_kernel::Name;
use rustc_hash::{FxBuildHasher, FxHashSet};
use serde::{Deserialize, Serialize};

/// Names count by a hash of their last part, since an identifier may stand for that of any namespace.
#[derive(Clone, Serialize, Deserialize)]
pub enum Lookups {
    /// Four bytes each, sorted. Every build reads these, and bytes need no decoding.
    Some(#[serde(with = "serde_bytes")] Vec<u8>),
    /// The module has listed names, as `export` and `print prefix` do.
    All,
}

/// A [`Lookups`] in the making.
#[derive(Default)]
pub(crate) struct Searches {
    last_parts: FxHashSet<[u8; 4]>,
    pub has_listed: bool,
}

impl Lookups {
    pub fn may_include(&self, name: Name) -> bool {
        match self {
            Lookups::Some(last_parts) => last_parts.as_chunks().0.binary_search(&last_part(name)).is_ok(),
            Lookups::All => true,
        }
    }
}

impl Searches {
    pub fn add(&mut self, name: Name) {
        self.last_parts.insert(last_part(name));
    }

    pub fn lookups(&self) -> Lookups {
        let mut last_parts: Vec<_> = self.last_parts.iter().copied().collect();
        last_parts.sort_unstable();
        if self.has_listed { Lookups::All } else { Lookups::Some(last_parts.into_flattened()) }
    }
}

fn last_part(name: Name) -> [u8; 4] {
    (FxBuildHasher.hash_one(name.last()) as u32).to_le_bytes()
}
