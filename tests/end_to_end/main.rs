//! Tests that run the `elab` binary in scratch folders.

mod building;
mod language;
mod projects;
mod scratch;
