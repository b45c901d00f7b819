//! The questions that an editor asks, one file each.

pub mod completion;
pub mod definition;
pub mod hover;
pub mod references;
pub mod symbols;
