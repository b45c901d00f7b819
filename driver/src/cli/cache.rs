//! The options of `elab cache`.

use std::path::PathBuf;
use std::time::Duration;

use bytesize::ByteSize;
use clap::{Args, Subcommand};

#[derive(Args)]
pub struct CacheOptions {
    /// Where the cache is; by default .elab in the project
    #[arg(long, value_name = "DIR", env = "ELAB_CACHE_DIR", global = true)]
    pub cache_dir: Option<PathBuf>,
    /// Look after the cache of built dependencies, which all projects share, instead
    #[arg(long, global = true)]
    pub shared: bool,
    #[command(subcommand)]
    pub action: Action,
}

#[derive(Subcommand)]
pub enum Action {
    /// Show how much the cache holds
    Stats,
    /// Check every file against its hash, remove the damaged ones, and fail if there were any
    Verify,
    /// Remove what has not been used for a time, and then the least recently used
    Gc {
        /// The size to shrink to, such as 500MB or 2GiB
        #[arg(long, value_name = "SIZE")]
        max_size: Option<ByteSize>,
        /// How long an unused entry is kept, such as 12h or 7d
        #[arg(long, value_name = "TIME", default_value = "30d", value_parser = humantime::parse_duration)]
        max_age: Duration,
    },
    /// Remove every entry
    Clean,
}
