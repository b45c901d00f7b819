//! What a benchmark compares.

use std::path::Path;

use anyhow::Result;

use super::measurement::Sample;

/// Something that can build the project from nothing.
pub trait Contender {
    fn label(&self) -> String;

    /// Builds in an empty folder. The inner error says why the sources were rejected.
    fn build(&self, scratch: &Path) -> Result<Result<Sample, String>>;
}
