//! The command line.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum};
use elab_kernel::TermBounds;

use crate::drawing::GraphFormat;
use crate::help;

#[derive(Parser)]
#[command(name = "elab", version, about, after_help = help::OVERVIEW)]
pub struct Cli {
    /// Run as if started in DIR
    #[arg(short = 'C', value_name = "DIR", global = true)]
    pub directory: Option<PathBuf>,
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Elaborate and check the targets and their imports
    #[command(after_help = help::BUILD)]
    Build(BuildOptions),
    /// Look after the local cache
    #[command(after_help = help::CACHE)]
    Cache(crate::upkeep::CacheOptions),
    /// Build, then pass every declaration through the kernel alone, and list the axioms used
    #[command(after_help = help::CHECK)]
    Check {
        /// Check this self-contained text export instead of a project
        #[arg(long, value_name = "FILE", conflicts_with_all = ["targets", "dry_run"])]
        export: Option<PathBuf>,
        /// Check the export with the HoTT kernel
        #[arg(long, requires = "export")]
        hott: bool,
        #[command(flatten)]
        build: BuildOptions,
    },
    /// List the axioms, sorry among them, that a declaration rests on
    #[command(after_help = help::AXIOMS)]
    Axioms {
        /// The declaration's full name
        name: String,
        #[command(flatten)]
        build: BuildOptions,
    },
    /// Time cold builds, and compare revisions, folders, settings or Lean 2
    #[command(after_help = help::BENCH)]
    Bench(crate::bench::BenchOptions),
    /// Build, then write the declarations in Lean 2's low-level text format
    #[command(after_help = help::EXPORT)]
    Export {
        #[command(flatten)]
        destination: ExportDestination,
        #[command(flatten)]
        build: BuildOptions,
    },
    /// Print the import graph
    #[command(after_help = help::GRAPH, mut_args = hide_unless_about_imports)]
    Graph {
        /// Graphviz's language, or one JSON object
        #[arg(long, default_value = "dot")]
        format: GraphFormat,
        #[command(flatten)]
        build: BuildOptions,
    },
    /// Start a project that builds at once
    #[command(after_help = help::NEW)]
    New {
        /// The project's folder
        #[arg(value_name = "DIR")]
        folder: PathBuf,
        /// Use homotopy type theory
        #[arg(long)]
        hott: bool,
    },
    /// Print completions for a shell
    #[command(after_help = help::COMPLETIONS)]
    Completions { shell: clap_complete::Shell },
}

#[derive(Args)]
#[group(required = true)]
pub struct ExportDestination {
    /// Write DIR/<path>.export for each of the project's modules that the targets need
    #[arg(long, value_name = "DIR")]
    pub out: Option<PathBuf>,
    /// Write one self-contained file
    #[arg(long, value_name = "FILE")]
    pub all: Option<PathBuf>,
}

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
    /// Which shortcuts instantiate and abstract take
    #[arg(long, value_name = "MODE", default_value = "on")]
    pub term_bounds: TermBoundsMode,
    /// How diagnostics are printed
    #[arg(long, value_name = "FORMAT", default_value = "human")]
    pub message_format: MessageFormat,
}

impl Command {
    pub fn build_options(&self) -> Option<&BuildOptions> {
        match self {
            Command::Check { build: options, export: None, .. }
            | Command::Axioms { build: options, .. }
            | Command::Build(options)
            | Command::Export { build: options, .. } => Some(options),
            _ => None,
        }
    }
}

impl BuildOptions {
    pub fn workers(&self) -> usize {
        self.jobs.or(std::thread::available_parallelism().ok()).map_or(1, usize::from)
    }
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

/// `elab graph` accepts the options of a build, of which few make a difference to it.
fn hide_unless_about_imports(argument: clap::Arg) -> clap::Arg {
    let matters = ["format", "targets", "paths"].contains(&argument.get_id().as_str());
    argument.hide(!matters)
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
