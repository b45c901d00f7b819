//! How much one declaration may cost. Limits count steps and nodes, so verdicts are the same on every machine.

/// Levels are walked as trees, so sharing must not make one exponentially large.
pub const MAX_LEVEL_SIZE: u16 = 10_000;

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
    LevelSize,
}

impl Limits {
    pub const DEFAULT: Limits = Limits { depth: 20_000, steps: 30_000_000, megabytes: 1024 };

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
