//! The `elab` binary: it reads the command line and runs one command.

mod cli;
mod commands;
mod report;

use std::process::ExitCode;

use clap::Parser;

use crate::cli::Cli;
use crate::report::terminal;

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// Exits with 1 when the sources are at fault, and with 2 when the call or the machine is.
fn main() -> ExitCode {
    let cli = Cli::parse();
    let worker =
        std::thread::Builder::new().stack_size(elab_engine::STACK_BYTES).spawn(move || commands::run(&cli));
    match worker.map(std::thread::JoinHandle::join) {
        Ok(Ok(Ok(succeeded))) => ExitCode::from(u8::from(!succeeded)),
        Ok(Ok(Err(error))) => {
            terminal::tell(format!("error: {error:#}"));
            ExitCode::from(2)
        }
        Ok(Err(_)) | Err(_) => ExitCode::from(2),
    }
}
