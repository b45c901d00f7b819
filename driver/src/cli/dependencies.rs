//! The options that concern dependencies, and where those are kept.

use std::env;
use std::path::{Path, PathBuf};

use anyhow::Result;
use clap::Args;
use elab_engine::Home;
use etcetera::BaseStrategy;
use etcetera::base_strategy::choose_native_strategy;

pub const LEAN2_URL: &str = "https://github.com/leanprover/lean2";

#[derive(Args, Clone, Copy)]
pub struct FetchOptions {
    /// Fetch no dependency
    #[arg(long)]
    pub offline: bool,
    /// Fail if elab.lock would change
    #[arg(long)]
    pub locked: bool,
}

#[derive(Args)]
pub struct UpdateOptions {
    /// The dependencies to move; by default all
    #[arg(value_name = "NAME")]
    pub names: Vec<String>,
    #[command(flatten)]
    pub fetch: FetchOptions,
}

#[derive(Args)]
pub struct InitOptions {
    /// Lean 2's git repository; by default https://github.com/leanprover/lean2
    #[arg(long, value_name = "URL")]
    pub lean2: Option<String>,
    /// Build against other revisions of Lean 2's library, until the project builds
    #[arg(long)]
    pub search: bool,
    /// Choose among the revisions that have been fetched before
    #[arg(long)]
    pub offline: bool,
}

impl InitOptions {
    /// `--lean2` as the `elab.toml` in `project` must spell it, since a relative path starts from there.
    pub fn address(&self, project: &Path) -> Result<Option<String>> {
        Ok(match &self.lean2 {
            Some(path) if Path::new(path).is_dir() && env::current_dir()? != project => {
                Some(Path::new(path).canonicalize()?.display().to_string())
            }
            address => address.clone(),
        })
    }
}

/// `ELAB_HOME`, or else a folder in the platform's cache.
pub fn home() -> Option<Home> {
    let named = env::var_os("ELAB_HOME").filter(|it| !it.is_empty()).map(PathBuf::from);
    let folder = named.or_else(|| Some(choose_native_strategy().ok()?.cache_dir().join("elab")))?;
    std::path::absolute(folder).ok().map(Home)
}
