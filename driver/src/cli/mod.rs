//! The command line.

pub mod bench;
pub mod build;
pub mod cache;
pub mod dependencies;
mod help;

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use clap::{Args, CommandFactory, Parser, Subcommand, ValueEnum};

use self::bench::BenchOptions;
use self::build::BuildOptions;
use self::cache::CacheOptions;
use self::dependencies::{InitOptions, UpdateOptions};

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
    Cache(CacheOptions),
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
    Bench(BenchOptions),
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
    /// Adopt a Lean 2 project: write elab.toml and elab.lock, with the revision of Lean 2's library that it needs
    #[command(after_help = help::INIT)]
    Init(InitOptions),
    /// Resolve the dependencies again, and rewrite elab.lock
    #[command(after_help = help::UPDATE)]
    Update(UpdateOptions),
    /// Serve an editor, by the Language Server Protocol on standard input and output
    #[command(after_help = help::SERVER)]
    Server {
        /// Some editors pass this, and it changes nothing
        #[arg(long, hide = true)]
        stdio: bool,
        /// Be the process that checks for a server
        #[arg(long, hide = true)]
        worker: bool,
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

#[derive(Clone, Copy, ValueEnum)]
pub enum GraphFormat {
    Dot,
    Json,
}

impl Cli {
    /// Reads the process's arguments, and exits if they make no sense or ask for help.
    pub fn read() -> Cli {
        Cli::try_parse().unwrap_or_else(|error| {
            let arguments: Vec<_> = std::env::args_os().skip(1).collect();
            let is_command = |word: &OsString| Cli::command().find_subcommand(word).is_some();
            let is_source = |word: &&OsString| {
                Path::new(word).extension().is_some_and(|it| it == "lean" || it == "hlean")
            };
            let files: Vec<_> = arguments.iter().filter(is_source).map(|it| it.to_string_lossy()).collect();
            if files.is_empty() || !error.use_stderr() || arguments.iter().any(is_command) {
                error.exit()
            }
            let message =
                format!("elab needs a command; to check a file, type: elab build {}\n", files.join(" "));
            clap::Error::raw(error.kind(), message).exit()
        })
    }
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

/// `elab graph` accepts the options of a build, of which few make a difference to it.
fn hide_unless_about_imports(argument: clap::Arg) -> clap::Arg {
    let matters = ["format", "targets", "paths", "offline", "locked"].contains(&argument.get_id().as_str());
    argument.hide(!matters)
}
