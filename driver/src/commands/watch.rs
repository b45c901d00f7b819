//! `--watch`: runs the command again whenever its sources change.
//!
//! Each run is a child process, because frozen terms are freed only at exit.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use anyhow::{Context, Result};
use crossbeam::channel::{Receiver, unbounded};
use elab_build_cache::{Digest, KeyBuilder};
use elab_engine::{ImportGraph, Project, Root, SourceFile, Sources};
use elab_kernel::Mode;
use notify::{Event, RecommendedWatcher, RecursiveMode, Watcher};

use crate::cli::build::BuildOptions;
use crate::report::terminal::tell;

/// An editor saves in several steps, and a checkout writes many files.
const SETTLING_TIME: Duration = Duration::from_millis(50);
/// How often sources that cannot be opened are tried again, since what they lack may appear anywhere.
const RETRY_TIME: Duration = Duration::from_secs(1);

/// `started_in` is the folder that the command line is relative to. It ends only on an error.
pub fn run(call: &BuildOptions, started_in: &Path) -> Result<bool> {
    let (program, here) = (std::env::current_exe()?, std::env::current_dir()?);
    let (mut places, mut last_seen) = (places_of(&call.project()?), None);
    loop {
        // The folder may have been deleted and made again.
        std::env::set_current_dir(&here).ok();
        // Places are watched before the sources are read, and those are read before the run, so no change is lost.
        places.extend(open(call).iter().flat_map(places_of));
        let (_watcher, changes) = watch(&places)?;
        let sources = digest_of_sources(call).map_err(|error| error.to_string());
        if last_seen.as_ref() != Some(&sources) && started_in.is_dir() {
            let arguments = std::env::args_os().skip(1).filter(|argument| argument != "--watch");
            Command::new(&program)
                .args(arguments)
                .current_dir(started_in)
                .status()
                .context("cannot run elab")?;
            tell("Waiting for changes.");
        }
        match last_seen.insert(sources) {
            Ok(_) => changes.recv()?,
            Err(_) => _ = changes.recv_timeout(RETRY_TIME),
        }
        std::thread::sleep(SETTLING_TIME);
    }
}

/// A watch ends with its folder, so each round makes them anew, and the nearest folder above each place is watched too.
fn watch(places: &BTreeSet<PathBuf>) -> Result<(RecommendedWatcher, Receiver<()>)> {
    let (wanted, (sender, changes)) = (places.clone(), unbounded());
    let on_event = move |event: notify::Result<Event>| {
        let matters = |path: &PathBuf| wanted.iter().any(|it| path.starts_with(it) || it.starts_with(path));
        let is_idle = |it: Event| it.kind.is_access() || !it.need_rescan() && !it.paths.iter().any(matters);
        if !event.is_ok_and(is_idle) {
            sender.send(()).ok();
        }
    };
    let mut watcher = notify::recommended_watcher(on_event).context("cannot watch files")?;
    let is_covered =
        |path: &Path| path.ancestors().skip(1).any(|above| places.contains(above) && above.is_dir());
    for place in places.iter().filter(|place| !is_covered(place)) {
        // A folder above may be closed to this user, and the place itself is what counts.
        if let Some(above) = place.ancestors().skip(1).find(|above| above.is_dir()) {
            watcher.watch(above, RecursiveMode::NonRecursive).ok();
        }
        match place.is_dir().then(|| watcher.watch(place, RecursiveMode::Recursive)) {
            Some(Err(error)) if !has_vanished(&error) => {
                return Err(error).with_context(|| format!("cannot watch {}", place.display()));
            }
            _ => {}
        }
    }
    Ok((watcher, changes))
}

fn has_vanished(error: &notify::Error) -> bool {
    match &error.kind {
        notify::ErrorKind::Io(error) => error.kind() == std::io::ErrorKind::NotFound,
        kind => matches!(kind, notify::ErrorKind::PathNotFound),
    }
}

/// The runs fetch what is missing, and this process never does again.
fn open(call: &BuildOptions) -> Result<Project> {
    Project::open(&call.spec()?, Sources::disk())
}

/// The roots that can change, the folders that relative imports reach outside them, and the targets of links.
fn places_of(project: &Project) -> BTreeSet<PathBuf> {
    let graph = ImportGraph::load(project).unwrap_or_default();
    let can_change = |root: &&Root| project.fetched_day(root).is_none();
    let files = graph.modules.iter().map(|module| &module.file).filter(|file| can_change(&&file.root));
    let roots =
        [Mode::Standard, Mode::Hott].into_iter().flat_map(|mode| project.roots(mode)).filter(can_change);
    let folders =
        roots.chain(files.clone().map(|file| &file.root)).filter_map(Root::folder).map(Path::to_owned);
    let settings = ["elab.toml", "elab.lock", ".project"].map(|name| project.folder.join(name));
    let linked = |file: PathBuf| file.canonicalize().ok().filter(|target| *target != file);
    folders.chain(files.filter_map(SourceFile::location).chain(settings).filter_map(linked)).collect()
}

fn digest_of_sources(call: &BuildOptions) -> Result<Digest> {
    let project = open(call)?;
    let graph = ImportGraph::load(&project)?;
    let modules = graph.modules.iter().map(|it| {
        (
            &it.label,
            project.options_for(&it.file),
            blake3::hash(it.text.as_bytes()),
            it.imports.iter().map(|&id| usize::from(id)).collect::<Vec<_>>(),
        )
    });
    Ok(KeyBuilder::new("sources").with(&(&project.allowed_axioms, modules.collect::<Vec<_>>())).finish())
}
