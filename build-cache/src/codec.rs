//! The binary form of what is stored. Only this module knows that it is bincode.

use serde::{Deserialize, Serialize};

/// No artifact is larger, so a damaged length cannot make the decoder allocate without bound.
const MAX_BYTES: usize = 1 << 30;

/// The bytes are not what was stored.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Damaged;

/// The value could not be read back if it were written, so it is not written.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Unstorable;

/// For values that hold no preterm, and so cannot be refused.
pub fn encode(value: &impl Serialize) -> Vec<u8> {
    bincode::serde::encode_to_vec(value, bincode::config::standard())
        .expect("stored types have known lengths")
}

pub(crate) fn try_encode(value: &impl Serialize) -> Result<Vec<u8>, Unstorable> {
    let bytes = bincode::serde::encode_to_vec(value, bincode::config::standard());
    bytes.ok().filter(|bytes| bytes.len() <= MAX_BYTES).ok_or(Unstorable)
}

pub fn decode<'b, T: Deserialize<'b>>(bytes: &'b [u8]) -> Result<T, Damaged> {
    match bincode::serde::borrow_decode_from_slice(
        bytes,
        bincode::config::standard().with_limit::<MAX_BYTES>(),
    ) {
        Ok((value, length)) if length == bytes.len() => Ok(value),
        _ => Err(Damaged),
    }
}
