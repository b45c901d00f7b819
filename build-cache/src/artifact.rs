//! The blob that a module leaves, and reading it: exports, declarations, receipts and the traces of its jobs.
//!
//! Each declaration and each proof is a piece of its own, stored once and decoded only when it is needed.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};

use elab_core::{Absence, Declared, Deferred, ProofCell, Role, Slot};
use elab_kernel::{Claim, Name, Receipt, frozen};
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use serde_bytes::Bytes;

use crate::codec::{Parts, decompress_part};
use crate::observe::declared_digest;
use crate::{Damaged, Digests, decode};

/// An artifact that has been read. Like the terms in it, it lives until exit.
pub struct Artifact {
    /// As they are stored.
    bytes: &'static [u8],
    parts: Parts<'static>,
    pub(crate) front: Front<'static>,
    premises: OnceLock<Result<Premises<'static>, Damaged>>,
    receipts: OnceLock<Result<Vec<Arc<Receipt>>, Damaged>>,
    bulk: OnceLock<Result<OpenBulk, Damaged>>,
    is_damaged: AtomicBool,
}

/// The first part: what an importer needs before it uses a declaration.
#[derive(Serialize, Deserialize)]
pub(crate) struct Front<'b> {
    #[serde(borrow)]
    pub exports: &'b Bytes,
    pub listing: Listing,
    /// Without their premises. The module's own come first, and then those that only traces have.
    pub receipts: &'b Bytes,
}

/// The second part: what certifying the module again needs.
#[derive(Serialize, Deserialize)]
pub(crate) struct Premises<'b> {
    /// The names that premises and traces refer to.
    pub names: Vec<Name>,
    /// For each receipt, places in `names`.
    #[serde(borrow)]
    pub places: &'b Bytes,
}

/// The third part.
#[derive(Serialize, Deserialize)]
pub(crate) struct Bulk<'b> {
    #[serde(borrow)]
    pub pieces: Vec<&'b Bytes>,
    pub traces: &'b Bytes,
}

struct OpenBulk {
    stored: Bulk<'static>,
    decoded: Vec<OnceLock<Result<&'static Declared, Absence>>>,
}

#[derive(Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Listing {
    /// Each with what an importer needs before it is decoded.
    pub declarations: Vec<(Name, Role, Pieces)>,
    pub examples: Vec<Pieces>,
    pub num_receipts: usize,
}

/// The places of a declaration and of its proof among the pieces.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(crate) struct Pieces {
    pub declared: usize,
    pub proof: Option<usize>,
}

impl Artifact {
    pub fn open(bytes: Vec<u8>) -> Result<&'static Artifact, Damaged> {
        let bytes: &'static [u8] = frozen::keep_boxed(bytes.into_boxed_slice());
        let parts: Parts<'static> = decode(bytes)?;
        let (front, (premises, receipts, bulk, is_damaged)) = (open_part(parts[0])?, Default::default());
        Ok(frozen::keep(Artifact { bytes, parts, front, premises, receipts, bulk, is_damaged }))
    }

    pub fn bytes(&self) -> &'static [u8] {
        self.bytes
    }

    /// Whether a piece that was needed could not be decoded.
    pub fn is_damaged(&self) -> bool {
        self.is_damaged.load(Ordering::Relaxed)
    }

    pub fn exports<T: Deserialize<'static>>(&self) -> Result<T, Damaged> {
        decode(self.front.exports)
    }

    /// The module's declarations, in order.
    pub fn slots(&'static self) -> Vec<(Name, Slot)> {
        let listed = self.front.listing.declarations.iter();
        listed.map(|&(name, role, pieces)| (name, self.slot(role, pieces))).collect()
    }

    pub fn examples(&'static self) -> Vec<Slot> {
        self.front.listing.examples.iter().map(|&pieces| self.slot(Role::Plain, pieces)).collect()
    }

    /// The receipts that the module was certified with.
    pub fn receipts(&self) -> Result<Vec<Arc<Receipt>>, Damaged> {
        Ok(self.all_receipts()?.get(..self.front.listing.num_receipts).ok_or(Damaged)?.to_vec())
    }

    /// As [`Artifact::receipts`], but quicker, and without their premises.
    pub fn claims(&self) -> Result<Vec<Arc<Receipt>>, Damaged> {
        let mut receipts: Vec<Arc<Receipt>> = decode(self.front.receipts)?;
        receipts.truncate(self.front.listing.num_receipts);
        Ok(receipts)
    }

    /// The names that it declares beyond `earlier`. `None` if importers could tell the two apart by anything else
    /// than these and the proofs.
    pub fn gained_since(&self, earlier: &Artifact) -> Option<Vec<Name>> {
        self.bulk().and(earlier.bulk()).ok()?;
        let (mut lost, mut gained): (FxHashMap<_, _>, _) = (earlier.offered().collect(), Vec::new());
        for (name, declaration @ (role, _)) in self.offered() {
            match lost.remove(&name) {
                Some(before) if before == declaration => {}
                // A built-in rule takes the place of a constant that is there.
                None if role != Role::BuiltinRule => gained.push(name),
                _ => return None,
            }
        }
        (lost.is_empty() && self.front.exports == earlier.front.exports).then_some(gained)
    }

    fn offered(&self) -> impl Iterator<Item = (Name, (Role, Option<&'static [u8]>))> {
        let listed = self.front.listing.declarations.iter();
        listed.map(|&(name, role, pieces)| (name, (role, self.piece(pieces.declared))))
    }

    /// Decodes every piece, checks it against the listing, and works the digests out afresh.
    pub fn audit(&'static self) -> Result<Digests, Damaged> {
        let mut digests = Vec::new();
        for (name, slot) in self.slots() {
            let is_as_listed =
                |it: &&Declared| it.constant.name() == name && Role::of(it.constant) == slot.role;
            let declared = slot.declared.get().ok().filter(is_as_listed).ok_or(Damaged)?;
            if slot.proof.is_some() != declared.constant.is_theorem() {
                return Err(Damaged);
            }
            digests.push(declared_digest(declared).map_err(|_| Damaged)?);
        }
        Ok(Digests::new(self.front.exports, &digests, &self.receipts()?))
    }

    pub(crate) fn names(&self) -> Result<&[Name], Damaged> {
        Ok(&self.premises()?.names)
    }

    pub(crate) fn traces(&self) -> Result<&'static [u8], Damaged> {
        Ok(self.bulk()?.stored.traces)
    }

    fn premises(&self) -> Result<&Premises<'static>, Damaged> {
        self.premises.get_or_init(|| open_part(self.parts[1])).as_ref().map_err(|_| Damaged)
    }

    fn bulk(&self) -> Result<&OpenBulk, Damaged> {
        let open = || {
            let stored: Bulk<'static> = open_part(self.parts[2])?;
            Ok(OpenBulk { decoded: stored.pieces.iter().map(|_| OnceLock::new()).collect(), stored })
        };
        self.bulk.get_or_init(open).as_ref().map_err(|_| Damaged)
    }

    pub(crate) fn all_receipts(&self) -> Result<&[Arc<Receipt>], Damaged> {
        let with_premises = |(mut receipt, premises): (Receipt, Vec<u32>)| {
            let names = self.names()?;
            let premises = premises.into_iter().map(|place| names.get(place as usize).copied());
            receipt.premises = premises.collect::<Option<_>>().ok_or(Damaged)?;
            Ok(Arc::new(receipt))
        };
        let all = self.receipts.get_or_init(|| {
            let (receipts, premises): (Vec<_>, Vec<_>) =
                (decode(self.front.receipts)?, decode(self.premises()?.places)?);
            receipts.into_iter().zip(premises).map(with_premises).collect()
        });
        all.as_deref().map_err(|_| Damaged)
    }

    pub(crate) fn declared(&self, place: usize) -> Result<&'static Declared, Absence> {
        let decoded = || Ok(frozen::keep(self.decode_piece(place)?));
        self.bulk()
            .ok()
            .and_then(|bulk| bulk.decoded.get(place))
            .map_or_else(decoded, |cell| *cell.get_or_init(decoded))
    }

    pub(crate) fn proof(&'static self, place: usize) -> ProofCell {
        Deferred::new(move || self.decode_piece(place))
    }

    pub(crate) fn piece(&self, place: usize) -> Option<&'static [u8]> {
        self.bulk().ok()?.stored.pieces.get(place).map(|&bytes| &**bytes)
    }

    fn slot(&'static self, role: Role, pieces: Pieces) -> Slot {
        let declared = Deferred::new(move || self.declared(pieces.declared));
        Slot {
            declared,
            proof: pieces.proof.map(|place| self.proof(place)),
            is_revealed: true,
            role,
            written_head: None,
        }
    }

    fn decode_piece<T: Deserialize<'static>>(&self, place: usize) -> Result<T, Absence> {
        self.piece(place).and_then(|bytes| decode(bytes).ok()).ok_or_else(|| {
            self.is_damaged.store(true, Ordering::Relaxed);
            Absence::Unexplained
        })
    }
}

fn open_part<T: Deserialize<'static>>(stored: &[u8]) -> Result<T, Damaged> {
    decode(frozen::keep_boxed(decompress_part(stored)?.into_boxed_slice()))
}

/// The theorem's name, the fingerprint of the proof, and whether it is an example's.
pub(crate) fn proof_claim(receipt: &Receipt) -> Option<(Name, elab_kernel::Fingerprint, bool)> {
    let Claim::Proof { statement: (name, _), proof, is_example } = *receipt.claim() else { return None };
    Some((name, proof, is_example))
}
