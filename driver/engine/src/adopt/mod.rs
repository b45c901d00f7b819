//! Adopting a Lean 2 project: which of Lean 2's libraries it needs, and at which revision.

pub mod draft;
pub mod history;
pub mod survey;
mod vocabulary;
