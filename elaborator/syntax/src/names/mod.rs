//! What identifiers mean.

pub mod resolve;
pub mod scope;
pub mod unknown;
