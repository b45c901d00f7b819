//! What an editor needs: texts that are checked as they change, and answers about places in them.
//!
//! A [`Document`] is one open file. Its imports are built as by any build, into its `Surroundings`, and its own text
//! is read one command at a time. A [`Reading`] is such a list of commands, which a [`Catalogue`] answers questions on.
//! Offsets count the bytes of a text as [`normalize`] gives it.

mod catalogue;
mod comment;
mod document;
mod plan;
mod queries;
mod reading;
mod shipped;
mod standing;
mod surroundings;
mod watch;
mod workbench;

pub use elab_commands::ConstantKind;

pub use self::catalogue::{Catalogue, Place, Workspace};
pub use self::document::{Document, View};
pub use self::queries::completion::{Completion, CompletionKind};
pub use self::queries::hover::Hover;
pub use self::queries::symbols::{Symbol, SymbolKind, WorkspaceSymbol};
pub use self::reading::Reading;
pub use self::standing::Standing;
pub use self::workbench::{Setup, Workbench};
pub use crate::project::encoding::normalize;
