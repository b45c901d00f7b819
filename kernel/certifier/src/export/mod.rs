//! Lean 2's low-level text format.

mod read;
mod write;

pub use read::{ExportError, read_export};
pub use write::ExportWriter;
