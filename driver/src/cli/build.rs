//! The options of every command that builds, and what they are to the engine.

use std::env;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

use anyhow::Result;
use clap::{Args, ValueEnum};
use elab_core::Day;
use elab_engine::{Config, Locking, Project, ProjectSpec, RemoteConfig, Sources, StandIn, fetch, parse_day};
use elab_kernel::TermBounds;

use super::dependencies::{FetchOptions, home};
use crate::report::fetching::{show_move, with_progress};

#[derive(Args, Clone)]
pub struct BuildOptions {
    /// Files, folders or module names; by default the whole project
    #[arg(value_name = "TARGET")]
    pub targets: Vec<String>,
    /// Worker threads; by default one per core
    #[arg(short, long, value_name = "N")]
    pub jobs: Option<NonZeroUsize>,
    /// One more root to import from
    #[arg(long = "path", value_name = "DIR")]
    pub paths: Vec<PathBuf>,
    /// Set a Lean option, as set_option does
    #[arg(short = 'D', value_name = "NAME=VALUE")]
    pub options: Vec<String>,
    /// Read the sources as the Lean of that day did, such as 2015-12-15; by default elab finds the day
    #[arg(long, value_name = "DATE", value_parser = parse_day)]
    pub lean: Option<Day>,
    #[command(flatten)]
    pub fetch: FetchOptions,
    /// Where the cache is; by default .elab in the project
    #[arg(long, value_name = "DIR", env = "ELAB_CACHE_DIR")]
    pub cache_dir: Option<PathBuf>,
    /// Neither read nor write the cache
    #[arg(long)]
    pub no_cache: bool,
    /// Read from a shared cache: a folder, or an http or https address. A token is taken from ELAB_REMOTE_TOKEN
    #[arg(long, value_name = "URL", env = "ELAB_REMOTE", hide_env_values = true)]
    pub remote: Option<String>,
    /// Write to the shared cache too
    #[arg(long)]
    pub remote_write: bool,
    /// How long a request to the shared cache may take
    #[arg(long, value_name = "SECONDS", default_value_t = 10, value_parser = clap::value_parser!(u32).range(1..))]
    pub remote_timeout: u32,
    /// Use declarations from the shared cache without passing them through the kernel again
    #[arg(long)]
    pub trust_remote: bool,
    /// Run again whenever a source changes
    #[arg(long)]
    pub watch: bool,
    /// Say what would be rebuilt, and fail if anything would
    #[arg(long)]
    pub dry_run: bool,
    /// Say why each module was rebuilt
    #[arg(long)]
    pub explain: bool,
    /// Fail if there is any warning
    #[arg(long)]
    pub deny_warnings: bool,
    /// Fail if a module uses sorry
    #[arg(long)]
    pub deny_sorry: bool,
    /// Fail if a declaration or an example of the project rests on any axiom but these
    #[arg(long, value_name = "A,B")]
    pub allow_axioms: Option<Vec<String>>,
    /// Stop at the first module that fails
    #[arg(long)]
    pub fail_fast: bool,
    /// Also build the importers of a module that fails, with the statements of its failed theorems
    #[arg(long, conflicts_with = "fail_fast")]
    pub keep_going: bool,
    /// Write timings.json, timings.html and trace.json to DIR, by default to the cache's folder
    #[arg(long, value_name = "DIR", require_equals = true)]
    pub timings: Option<Option<PathBuf>>,
    /// Leave out what would distort a benchmark: the shared cache, and all timings but timings.json
    #[arg(long, hide = true)]
    pub for_bench: bool,
    /// For `elab bench`: build the copy of a repository as if it stood in the work tree's place
    #[arg(long, hide = true, num_args = 2, value_names = ["WORK_TREE", "COPY"])]
    pub stand_in: Vec<PathBuf>,
    /// For `elab bench`: the day of the commit that was copied
    #[arg(long, hide = true, value_name = "DATE", value_parser = parse_day)]
    pub committed: Option<Day>,
    /// For `elab init --search`: build as if the project's elab.toml had this text, and leave elab.lock alone
    #[arg(long, hide = true, value_name = "FILE")]
    pub trial_settings: Option<PathBuf>,
    /// Which shortcuts instantiate and abstract take
    #[arg(long, value_name = "MODE", default_value = "on")]
    pub term_bounds: TermBoundsMode,
    /// How diagnostics are printed
    #[arg(long, value_name = "FORMAT", default_value = "human")]
    pub message_format: MessageFormat,
}

impl BuildOptions {
    pub fn workers(&self) -> usize {
        self.jobs.or(std::thread::available_parallelism().ok()).map_or(1, usize::from)
    }

    /// As it now is on the disk, with its dependencies fetched.
    pub fn project(&self) -> Result<Project> {
        let (spec, mut sources) = (self.spec()?, Sources::disk());
        if let Some(file) = &self.trial_settings {
            sources.overlay(spec.root(&sources)?.join("elab.toml"), std::fs::read_to_string(file)?);
        }
        let is_pretended = self.dry_run || self.trial_settings.is_some();
        let locking = Locking { released: None, is_kept: self.fetch.locked, is_pretended };
        let moved = with_progress(self.fetch.offline, |access| fetch(&spec, &mut sources, locking, access))?;
        moved.iter().filter(|_| !is_pretended).for_each(show_move);
        Project::open(&spec, sources)
    }

    pub fn spec(&self) -> Result<ProjectSpec> {
        let stand_in = self.stand_in.first_chunk().cloned().map(|[work_tree, copy]| StandIn {
            work_tree,
            copy,
            committed: self.committed,
        });
        Ok(ProjectSpec {
            working_folder: env::current_dir()?,
            targets: self.targets.clone(),
            paths: self.paths.clone(),
            lean_path: roots_in("LEAN_PATH"),
            hlean_path: roots_in("HLEAN_PATH"),
            options: self.options.clone(),
            allowed_axioms: self.allow_axioms.clone(),
            lean: self.lean,
            home: home(),
            stand_in,
        })
    }

    pub fn config(&self) -> Config {
        let remote = RemoteConfig {
            location: self.remote.clone().filter(|location| !location.is_empty()),
            token: env::var("ELAB_REMOTE_TOKEN").ok().filter(|token| !token.is_empty()),
            timeout: Duration::from_secs(self.remote_timeout.into()),
            writes: self.remote_write,
            is_trusted: self.trust_remote,
        };
        Config {
            workers: self.workers(),
            term_bounds: self.term_bounds.into(),
            uses_cache: !self.no_cache,
            cache_folder: self.cache_dir.clone(),
            remote: (!self.for_bench).then_some(remote),
            fail_fast: self.fail_fast,
            keep_going: self.keep_going,
            deny_warnings: self.deny_warnings,
            deny_sorry: self.deny_sorry,
            explains: self.explain,
            keeps_all: false,
        }
    }
}

/// The folders that an environment variable lists.
pub fn roots_in(variable: &str) -> Vec<PathBuf> {
    let paths = env::var_os(variable).unwrap_or_default();
    env::split_paths(&paths).filter(|it| !it.as_os_str().is_empty()).collect()
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum MessageFormat {
    Human,
    Short,
    Json,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum TermBoundsMode {
    On,
    Off,
    InstantiateOnly,
    AbstractOnly,
    Naive,
}

impl From<TermBoundsMode> for TermBounds {
    fn from(mode: TermBoundsMode) -> TermBounds {
        match mode {
            TermBoundsMode::On => TermBounds::On,
            TermBoundsMode::Off => TermBounds::Off,
            TermBoundsMode::InstantiateOnly => TermBounds::InstantiateOnly,
            TermBoundsMode::AbstractOnly => TermBounds::AbstractOnly,
            TermBoundsMode::Naive => TermBounds::Naive,
        }
    }
}
