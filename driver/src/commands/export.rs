//! `elab export`: the built modules as files in Lean 2's low-level text format.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result};
use elab_engine::export;

use super::build;
use crate::cli::ExportDestination;
use crate::cli::build::BuildOptions;

pub fn run(destination: &ExportDestination, call: &BuildOptions) -> Result<bool> {
    let (project, built) = build::run(call, true)?;
    if !built.succeeded && !call.keep_going {
        return Ok(false);
    }
    if let Some(folder) = &destination.out {
        for exported in export::each_module(&built, &project) {
            let (module, text) = exported?;
            save(&folder.join(format!("{}.export", module.file.stem())), &text)?;
        }
    }
    if let Some(file) = &destination.all {
        save(file, &export::all_modules(&built, call.workers())?)?;
    }
    Ok(built.succeeded)
}

fn save(path: &Path, text: &str) -> Result<()> {
    let write =
        || fs::create_dir_all(path.parent().unwrap_or(Path::new("."))).and_then(|()| fs::write(path, text));
    write().with_context(|| format!("cannot write {}", path.display()))
}
