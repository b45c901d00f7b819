//! The cache as one build sees it.

pub mod cause;
mod growth;
pub mod keys;
pub mod local;
pub mod memory;
pub mod remote;
