//! Tests that run the `elab` binary in scratch folders.

#[cfg(unix)]
mod benchmarks;
mod building;
mod checking;
mod edits;
mod faults;
mod generated;
mod incremental;
mod input;
mod language;
mod layout;
mod limits;
mod manual;
mod projects;
mod remote;
mod starting;
mod support;
mod timings;
mod trust;
