//! How much one declaration may cost. Limits count steps and nodes, so verdicts are the same on every machine.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use serde::{Deserialize, Serialize};

/// Levels are walked as trees, so sharing must not make one exponentially large.
pub const MAX_LEVEL_SIZE: u16 = 10_000;

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug, Serialize, Deserialize)]
pub struct Limits {
    /// How deeply inference, reduction and comparison may call one another.
    pub depth: u32,
    pub steps: u64,
    pub megabytes: u32,
}

/// What made some work stop.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Limit {
    Depth,
    Steps,
    Memory,
    LevelSize,
    Cancelled,
}

/// A switch that stops work from another thread. Its clones are the same switch, and it never goes back.
#[derive(Clone, Default)]
pub struct Cancellation(Arc<AtomicBool>);

impl Cancellation {
    pub fn cancel(&self) {
        self.0.store(true, Ordering::SeqCst);
    }

    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::SeqCst)
    }
}

impl Limits {
    pub const DEFAULT: Limits = Limits { depth: 20_000, steps: 30_000_000, megabytes: 1024 };
    /// The most that can be asked for. Any deeper, and a worker's stack could overflow.
    pub const MOST: Limits = Limits { depth: 50_000, steps: u32::MAX as u64, megabytes: u32::MAX };

    /// The lower of each pair of limits.
    pub fn meet(self, other: Limits) -> Limits {
        let (depth, steps) = (self.depth.min(other.depth), self.steps.min(other.steps));
        Limits { depth, steps, megabytes: self.megabytes.min(other.megabytes) }
    }

    /// The higher of each pair of limits.
    pub fn join(self, other: Limits) -> Limits {
        let (depth, steps) = (self.depth.max(other.depth), self.steps.max(other.steps));
        Limits { depth, steps, megabytes: self.megabytes.max(other.megabytes) }
    }

    #[inline]
    pub(crate) fn exceeded(&self, depth: u32, steps: u64, bytes: usize) -> Option<Limit> {
        if depth >= self.depth {
            Some(Limit::Depth)
        } else if steps > self.steps {
            Some(Limit::Steps)
        } else {
            (bytes as u64 > u64::from(self.megabytes) << 20).then_some(Limit::Memory)
        }
    }
}
