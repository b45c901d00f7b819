//! What the tests share.

pub mod browser;
pub mod scratch;
pub mod server;
