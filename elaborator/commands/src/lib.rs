//! The commands: from a module's text to its declarations.
//!
//! A module has one sequential thread, the [`Session`](session::Session). It parses a command, reserves the
//! names that it declares, and hands the elaboration to the pool as a job over a snapshot of the environment.

mod command;
mod editing;
mod job;
mod module;
mod session;

pub use editing::command::ParsedCommand;
pub use editing::names::Spelling;
pub use editing::site::{ConstantKind, Site};
pub use elab_syntax::{Meaning, Mention};
pub use job::probe::{Answer, Question};
pub use job::request::{JobInput, JobKey, Memory};
pub use module::exports::Exports;
pub use module::findings::{Findings, Verdict};
pub use module::header::{Header, Import, read_header};
pub use module::interface::Interface;
pub use module::{Job, Module, ModuleInput, Outcome, parse_option, process_module};
