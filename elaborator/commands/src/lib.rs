//! The commands: from a module's text to its declarations.
//!
//! A module has one sequential thread, the [`Session`](session::Session). It parses a command, reserves the
//! names that it declares, and hands the elaboration to the pool as a job over a snapshot of the environment.

mod attribute;
mod command;
mod computability;
mod definition;
mod elaborate;
mod header;
mod inductive;
mod interface;
mod job;
mod level_order;
mod module;
mod namespace;
mod nested;
mod number;
mod open;
mod print;
mod query;
mod request;
mod section;
mod session;
mod structure;
mod variable;

pub use header::{Header, Import, read_header};
pub use interface::{Exports, Interface};
pub use module::{Job, Module, ModuleInput, Outcome, parse_option, process_module};
pub use request::{JobInput, Memory};
