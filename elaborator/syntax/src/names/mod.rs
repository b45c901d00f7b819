//! What identifiers mean.

pub mod mention;
pub mod near;
pub mod resolve;
pub mod scope;
pub mod unknown;
