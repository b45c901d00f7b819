//! One module for each command. Each says whether it succeeded.

mod bench;
mod build;
mod cache;
mod check;
mod export;
mod graph;
mod init;
mod new;
mod server;
mod update;
mod watch;

use std::mem::ManuallyDrop;

use anyhow::{Context, Result};
use clap::CommandFactory;

use crate::cli::{Cli, Command};
use crate::report::terminal;

pub fn run(cli: &Cli) -> Result<bool> {
    let started_in = std::env::current_dir();
    if let Some(folder) = &cli.directory {
        std::env::set_current_dir(folder).with_context(|| format!("cannot enter {}", folder.display()))?;
    }
    match cli.command.build_options() {
        Some(options) if options.watch => return watch::run(options, &started_in?),
        Some(options) if options.dry_run => return build::dry_run(options),
        _ => {}
    }
    match &cli.command {
        Command::Cache(options) => cache::run(options),
        // The process is about to end, which frees the environments sooner than dropping them does.
        Command::Build(options) => Ok(ManuallyDrop::new(build::run(options, false)?).1.succeeded),
        Command::Check { export: Some(file), hott, build } => check::export(file, *hott, build),
        Command::Check { build, .. } => check::project(build),
        Command::Axioms { name, build } => check::axioms(name, build),
        Command::Bench(options) => bench::run(options),
        Command::Graph { format, build } => graph::print(build, *format),
        Command::New { folder, hott } => new::create(folder, *hott),
        Command::Init(options) => init::run(options),
        Command::Update(options) => update::run(options),
        Command::Server { worker, .. } => server::run(*worker),
        Command::Export { destination, build } => export::run(destination, build),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Cli::command(), "elab", &mut script);
            terminal::write_result(script)?;
            Ok(true)
        }
    }
}
