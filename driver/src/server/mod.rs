//! `elab server`: the Language Server Protocol, in two processes.
//!
//! Frozen memory is never freed. So the [`relay`] speaks to the editor and owns the texts, and a [`worker`] checks
//! them. The relay replaces the worker when that has grown or died, and the new one starts from the cache.

mod lines;
mod link;
pub mod relay;
pub mod worker;
