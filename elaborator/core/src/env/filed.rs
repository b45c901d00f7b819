//! A filter in front of the tables. Most questions are about a row that no module has, such as the reducibility of a
//! lemma, and it answers those with one bit.

use std::sync::atomic::{AtomicU64, Ordering};

use elab_kernel::Name;

use crate::Table;

/// One for the whole process. A bit that another key or module has set only costs a lookup.
static FILED: [AtomicU64; 1 << 14] = [const { AtomicU64::new(0) }; _];

pub fn note(table: Table, key: Name) {
    let (word, bit) = place(table, key);
    if word.load(Ordering::Relaxed) & bit == 0 {
        word.fetch_or(bit, Ordering::Relaxed);
    }
}

/// False only if no environment has a row there. A thread that is handed an environment sees its bits too.
#[inline]
pub fn may_hold(table: Table, key: Name) -> bool {
    let (word, bit) = place(table, key);
    word.load(Ordering::Relaxed) & bit != 0
}

/// All the bits of one key are in one word.
#[inline]
fn place(table: Table, key: Name) -> (&'static AtomicU64, u64) {
    let hash = key.content_hash();
    (&FILED[hash as usize % FILED.len()], (1u64 << table as u32).rotate_left((hash >> 32) as u32))
}
