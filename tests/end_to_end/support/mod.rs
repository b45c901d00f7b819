//! What the tests share.

pub mod browser;
pub mod editor;
pub mod git;
pub mod scratch;
pub mod server;
