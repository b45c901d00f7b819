//! Digests of content, and keys made of everything that a result depends on.

use serde::Serialize;

use crate::codec::{USUAL_BYTES, Unstorable, encode_onto};

pub type Digest = blake3::Hash;

/// Raised whenever the meaning of stored bytes changes. Entries of another version are never looked up.
const FORMAT_VERSION: u32 = 5;

/// Digests a sequence of values, under a label that keeps different kinds of key apart.
pub struct KeyBuilder(Vec<u8>);

impl KeyBuilder {
    /// Keys with different `purpose`s never collide.
    pub fn new(purpose: &str) -> KeyBuilder {
        KeyBuilder(Vec::with_capacity(USUAL_BYTES)).with(&(FORMAT_VERSION, purpose))
    }

    pub fn with(self, part: &impl Serialize) -> KeyBuilder {
        self.try_with(part).expect("only a preterm can be refused")
    }

    /// As [`KeyBuilder::with`], for a part that may hold preterms.
    pub fn try_with(mut self, part: &impl Serialize) -> Result<KeyBuilder, Unstorable> {
        encode_onto(&mut self.0, part).map(|()| self)
    }

    pub fn finish(self) -> Digest {
        blake3::hash(&self.0)
    }
}
