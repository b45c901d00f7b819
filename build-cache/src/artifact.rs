//! The blob that a module leaves: its exports, its declarations and the traces of its jobs.
//!
//! Each declaration and each proof is a piece of its own, stored once and decoded only when it is needed.

use std::borrow::Cow;
use std::sync::OnceLock;

use elab_core::{Declared, Deferred, Encoding, Slot};
use elab_kernel::{Name, Proof};
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use serde_bytes::{ByteArray, Bytes};

use crate::observe::{StoredProof, declared_encoding, encoding_of, proof_in};
use crate::recheck::Stored;
use crate::{Damaged, Digest, Journal, KeyBuilder, Rejected, decode, encode};

/// An artifact that has been read. Like the terms in it, it lives until exit.
pub struct Artifact {
    bytes: &'static [u8],
    sections: Sections<'static>,
    decoded: Vec<OnceLock<Option<&'static Declared>>>,
}

/// An artifact that is ready to be stored.
pub struct PackedArtifact {
    /// Borrowed if they are those of an artifact that was read.
    pub bytes: Cow<'static, [u8]>,
    pub digests: Digests,
}

pub struct Digests {
    /// Of the exports and the declarations, without proofs.
    pub interface: Digest,
    /// Sorted.
    pub proofs: Vec<ByteArray<32>>,
}

#[derive(Serialize, Deserialize)]
struct Sections<'b> {
    #[serde(borrow)]
    exports: &'b Bytes,
    listing: Vec<Listed>,
    pieces: Vec<&'b Bytes>,
    traces: &'b Bytes,
}

/// A declaration, with what an importer needs before it is decoded.
#[derive(PartialEq, Serialize, Deserialize)]
struct Listed {
    name: Name,
    is_constructor: bool,
    pieces: Pieces,
}

/// The places of a declaration and of its proof among the pieces.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(crate) struct Pieces {
    pub declared: usize,
    pub proof: Option<usize>,
}

#[derive(Default)]
pub(crate) struct PiecePool {
    pieces: Vec<&'static Bytes>,
    places: FxHashMap<[u8; 32], usize>,
}

impl PackedArtifact {
    /// All jobs must have ended. Declarations that failed are left out.
    pub fn new(exports: &impl Serialize, declarations: &[(Name, Slot)], journal: &Journal) -> PackedArtifact {
        let (exports, mut pool, known_proofs) = (encode(exports), PiecePool::default(), journal.proofs());
        let (mut listing, mut declared_digests, mut proof_digests) = (Vec::new(), Vec::new(), Vec::new());
        for (name, slot) in declarations {
            let Some(declared) = slot.declared.get() else { continue };
            let declared = declared_encoding(declared);
            let proof = known_proofs.get(&declared.digest).copied().or_else(|| proof_in(slot));
            listing.push(Listed {
                name: *name,
                is_constructor: slot.is_constructor,
                pieces: pool.add(declared, proof),
            });
            declared_digests.push(declared.digest);
            proof_digests.extend(proof.map(|proof| proof.digest));
        }
        let digests = Digests::new(&exports, &declared_digests, proof_digests);
        // A module that was only parsed again usually comes out as it was.
        let is_same = |Artifact { sections, .. }: &&Artifact| {
            **sections.exports == exports
                && sections.listing == listing
                && sections.pieces.starts_with(&pool.pieces)
        };
        if let Some(earlier) = journal.sole_source().filter(is_same) {
            return PackedArtifact { bytes: Cow::Borrowed(earlier.bytes), digests };
        }
        let traces = journal.encode_traces(&mut pool);
        let sections = Sections {
            exports: Bytes::new(&exports),
            listing,
            pieces: pool.pieces,
            traces: Bytes::new(&traces),
        };
        PackedArtifact { bytes: Cow::Owned(encode(&sections)), digests }
    }
}

impl Digests {
    fn new(exports: &[u8], declarations: &[[u8; 32]], mut proofs: Vec<[u8; 32]>) -> Digests {
        let parts = (Bytes::new(exports), Bytes::new(declarations.as_flattened()));
        proofs.sort_unstable();
        let proofs = proofs.into_iter().map(ByteArray::new).collect();
        Digests { interface: KeyBuilder::new("own interface").with(&parts).finish(), proofs }
    }
}

impl Artifact {
    pub fn open(bytes: Vec<u8>) -> Result<&'static Artifact, Damaged> {
        let bytes: &'static [u8] = bytes.leak();
        let sections: Sections<'static> = decode(bytes)?;
        let decoded = sections.pieces.iter().map(|_| OnceLock::new()).collect();
        Ok(Box::leak(Box::new(Artifact { bytes, sections, decoded })))
    }

    pub fn bytes(&self) -> &'static [u8] {
        self.bytes
    }

    pub fn exports<T: Deserialize<'static>>(&self) -> Result<T, Damaged> {
        decode(self.sections.exports)
    }

    /// The module's declarations, in order.
    pub fn slots(&'static self) -> Vec<(Name, Slot)> {
        let slot = |&Listed { name, is_constructor, pieces }| {
            let declared = Deferred::new(move || self.declared(pieces.declared));
            let proof = pieces.proof.map(|place| self.proof(name, place));
            (name, Slot { declared, proof, is_revealed: true, is_constructor })
        };
        self.sections.listing.iter().map(slot).collect()
    }

    /// Decodes every declaration, and works the digests out afresh.
    pub fn unpack(&'static self) -> Result<(Vec<Stored>, Digests), Rejected> {
        let (mut declarations, mut digests, mut proofs) = (Vec::new(), Vec::new(), Vec::new());
        for &Listed { name, is_constructor, pieces } in &self.sections.listing {
            let is_as_listed = |declared: &&Declared| {
                let constant = declared.constant;
                constant.name() == name && constant.as_constructor().is_some() == is_constructor
            };
            let declared = self.declared(pieces.declared).filter(is_as_listed).ok_or(Rejected(name))?;
            declarations.push((declared, pieces.proof.and_then(|place| *self.proof(name, place).get())));
            digests.push(declared_encoding(declared).digest);
            proofs.extend(pieces.proof.and_then(|place| self.encoding(place)).map(|proof| proof.digest));
        }
        Ok((declarations, Digests::new(self.sections.exports, &digests, proofs)))
    }

    pub(crate) fn traces(&self) -> &'static [u8] {
        self.sections.traces
    }

    pub(crate) fn declared(&self, place: usize) -> Option<&'static Declared> {
        *self.decoded.get(place)?.get_or_init(|| {
            let encoding = self.encoding(place)?;
            let declared: &'static Declared = Box::leak(Box::new(decode(encoding.bytes).ok()?));
            declared.encoding.0.get_or_init(|| encoding);
            Some(declared)
        })
    }

    pub(crate) fn proof(&'static self, theorem: Name, place: usize) -> Deferred<Option<Proof>> {
        Deferred::new(move || {
            let (name, proof): StoredProof = decode(self.sections.pieces.get(place)?).ok()?;
            (name == theorem).then_some(proof)
        })
    }

    pub(crate) fn encoding(&self, place: usize) -> Option<Encoding> {
        Some(encoding_of(self.sections.pieces.get(place)?))
    }
}

impl PiecePool {
    pub fn add(&mut self, declared: Encoding, proof: Option<Encoding>) -> Pieces {
        Pieces { declared: self.place(declared), proof: proof.map(|proof| self.place(proof)) }
    }

    fn place(&mut self, piece: Encoding) -> usize {
        *self.places.entry(piece.digest).or_insert_with(|| {
            self.pieces.push(Bytes::new(piece.bytes));
            self.pieces.len() - 1
        })
    }
}
