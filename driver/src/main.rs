//! The `elab` binary: it reads the command line and runs one command.

mod axioms;
mod bench;
mod build;
mod cache;
mod certificates;
mod check;
mod cli;
mod drawing;
mod encoding;
mod explain;
mod export;
mod graph;
mod help;
mod html;
mod keys;
mod message;
mod position;
mod project;
mod report;
mod scheduler;
mod settings;
mod sharing;
mod source;
mod starter;
mod terminal;
mod timings;
mod upkeep;
mod watch;

use std::mem::ManuallyDrop;
use std::process::ExitCode;

use anyhow::{Context, Result};
use clap::{CommandFactory, Parser};

use crate::build::Build;
use crate::cli::{Cli, Command};

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// Exits with 1 when the sources are at fault, and with 2 when the call or the machine is.
fn main() -> ExitCode {
    let cli = Cli::parse();
    let worker = std::thread::Builder::new().stack_size(scheduler::STACK_BYTES).spawn(move || run(&cli));
    match worker.map(std::thread::JoinHandle::join) {
        Ok(Ok(Ok(succeeded))) => ExitCode::from(u8::from(!succeeded)),
        Ok(Ok(Err(error))) => {
            terminal::tell(format!("error: {error:#}"));
            ExitCode::from(2)
        }
        Ok(Err(_)) | Err(_) => ExitCode::from(2),
    }
}

fn run(cli: &Cli) -> Result<bool> {
    let started_in = std::env::current_dir();
    if let Some(folder) = &cli.directory {
        std::env::set_current_dir(folder).with_context(|| format!("cannot enter {}", folder.display()))?;
    }
    match cli.command.build_options() {
        Some(options) if options.watch => return watch::run(options, &started_in?),
        Some(options) if options.dry_run => return explain::dry_run(options),
        _ => {}
    }
    match &cli.command {
        Command::Cache(options) => upkeep::run(options),
        // The process is about to end, which frees the environments sooner than dropping them does.
        Command::Build(options) => Ok(ManuallyDrop::new(Build::run(options, false)?).succeeded),
        Command::Check { export: Some(file), hott, build } => check::export(file, *hott, build),
        Command::Check { build, .. } => check::project(build),
        Command::Axioms { name, build } => check::axioms(name, build),
        Command::Bench(options) => bench::run(options),
        Command::Graph { format, build } => drawing::print(build, *format),
        Command::New { folder, hott } => starter::create(folder, *hott),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Cli::command(), "elab", &mut script);
            terminal::write_result(script)?;
            Ok(true)
        }
        Command::Export { destination, build } => {
            let built = Build::run(build, true)?;
            if built.succeeded || build.keep_going {
                export::write(&built, destination, build.workers())?;
            }
            Ok(built.succeeded)
        }
    }
}
