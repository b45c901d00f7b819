//! The options that concern dependencies, and where those are kept.

use std::env;
use std::path::PathBuf;

use clap::Args;
use elab_engine::Home;
use etcetera::BaseStrategy;
use etcetera::base_strategy::choose_native_strategy;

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

/// `ELAB_HOME`, or else a folder in the platform's cache.
pub fn home() -> Option<Home> {
    let named = env::var_os("ELAB_HOME").filter(|it| !it.is_empty()).map(PathBuf::from);
    let folder = named.or_else(|| Some(choose_native_strategy().ok()?.cache_dir().join("elab")))?;
    std::path::absolute(folder).ok().map(Home)
}
