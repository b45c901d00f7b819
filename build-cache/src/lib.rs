//! The content-addressed build cache: blake3 keys, bincode artifacts, and the store on disk.

mod codec;
mod key;
mod store;

pub use codec::{Damaged, decode, encode};
pub use key::{Digest, KeyBuilder};
pub use store::Store;
