//! What there is to build: the settings, the roots, the files and their imports.

pub mod dialect;
mod encoding;
pub mod file;
pub mod graph;
pub mod position;
pub mod roots;
pub mod settings;
pub mod sources;
