//! The binary form of what is stored. Only this module knows that it is bincode and zstd.

use serde::{Deserialize, Serialize};
use serde_bytes::{ByteBuf, Bytes};

/// No artifact is larger, so a damaged length cannot make the decoder allocate without bound.
const MAX_BYTES: usize = 1 << 30;
/// Most keys and pieces are shorter, so that their buffer never grows.
pub(crate) const USUAL_BYTES: usize = 2048;
/// The quickest that still codes by entropy.
const COMPRESSION_LEVEL: i32 = 1;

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
    let mut bytes = Vec::with_capacity(USUAL_BYTES);
    encode_onto(&mut bytes, value)?;
    (bytes.len() <= MAX_BYTES).then_some(bytes).ok_or(Unstorable)
}

#[inline]
pub(crate) fn encode_onto(bytes: &mut Vec<u8>, value: &impl Serialize) -> Result<(), Unstorable> {
    bincode::serde::encode_into_std_write(value, bytes, bincode::config::standard())
        .map(drop)
        .map_err(|_| Unstorable)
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

/// An artifact is three parts, which are compressed apart, since most readers need only the first.
pub(crate) type Parts<'b> = [&'b Bytes; 3];

/// An artifact as it is stored and sent, from the encoding of its plain parts.
pub fn compress(plain: &[u8]) -> Result<Vec<u8>, Unstorable> {
    compress_parts(decode(plain).map_err(|_| Unstorable)?)
}

/// The inverse of [`compress`].
pub fn decompress(stored: &[u8]) -> Result<Vec<u8>, Damaged> {
    let [a, b, c] = decode::<Parts<'_>>(stored)?.map(|part| decompress_part(part));
    Ok(encode(&[a?, b?, c?].map(ByteBuf::from)))
}

pub(crate) fn compress_parts(parts: Parts<'_>) -> Result<Vec<u8>, Unstorable> {
    if parts.iter().any(|part| part.len() > MAX_BYTES) {
        return Err(Unstorable);
    }
    let mut compressor = zstd::bulk::Compressor::new(COMPRESSION_LEVEL).map_err(|_| Unstorable)?;
    let [a, b, c] = parts.map(|part| compressor.compress(part).map(ByteBuf::from).map_err(|_| Unstorable));
    try_encode(&[a?, b?, c?])
}

pub(crate) fn decompress_part(stored: &[u8]) -> Result<Vec<u8>, Damaged> {
    let length = zstd::zstd_safe::get_frame_content_size(stored).ok().flatten().ok_or(Damaged)?;
    let length = usize::try_from(length).ok().filter(|&length| length <= MAX_BYTES).ok_or(Damaged)?;
    zstd::bulk::decompress(stored, length).map_err(|_| Damaged)
}
