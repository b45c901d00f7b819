//! Digests of what can be read from an environment.

use std::sync::LazyLock;

use dashmap::DashMap;
use elab_core::{Declared, Env, Read, Rows};
use elab_kernel::{Fingerprint, Name};
use rustc_hash::FxBuildHasher;
use serde::Serialize;

use crate::codec::{encode_onto, try_encode};
use crate::{Digest, KeyBuilder, Unstorable};

/// The imported proofs that the module of `env` has looked at, each with its digest.
pub fn unfolded_proofs(env: &Env) -> Vec<(String, Digest)> {
    let digest = |name| Some(proof_digest(name, env.proof(name)?.fingerprint()));
    env.unfolded_imports().into_iter().filter_map(|name| Some((name.to_string(), digest(name)?))).collect()
}

/// One digest of the answers that `env` gives to `reads`. It waits for the declarations that they name.
pub(crate) fn observe(env: &Env, reads: impl Iterator<Item = Read>) -> Result<[u8; 32], Unstorable> {
    let mut answers: Vec<u8> = Vec::with_capacity(reads.size_hint().0 * 64);
    for Read { name, asked } in reads {
        let slot = (asked.constant || asked.proof).then(|| env.slot(name)).flatten();
        match slot.filter(|_| asked.constant).map(|slot| (slot, *slot.declared.get())) {
            None => answers.push(0),
            Some((_, Err(_))) => answers.push(1),
            Some((slot, Ok(declared))) => {
                answers.push(2 + u8::from(slot.is_revealed) + 2 * u8::from(env.is_imported(name)));
                answers.extend_from_slice(&declared_digest(declared)?);
            }
        }
        if asked.proof {
            let cell = slot.filter(|slot| slot.is_revealed).and_then(|slot| slot.proof.as_ref());
            let proof = cell.and_then(|cell| cell.get().ok());
            answers.push(proof.is_some().into());
            answers.extend(proof.iter().flat_map(|proof| proof.fingerprint().0));
        }
        for rows in asked.rows.iter().map(|table| env.shared_rows(table, name)) {
            match rows {
                None => answers.push(0),
                // It is quicker to write a small row out than to find its digest.
                Some(rows) if rows.len() == 1 && !rows[0].holds_terms() => {
                    encode_onto(&mut answers, &(1u8, rows[0]))?
                }
                Some(rows) => {
                    answers.push(2);
                    answers.extend_from_slice(&rows_digest(rows)?);
                }
            }
        }
    }
    Ok(blake3::hash(&answers).into())
}

/// The kernel's fingerprint serves, unless the elaborator has learnt more about the constant.
pub(crate) fn declared_digest(declared: &'static Declared) -> Result<[u8; 32], Unstorable> {
    let Declared { constant, is_noncomputable, stands_in_for, tactic_syntax, hinted_type } = declared;
    match (is_noncomputable, stands_in_for, tactic_syntax, hinted_type) {
        (false, None, None, None) => Ok(constant.fingerprint().0),
        (_, None, ..) => frozen_digest(declared),
        (_, Some(_), ..) => Ok(KeyBuilder::new("stand-in").with(&frozen_digest(declared)?).finish().into()),
    }
}

/// It covers the theorem's name, so that it stands for the proof of that theorem only.
pub(crate) fn proof_digest(theorem: Name, proof: Fingerprint) -> Digest {
    KeyBuilder::new("proof").with(&(theorem, proof)).finish()
}

/// A long list, such as a class's instances, is read by many jobs, and is hashed once. It is kept, so that its address
/// stays its own.
fn rows_digest(rows: &Rows) -> Result<[u8; 32], Unstorable> {
    static KNOWN: LazyLock<DashMap<usize, (Rows, [u8; 32]), FxBuildHasher>> = LazyLock::new(DashMap::default);
    if let [only] = rows[..] {
        return frozen_digest(only);
    }
    let address = rows.as_ptr().addr();
    if let Some(known) = KNOWN.get(&address) {
        return Ok(known.1);
    }
    let each: Vec<[u8; 32]> = rows.iter().map(|&row| frozen_digest(row)).collect::<Result<_, _>>()?;
    let digest = blake3::keyed_hash(&[0; 32], each.as_flattened()).into();
    KNOWN.insert(address, (rows.clone(), digest));
    Ok(digest)
}

/// Each value is hashed once in a run. Its address stands for it, since it never changes and is never freed.
fn frozen_digest(value: &'static impl Serialize) -> Result<[u8; 32], Unstorable> {
    static KNOWN: LazyLock<DashMap<usize, [u8; 32], FxBuildHasher>> = LazyLock::new(DashMap::default);
    let address = std::ptr::from_ref(value).addr();
    if let Some(digest) = KNOWN.get(&address) {
        return Ok(*digest);
    }
    let digest = blake3::hash(&try_encode(value)?).into();
    KNOWN.insert(address, digest);
    Ok(digest)
}
