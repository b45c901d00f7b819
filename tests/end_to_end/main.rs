//! Tests that run the `elab` binary in scratch folders.

mod adoption;
#[cfg(unix)]
mod benchmarks;
mod building;
mod checking;
#[cfg(unix)]
mod dependencies;
mod dialects;
mod edits;
mod faults;
mod formats;
mod generated;
mod incremental;
mod input;
mod language;
mod layout;
mod limits;
mod manual;
mod overlap;
mod projects;
mod remote;
mod selection;
#[cfg(unix)]
mod server;
mod starting;
mod support;
#[cfg(target_os = "linux")]
mod surroundings;
mod timings;
mod trust;
mod watching;
