//! Digests that stand for a constant or a proof. They are always computed from the content, and never read.

use serde::{Deserialize, Serialize};

use crate::Name;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug, Serialize, Deserialize)]
pub struct Fingerprint(pub [u8; 32]);

/// No encoded name has this byte.
const END_OF_NAME: u8 = 0xfd;

/// The bytes to be hashed. Every list starts with its length or has an end mark, so no two values give the same bytes.
#[derive(Default)]
pub(crate) struct Digester(Vec<u8>);

impl Digester {
    pub fn with_capacity(bytes: usize) -> Digester {
        Digester(Vec::with_capacity(bytes))
    }

    #[inline]
    pub fn words<const N: usize>(&mut self, tag: u8, words: [u32; N]) -> &mut Self {
        self.0.push(tag);
        self.0.extend_from_slice(words.map(u32::to_le_bytes).as_flattened());
        self
    }

    pub fn counts<const N: usize>(&mut self, counts: [usize; N]) -> &mut Self {
        self.0.extend_from_slice(counts.map(|count| (count as u64).to_le_bytes()).as_flattened());
        self
    }

    pub fn name(&mut self, name: Name) -> &mut Self {
        self.0.extend_from_slice(&name.encoded());
        self.words(END_OF_NAME, [])
    }

    pub fn names(&mut self, names: &[Name]) -> &mut Self {
        names.iter().fold(self.counts([names.len()]), |digester, &name| digester.name(name))
    }

    pub fn bytes(&mut self, bytes: &[u8]) -> &mut Self {
        self.counts([bytes.len()]).0.extend_from_slice(bytes);
        self
    }

    pub fn part(&mut self, part: Fingerprint) -> &mut Self {
        self.0.extend_from_slice(&part.0);
        self
    }

    pub fn finish(&self) -> Fingerprint {
        Fingerprint(blake3::hash(&self.0).into())
    }
}
