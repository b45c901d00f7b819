//! Dependencies: how they are declared, pinned, fetched and found. Only `fetch` reaches the network.

pub mod declaration;
pub mod fetch;
pub mod home;
pub mod lock;
pub mod locked;
pub mod mirror;
pub mod resolve;
mod unpack;
