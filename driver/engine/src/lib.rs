//! elab's build as a library. It prints nothing, and has no current folder or environment of its own.
//!
//! [`Project::open`] finds what to build among some [`Sources`], and [`build()`] builds it.

mod build;
mod built;
mod cache;
pub mod check;
mod config;
mod event;
pub mod export;
pub mod git;
mod project;
mod scheduler;

pub use build::{build, dry_run};
pub use built::{Built, BuiltModule, ModuleTimings};
pub use cache::keys::prepare_keys;
pub use config::{Config, RemoteConfig};
pub use elab_kernel::Cancellation;
pub use event::{Event, ModuleReport, Sink, Status, Tally};
pub use project::dialect::{Dating, parse_day};
pub use project::file::{Root, SourceFile};
pub use project::graph::{ImportGraph, Module, ModuleId, PerModule};
pub use project::position::{Position, floor_boundary};
pub use project::roots::{Project, ProjectSpec, default_cache_folder, find_root};
pub use project::settings::{Advice, Settings};
pub use project::sources::Sources;
pub use scheduler::{STACK_BYTES, Scheduler};
