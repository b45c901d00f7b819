//! Digests of what can be read from an environment. Each value is encoded and hashed once in a run.

use elab_core::{Declared, Encoding, EncodingCell, Env, Read, Slot};
use elab_kernel::{Name, Proof};
use serde::Serialize;

use crate::{Digest, encode};

/// The imported proofs that the module of `env` has looked at, each with its digest.
pub fn unfolded_proofs(env: &Env) -> Vec<(String, Digest)> {
    let digest = |name| Some(Digest::from(proof_in(env.slot(name)?)?.digest));
    env.unfolded_imports().into_iter().filter_map(|name| Some((name.to_string(), digest(name)?))).collect()
}

/// One digest of the answers that `env` gives to `reads`. It waits for the declarations that they name.
pub(crate) fn observe(env: &Env, reads: impl ExactSizeIterator<Item = Read>) -> Digest {
    let mut answers: Vec<u8> = Vec::with_capacity(reads.len() * 33);
    for read in reads {
        match read {
            Read::Constant(name) => match env.slot(name).map(|slot| (slot, *slot.declared.get())) {
                None => answers.push(0),
                Some((_, None)) => answers.push(1),
                Some((slot, Some(declared))) => {
                    answers.push(2 + u8::from(slot.is_revealed) + 2 * u8::from(env.is_imported(name)));
                    answers.extend_from_slice(&declared_encoding(declared).digest);
                }
            },
            Read::Proof(name) => match env.slot(name).filter(|slot| slot.is_revealed).and_then(proof_in) {
                None => answers.push(0),
                Some(proof) => {
                    answers.push(1);
                    answers.extend_from_slice(&proof.digest);
                }
            },
            Read::Rows(table, key) => {
                for row in env.rows(table, key) {
                    answers.push(1);
                    answers.extend_from_slice(&cached(&row.encoding, row).digest);
                }
                answers.push(0);
            }
        }
    }
    blake3::hash(&answers)
}

pub(crate) fn declared_encoding(declared: &Declared) -> Encoding {
    cached(&declared.encoding, declared)
}

/// It holds the theorem's name, so that its digest stands for the proof of that theorem only.
pub(crate) fn proof_encoding(theorem: &Declared, proof: Proof) -> Encoding {
    cached(&theorem.proof_encoding, &(theorem.constant.name(), proof) as &StoredProof)
}

pub(crate) type StoredProof = (Name, Proof);

pub(crate) fn proof_in(slot: &Slot) -> Option<Encoding> {
    let (proof, theorem) = (slot.proof.as_ref()?, (*slot.declared.get())?);
    Some(proof_encoding(theorem, (*proof.get())?))
}

pub(crate) fn encoding_of(bytes: &'static [u8]) -> Encoding {
    Encoding { digest: blake3::hash(bytes).into(), bytes }
}

fn cached(cell: &EncodingCell, value: &impl Serialize) -> Encoding {
    *cell.0.get_or_init(|| encoding_of(Box::leak(encode(value).into())))
}
