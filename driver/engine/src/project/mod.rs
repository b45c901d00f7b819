//! What there is to build: the settings, the roots, the files and their imports.

pub mod comments;
pub mod dialect;
pub mod encoding;
pub mod file;
pub mod graph;
mod hints;
pub mod position;
pub mod roots;
mod search;
mod selection;
pub mod settings;
pub mod sources;
pub mod spec;
