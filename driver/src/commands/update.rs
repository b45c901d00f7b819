//! `elab update`: resolves the dependencies again.

use anyhow::Result;
use elab_engine::{Locking, ProjectSpec, Sources, fetch};

use crate::cli::dependencies::{UpdateOptions, home};
use crate::report::fetching::{show_move, with_progress};
use crate::report::terminal::tell;

pub fn run(call: &UpdateOptions) -> Result<bool> {
    let spec =
        ProjectSpec { working_folder: std::env::current_dir()?, home: home(), ..ProjectSpec::default() };
    let locking = Locking { released: Some(&call.names), is_kept: call.fetch.locked, is_pretended: false };
    let moved =
        with_progress(call.fetch.offline, |access| fetch(&spec, &mut Sources::disk(), locking, access))?;
    moved.iter().for_each(show_move);
    if moved.is_empty() {
        tell("No dependency has moved.");
    }
    Ok(true)
}
