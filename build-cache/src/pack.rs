//! Writing an [`Artifact`]. Only a certified module is written with its declarations.

use std::borrow::Cow;
use std::sync::Arc;

use elab_certifier::Certified;
use elab_core::{Declared, Slot};
use elab_kernel::{Fingerprint, Name, Proof, Receipt};
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};
use serde::Serialize;
use serde_bytes::{ByteArray, Bytes};

use crate::artifact::{Bulk, Front, Listing, Pieces, Premises, proof_claim};
use crate::codec::{compress_parts, encode_onto, try_encode};
use crate::observe::{declared_digest, proof_digest};
use crate::{Artifact, Digest, Journal, KeyBuilder, Unstorable, encode};

/// What is stored of a module that succeeded. All its jobs must have ended.
pub struct Contents<'c, E> {
    pub certified: &'c Certified,
    pub exports: &'c E,
    pub declarations: &'c [(Name, Slot)],
    pub examples: &'c [Slot],
}

/// An artifact that is ready to be stored.
pub struct PackedArtifact {
    /// Borrowed if they are those of an artifact that was read.
    pub bytes: Cow<'static, [u8]>,
    pub digests: Digests,
}

/// What the importers of a module may depend on.
#[derive(PartialEq, Debug)]
pub struct Digests {
    /// Of the exports and the declarations, without proofs.
    pub interface: Digest,
    /// Sorted.
    pub proofs: Vec<ByteArray<32>>,
}

/// A declaration or a proof, by its digest.
#[derive(Clone, Copy)]
pub(crate) struct Piece {
    pub digest: [u8; 32],
    pub source: Source,
}

#[derive(Clone, Copy)]
pub(crate) enum Source {
    Declared(&'static Declared),
    Proof(Proof),
    /// In an earlier artifact, so that it need be neither decoded nor encoded.
    Stored(&'static [u8]),
}

/// The parts of an artifact that others refer to by their places.
#[derive(Default)]
pub(crate) struct Pool {
    pieces: Vec<Cow<'static, [u8]>>,
    piece_places: FxHashMap<[u8; 32], usize>,
    receipts: Vec<Arc<Receipt>>,
    receipt_places: FxHashMap<Arc<Receipt>, usize>,
    names: IndexSet<Name, FxBuildHasher>,
}

impl PackedArtifact {
    pub fn new(
        contents: Contents<'_, impl Serialize>,
        journal: &Journal,
    ) -> Result<PackedArtifact, Unstorable> {
        let (exports, receipts) = (try_encode(contents.exports)?, contents.certified.receipts());
        let (mut pool, known) = (Pool::default(), journal.pieces());
        receipts.iter().for_each(|receipt| pool.push_receipt(receipt));
        let claims = || receipts.iter().filter_map(|receipt| proof_claim(receipt));
        let proofs: FxHashMap<Name, Fingerprint> =
            claims().filter_map(|(name, proof, is_example)| (!is_example).then_some((name, proof))).collect();

        let (mut listing, mut digests) =
            (Listing { num_receipts: receipts.len(), ..Listing::default() }, Vec::new());
        for (name, slot) in contents.declarations {
            let (declared, proof) = pieces_of(slot, proofs.get(name).copied(), &known)?;
            listing.declarations.push((*name, slot.role, pool.add(declared, proof)?));
            digests.push(declared.digest);
        }
        for (slot, (_, proof, _)) in
            contents.examples.iter().zip(claims().filter(|&(.., is_example)| is_example))
        {
            let (declared, proof) = pieces_of(slot, Some(proof), &known)?;
            listing.examples.push(pool.add(declared, proof)?);
        }
        let digests = Digests::new(&exports, &digests, receipts);
        // A module that was only parsed again usually comes out as it was.
        let is_same = |earlier: &&Artifact| {
            **earlier.front.exports == exports
                && earlier.front.listing == listing
                && (0..).zip(&pool.pieces).all(|(place, piece)| earlier.piece(place) == Some(piece))
                && earlier.all_receipts().is_ok_and(|all| all.starts_with(receipts))
        };
        let bytes = match journal.sole_source().filter(is_same) {
            Some(earlier) => Cow::Borrowed(earlier.bytes()),
            None => Cow::Owned(pool.finish(&exports, listing, journal)?),
        };
        Ok(PackedArtifact { bytes, digests })
    }

    /// The artifact of a module that failed, which has nothing but the traces of its jobs.
    pub fn of_attempt(journal: &Journal) -> Result<PackedArtifact, Unstorable> {
        let bytes = Cow::Owned(Pool::default().finish(&[], Listing::default(), journal)?);
        Ok(PackedArtifact { bytes, digests: Digests::new(&[], &[], &[]) })
    }
}

impl Digests {
    pub(crate) fn new(exports: &[u8], declarations: &[[u8; 32]], receipts: &[Arc<Receipt>]) -> Digests {
        let parts = (Bytes::new(exports), Bytes::new(declarations.as_flattened()));
        let claims = receipts
            .iter()
            .filter_map(|receipt| proof_claim(receipt))
            .filter(|&(.., is_example)| !is_example);
        let mut proofs: Vec<_> =
            claims.map(|(name, proof, _)| ByteArray::new(proof_digest(name, proof).into())).collect();
        proofs.sort_unstable();
        Digests { interface: KeyBuilder::new("own interface").with(&parts).finish(), proofs }
    }
}

impl Piece {
    pub fn of_declared(declared: &'static Declared) -> Result<Piece, Unstorable> {
        Ok(Piece { digest: declared_digest(declared)?, source: Source::Declared(declared) })
    }

    pub fn of_proof(proof: Proof) -> Piece {
        Piece { digest: proof.fingerprint().0, source: Source::Proof(proof) }
    }
}

impl Pool {
    pub fn add(&mut self, declared: Piece, proof: Option<Piece>) -> Result<Pieces, Unstorable> {
        Ok(Pieces {
            declared: self.piece(declared)?,
            proof: proof.map(|proof| self.piece(proof)).transpose()?,
        })
    }

    pub fn receipt(&mut self, receipt: &Arc<Receipt>) -> usize {
        if !self.receipt_places.contains_key(receipt) {
            self.push_receipt(receipt);
        }
        self.receipt_places[receipt]
    }

    pub fn name(&mut self, name: Name) -> u32 {
        self.names.insert_full(name).0 as u32
    }

    fn push_receipt(&mut self, receipt: &Arc<Receipt>) {
        self.receipt_places.entry(receipt.clone()).or_insert(self.receipts.len());
        self.receipts.push(receipt.clone());
    }

    fn piece(&mut self, Piece { digest, source }: Piece) -> Result<usize, Unstorable> {
        if let Some(&place) = self.piece_places.get(&digest) {
            return Ok(place);
        }
        self.pieces.push(match source {
            Source::Declared(declared) => try_encode(declared)?.as_slice().to_vec().into(),
            Source::Proof(proof) => try_encode(&proof)?.as_slice().to_vec().into(),
            Source::Stored(bytes) => bytes.into(),
        });
        Ok(*self.piece_places.entry(digest).or_insert(self.pieces.len() - 1))
    }

    fn finish(mut self, exports: &[u8], listing: Listing, journal: &Journal) -> Result<Vec<u8>, Unstorable> {
        let traces = journal.encode_traces(&mut self)?;
        let mut receipts: Vec<Receipt> =
            self.receipts.iter().map(|receipt| Receipt::clone(receipt)).collect();
        let places = |receipt: &mut Receipt| receipt.premises.drain(..).map(|name| self.name(name)).collect();
        let premises: Vec<Vec<u32>> = receipts.iter_mut().map(places).collect();
        let (receipts, places) = (encode(&receipts), encode(&premises));
        let pieces: Vec<_> = self.pieces.iter().map(|piece| Bytes::new(piece)).collect();
        let most_length_bytes = 9 * (pieces.len() + 2);
        let mut bulk = Vec::with_capacity(
            pieces.iter().map(|it| it.len()).sum::<usize>() + traces.len() + most_length_bytes,
        );
        encode_onto(&mut bulk, &Bulk { pieces, traces: Bytes::new(&traces) })?;
        let parts = [
            try_encode(&Front { exports: Bytes::new(exports), listing, receipts: Bytes::new(&receipts) })?,
            try_encode(&Premises { names: self.names.into_iter().collect(), places: Bytes::new(&places) })?,
            bulk,
        ];
        compress_parts(parts.each_ref().map(|part| Bytes::new(part)))
    }
}

/// What is stored for a slot. Its proof is the one with the certified fingerprint, and no other.
fn pieces_of(
    slot: &Slot,
    certified_proof: Option<Fingerprint>,
    known: &FxHashMap<[u8; 32], Piece>,
) -> Result<(Piece, Option<Piece>), Unstorable> {
    let declared = Piece::of_declared(slot.declared.get().map_err(|_| Unstorable)?)?;
    let proof = certified_proof.map(|Fingerprint(digest)| {
        let own = || Some(Piece::of_proof(slot.proof.as_ref()?.get().ok()?));
        known.get(&digest).copied().or_else(own).filter(|proof| proof.digest == digest).ok_or(Unstorable)
    });
    Ok((known.get(&declared.digest).copied().unwrap_or(declared), proof.transpose()?))
}
