//! elab's build as a library. It prints nothing, and has no current folder or environment of its own.
//!
//! [`Project::open`] finds what to build among some [`Sources`], and [`build()`] builds it. Neither fetches a
//! dependency: [`fetch()`] does that beforehand.

pub mod adopt;
mod build;
mod built;
mod cache;
pub mod check;
mod config;
mod dependencies;
pub mod editing;
mod event;
pub mod export;
pub mod git;
mod project;
mod scheduler;
mod threads;

pub use build::{build, dry_run};
pub use built::{Built, BuiltModule, ModuleTimings};
pub use config::{Config, RemoteConfig};
pub use dependencies::declaration::Url;
pub use dependencies::fetch::{Locking, Moved, fetch};
pub use dependencies::home::{Checkout, Home};
pub use dependencies::mirror::{Access, Progress};
pub use dependencies::resolve::Dependency;
pub use elab_kernel::Cancellation;
pub use event::{Event, ModuleReport, Sink, Status, Tally};
pub use project::dialect::{Dating, commit_day, parse_day};
pub use project::file::{Root, SourceFile};
pub use project::graph::{ImportGraph, Module, ModuleId, PerModule};
pub use project::position::{Position, floor_boundary};
pub use project::roots::{Project, default_cache_folder};
pub use project::settings::{Advice, Settings};
pub use project::sources::Sources;
pub use project::spec::{ProjectSpec, StandIn, find_root};
pub use scheduler::Scheduler;
pub use threads::{Pool, stack_bytes, thread_pool};
