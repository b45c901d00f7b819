//! `inductive` and `structure`: from preterms to a kernel family, and the definitions derived from it.
//!
//! Everything is added through [`Cx`](elab_solver::Cx), so each derived definition passes the kernel.

mod announcement;
mod below;
mod eliminators;
mod family;
mod generator;
mod members;
mod no_confusion;
mod structure;
mod universe;

use elab_kernel::{Expr, Name};
use serde::Serialize;

pub use family::{PreConstructor, PreFamily, PreType, declare_family};
pub use members::derive_members;
pub use structure::{PreParent, PreStructure, declare_structure, field_names};

/// What surrounds a declaration.
#[derive(Clone, Copy, Serialize)]
pub struct Surroundings<'r, 'a> {
    /// The section variables that become the first parameters.
    #[serde(serialize_with = "elab_kernel::serialize_together")]
    pub variables: &'r [Expr<'a>],
    /// The universe levels in scope, oldest first. Those that are used become the first parameters.
    pub levels: &'r [Name],
}
