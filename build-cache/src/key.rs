//! Digests of content, and keys made of everything that a result depends on.

use serde::Serialize;

use crate::codec::{Unstorable, try_encode};

pub type Digest = blake3::Hash;

/// Raised whenever the meaning of stored bytes changes. Entries of another version are never looked up.
const FORMAT_VERSION: u32 = 4;

/// Digests a sequence of values, under a label that keeps different kinds of key apart.
pub struct KeyBuilder(blake3::Hasher);

impl KeyBuilder {
    /// Keys with different `purpose`s never collide.
    pub fn new(purpose: &str) -> KeyBuilder {
        KeyBuilder(blake3::Hasher::new()).with(&(FORMAT_VERSION, purpose))
    }

    pub fn with(mut self, part: &impl Serialize) -> KeyBuilder {
        self.0.update(&crate::encode(part));
        self
    }

    /// As [`KeyBuilder::with`], for a part that may hold preterms.
    pub fn try_with(mut self, part: &impl Serialize) -> Result<KeyBuilder, Unstorable> {
        self.0.update(&try_encode(part)?);
        Ok(self)
    }

    pub fn finish(self) -> Digest {
        self.0.finalize()
    }
}
