//! How much one declaration may cost. Limits count steps and nodes, so verdicts are the same on every machine.

/// What a node costs with its place in the arena's table and in the caches, on average.
const BYTES_PER_NODE: u64 = 128;

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Limits {
    /// How deeply inference, reduction and comparison may call one another.
    pub depth: u32,
    pub steps: u64,
    pub megabytes: u32,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Limit {
    Depth,
    Steps,
    Memory,
}

impl Default for Limits {
    fn default() -> Limits {
        Limits { depth: 20_000, steps: 30_000_000, megabytes: 1024 }
    }
}

impl Limits {
    #[inline]
    pub(crate) fn exceeded(&self, depth: u32, steps: u64, nodes: usize) -> Option<Limit> {
        if depth >= self.depth {
            Some(Limit::Depth)
        } else if steps > self.steps {
            Some(Limit::Steps)
        } else {
            (nodes as u64 * BYTES_PER_NODE > u64::from(self.megabytes) << 20).then_some(Limit::Memory)
        }
    }
}
