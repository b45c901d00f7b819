//! The `elab` binary: it reads the command line and runs one command.

mod cli;
mod commands;
mod report;
mod server;

use std::process::ExitCode;

use anyhow::Context;

use crate::cli::Cli;
use crate::report::terminal;

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// Exits with 1 when the sources are at fault, and with 2 when the call or the machine is.
fn main() -> ExitCode {
    let cli = Cli::read();
    let run =
        move || commands::run(&cli).and_then(|succeeded| terminal::confirm_results().map(|()| succeeded));
    let worker = std::thread::Builder::new().stack_size(elab_engine::stack_bytes()).spawn(run);
    match worker.context("cannot start a thread; is memory limited, as by ulimit -v?").map(|it| it.join()) {
        Ok(Ok(Ok(succeeded))) => ExitCode::from(u8::from(!succeeded)),
        Ok(Ok(Err(error))) | Err(error) => {
            terminal::tell(terminal::harmless(&format!("error: {error:#}")));
            ExitCode::from(2)
        }
        // The panic has been reported.
        Ok(Err(_)) => ExitCode::from(2),
    }
}
