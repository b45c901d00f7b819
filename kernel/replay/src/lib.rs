//! Checks finished declarations again, with the kernel and nothing of the elaborator.
//!
//! A [`Library`] holds unchecked [`Item`]s, from stored modules or from a text export.

mod check;
mod item;
mod library;
mod read;
mod write;

pub use check::Rejection;
pub use item::{Item, family_of};
pub use library::{Library, Module};
pub use read::{ExportError, read_export};
pub use write::ExportWriter;
