//! The options of `elab bench`.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::{Args, ValueEnum};
use elab_core::Day;
use elab_engine::parse_day;
use serde::Serialize;
use tempfile::TempDir;

use super::build::TermBoundsMode;
use super::dependencies::FetchOptions;

#[derive(Args)]
pub struct BenchOptions {
    /// Files, folders or module names; by default the whole project. Folders of different projects are compared
    #[arg(value_name = "TARGET")]
    pub targets: Vec<String>,
    /// A git revision to compare, a range A..B, or . for the work tree. A lone one is compared with the work tree
    #[arg(long = "rev", value_name = "REV")]
    pub revisions: Vec<String>,
    /// Of a range, take only every Nth commit, and the last
    #[arg(long, value_name = "N", default_value = "1", requires = "revisions")]
    pub every: NonZeroUsize,
    /// A copy of the project to compare
    #[arg(long = "folder", value_name = "DIR")]
    pub folders: Vec<PathBuf>,
    /// Also time this Lean 2 binary on a temporary copy of the sources, with the first -j
    #[arg(long, value_name = "PATH", conflicts_with_all = ["revisions", "folders", "fail_on_regression"])]
    pub lean2: Option<PathBuf>,
    /// Numbers of worker threads to compare; by default one per core
    #[arg(short, long, value_name = "N,…", value_delimiter = ',')]
    pub jobs: Vec<NonZeroUsize>,
    /// Modes of instantiate and abstract to compare
    #[arg(long, value_name = "MODE,…", value_delimiter = ',', default_value = "on")]
    pub term_bounds: Vec<TermBoundsMode>,
    /// How often each contender is timed. It takes 3 to tell a difference in time from noise
    #[arg(long, value_name = "N", default_value = "3")]
    pub runs: NonZeroUsize,
    /// Keep the measurements in FILE
    #[arg(long, value_name = "FILE")]
    pub save: Option<PathBuf>,
    /// Compare with the last build that --save kept in FILE
    #[arg(long, value_name = "FILE")]
    pub baseline: Option<PathBuf>,
    /// Fail if a build, or one of its declarations, costs over PERCENT more than in the first
    #[arg(long, value_name = "PERCENT", value_parser = parse_percent)]
    pub fail_on_regression: Option<f64>,
    /// The cost that --fail-on-regression looks at
    #[arg(long, value_name = "COST", default_value = "counters", requires = "fail_on_regression")]
    pub gate_on: Metric,
    /// How the result is printed
    #[arg(long, value_name = "FORMAT", default_value = "table")]
    pub format: Format,
    /// One more root to import from
    #[arg(long = "path", value_name = "DIR")]
    pub paths: Vec<PathBuf>,
    /// Set a Lean option, as set_option does
    #[arg(short = 'D', value_name = "NAME=VALUE")]
    pub options: Vec<String>,
    /// Read every version as the Lean of that day did; by default each has its own dialect
    #[arg(long, value_name = "DATE", value_parser = parse_day)]
    pub lean: Option<Day>,
    #[command(flatten)]
    pub fetch: FetchOptions,
    /// Make the temporary folders in DIR; a cache that is there is neither read nor changed
    #[arg(long, value_name = "DIR")]
    pub cache_dir: Option<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Metric {
    Counters,
    Cpu,
    Wall,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Format {
    Table,
    Json,
    Markdown,
    Html,
    Svg,
}

impl BenchOptions {
    pub fn temporary_folder(&self) -> Result<TempDir> {
        let parent = self.cache_dir.clone().unwrap_or_else(std::env::temp_dir);
        std::fs::create_dir_all(&parent)
            .and_then(|()| TempDir::with_prefix_in("elab-bench-", &parent))
            .with_context(|| format!("cannot make a folder in {}", parent.display()))
    }
}

fn parse_percent(text: &str) -> Result<f64, &'static str> {
    let percent = text.trim_end_matches('%').parse().ok();
    percent.filter(|it: &f64| it.is_finite() && *it >= 0.0).ok_or("it must be a number, 0 or more")
}
