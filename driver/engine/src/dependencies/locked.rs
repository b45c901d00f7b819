//! The dependencies as `elab.lock` pins them and as they have been fetched. No git is run, and nothing is written.

use std::path::Path;

use anyhow::{Context, Result};

use super::declaration::GitSource;
use super::lock::{LOCK_FILE, Lock};
use super::resolve::{Dependency, resolve};
use crate::project::settings::Settings;
use crate::project::sources::Sources;
use crate::project::spec::ProjectSpec;

pub fn locked_dependencies(
    spec: &ProjectSpec,
    sources: &Sources,
    folder: &Path,
    settings: &Settings,
) -> Result<Vec<Dependency>> {
    let lock = Lock::read(sources, folder)?.unwrap_or_default();
    let mut obtain = |name: &str, source: &GitSource| {
        let commit = lock.commit_of(name, source);
        let commit =
            commit.with_context(|| format!("{LOCK_FILE} does not pin it yet; `elab build` does that"))?;
        spec.home()?.checkout(commit).context("it has not been fetched yet; `elab build` does that")
    };
    resolve(spec, sources, folder, settings, &mut obtain)
}
