//! The small records that keys lead to.

use elab_core::{Diagnostic, Lookups, Span};
use serde::{Deserialize, Serialize};
use serde_bytes::ByteArray;

use crate::{Blob, Digest};

/// What a key leads to.
#[derive(Serialize, Deserialize)]
pub enum Record {
    Success(Box<Summary>),
    /// The artifact of a module that failed. Only its traces are of use.
    Attempt(Blob),
}

/// A module that succeeded: all that a cache hit needs, unless an importer has to be built.
#[derive(Clone, Serialize, Deserialize)]
pub struct Summary {
    pub origin: Origin,
    /// The interface hashes of the direct imports.
    pub imports: Vec<Digest>,
    /// The imported proofs that the module looked at, by the theorem's name.
    pub unfolded: Vec<(String, Digest)>,
    /// The interface hash: of the exports, the declarations without proofs, and the imports' interface hashes.
    pub interface: Digest,
    /// The part of that hash that leaves the imports out.
    pub own_interface: Digest,
    pub lookups: Lookups,
    /// The digests of the module's proofs, sorted.
    pub proofs: Vec<ByteArray<32>>,
    pub diagnostics: Vec<Diagnostic>,
    /// Where each of the module's receipts was earned.
    pub places: Vec<Span>,
    pub uses_sorry: bool,
    pub declarations: usize,
    pub artifact: Blob,
    /// Whether the artifact came from a remote cache, so that its traces are only claims.
    pub is_foreign: bool,
}

/// What a module's result depends on, apart from its path and its imports.
#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Origin {
    pub program: Digest,
    pub options: Digest,
    pub text: Digest,
}

impl Record {
    pub fn artifact(&self) -> Blob {
        match self {
            Record::Success(summary) => summary.artifact,
            Record::Attempt(artifact) => *artifact,
        }
    }
}

impl Summary {
    pub fn has_proof(&self, digest: Digest) -> bool {
        self.proofs.binary_search(&ByteArray::new(digest.into())).is_ok()
    }
}
