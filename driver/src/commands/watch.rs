//! `--watch`: runs the command again whenever its sources change.
//!
//! Each run is a child process, because frozen terms are freed only at exit.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use anyhow::{Context, Result};
use crossbeam::channel::unbounded;
use elab_build_cache::{Digest, KeyBuilder};
use elab_engine::{ImportGraph, Root};
use elab_kernel::Mode;
use notify::{Event, RecursiveMode, Watcher};

use crate::cli::build::BuildOptions;
use crate::report::terminal::tell;

/// An editor saves in several steps, and a checkout writes many files.
const SETTLING_TIME: Duration = Duration::from_millis(50);

/// `started_in` is the folder that the command line is relative to. It ends only on an error.
pub fn run(call: &BuildOptions, started_in: &Path) -> Result<bool> {
    let (sender, changes) = unbounded();
    let on_event = move |event: notify::Result<Event>| {
        if !event.is_ok_and(|event| event.kind.is_access()) {
            sender.send(()).ok();
        }
    };
    let mut watcher = notify::recommended_watcher(on_event).context("cannot watch files")?;
    let (program, mut watched, mut last_seen) = (std::env::current_exe()?, BTreeSet::<PathBuf>::new(), None);
    folders(call)?;
    loop {
        // Folders are watched before the sources are read, and those are read before the run, so no change is lost.
        for folder in folders(call).unwrap_or_default() {
            if !watched.iter().any(|outer| folder.starts_with(outer)) {
                let result = watcher.watch(&folder, RecursiveMode::Recursive);
                result.with_context(|| format!("cannot watch {}", folder.display()))?;
                watched.insert(folder);
            }
        }
        let sources = Some(digest_of_sources(call).map_err(|error| error.to_string()));
        if sources != last_seen {
            last_seen = sources;
            let arguments = std::env::args_os().skip(1).filter(|argument| argument != "--watch");
            Command::new(&program)
                .args(arguments)
                .current_dir(started_in)
                .status()
                .context("cannot run elab")?;
            tell("Waiting for changes.");
        }
        changes.recv()?;
        std::thread::sleep(SETTLING_TIME);
        changes.try_iter().for_each(drop);
    }
}

/// The project, its roots, and the folders that relative imports reach outside them.
fn folders(call: &BuildOptions) -> Result<BTreeSet<PathBuf>> {
    let project = call.project()?;
    let graph = ImportGraph::load(&project);
    let of_modules = graph.iter().flat_map(|graph| &graph.modules).map(|module| &module.file.root);
    let roots =
        [Mode::Standard, Mode::Hott].into_iter().flat_map(|mode| project.roots(mode)).chain(of_modules);
    Ok(roots
        .filter_map(|root| if let Root::Folder(folder) = root { Some(folder.to_path_buf()) } else { None })
        .collect())
}

fn digest_of_sources(call: &BuildOptions) -> Result<Digest> {
    let project = call.project()?;
    let graph = ImportGraph::load(&project)?;
    let modules = graph.modules.iter().map(|it| {
        (
            &it.label,
            blake3::hash(it.text.as_bytes()),
            it.imports.iter().map(|&id| usize::from(id)).collect::<Vec<_>>(),
        )
    });
    Ok(KeyBuilder::new("sources")
        .with(&(&project.options, &project.allowed_axioms, modules.collect::<Vec<_>>()))
        .finish())
}
