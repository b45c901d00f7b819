//! Errors and messages, and the places that they point at.

pub mod error;
pub mod messages;
pub mod span;
pub mod suggest;
