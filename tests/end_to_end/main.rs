//! Tests that run the `elab` binary in scratch folders.

#[cfg(unix)]
mod benchmarks;
mod building;
mod edits;
mod faults;
mod incremental;
mod language;
mod projects;
mod remote;
mod scratch;
mod server;
