//! Counts of the work that a task does, which are the same on every machine.

use std::cell::Cell;

use elab_core::profile::Counts;

use crate::Cx;

#[derive(Default)]
pub struct Counters {
    /// Constraints solved at once as patterns, and then those taken from the queue, by category.
    pub patterns: Cell<u64>,
    pub ready: Cell<u64>,
    pub regular: Cell<u64>,
    pub delta: Cell<u64>,
    pub quasi_patterns: Cell<u64>,
    pub flex_rigid: Cell<u64>,
    pub recursor: Cell<u64>,
    pub postponed: Cell<u64>,
    pub flex_flex: Cell<u64>,
    pub case_splits: Cell<u64>,
    /// Case splits that a conflict did not depend on, and whose other alternatives were skipped.
    pub backjumps: Cell<u64>,
    pub solver_steps: Cell<u64>,
    pub reduction_steps: Cell<u64>,
}

pub(crate) fn count(counter: &Cell<u64>) {
    counter.set(counter.get() + 1);
}

impl Cx<'_> {
    /// The task's counters and its arena's, for a profile.
    pub fn counts(&self) -> Counts {
        let (counters, nodes) = (&self.counters, self.traversal_counts());
        [
            counters.patterns.get(),
            counters.ready.get(),
            counters.regular.get(),
            counters.delta.get(),
            counters.quasi_patterns.get(),
            counters.flex_rigid.get(),
            counters.recursor.get(),
            counters.postponed.get(),
            counters.flex_flex.get(),
            counters.case_splits.get(),
            counters.backjumps.get(),
            counters.solver_steps.get(),
            counters.reduction_steps.get(),
            nodes.visited,
            nodes.skipped,
        ]
    }
}
