//! The content-addressed build cache: blake3 keys, bincode artifacts, and the stores that hold them.
//!
//! It works at two levels. A [`Summary`] stands for a whole module, and a [`Journal`] reuses single jobs.

mod address;
mod artifact;
mod codec;
mod http;
mod journal;
mod key;
mod observe;
mod pack;
mod proxy;
mod recollection;
mod remote;
mod store;
mod summary;
mod transport;

pub use address::lacks_scheme;
pub use artifact::Artifact;
pub use codec::{Damaged, Unstorable, compress, decode, decompress, encode};
pub use http::CONNECTIONS;
pub use journal::{Duty, Earlier, Journal};
pub use key::{Digest, KeyBuilder};
pub use observe::unfolded_proofs;
pub use pack::{Contents, Digests, PackedArtifact};
pub use recollection::Recollection;
pub use remote::{Offer, Remote};
pub use store::{Area, Blob, Store, StoredFile, write_whole};
pub use summary::{Origin, Record, Summary};
