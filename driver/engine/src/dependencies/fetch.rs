//! Getting the dependencies that are missing, and bringing `elab.lock` into line with `elab.toml`.

use std::collections::btree_map::{BTreeMap, Entry};
use std::path::Path;

use anyhow::{Context, Result, ensure};
use elab_build_cache::write_whole;

use super::declaration::GitSource;
use super::home::Checkout;
use super::lock::{LOCK_FILE, Lock};
use super::mirror::{Access, Mirror};
use super::resolve::resolve;
use super::unpack::unpack;
use crate::project::settings::Settings;
use crate::project::sources::Sources;
use crate::project::spec::ProjectSpec;

/// What may happen to `elab.lock`. By default, what it lacks is added and what is not wanted goes, and no pin moves.
#[derive(Clone, Copy, Default)]
pub struct Locking<'l> {
    /// The names whose pins move. An empty list stands for all.
    pub released: Option<&'l [String]>,
    /// Whether any change is an error.
    pub is_kept: bool,
    /// Whether a change is only laid over the [`Sources`], and not written.
    pub is_pretended: bool,
}

/// A pin that is new or has moved.
pub struct Moved {
    pub name: String,
    pub from: Option<String>,
    pub to: Checkout,
}

/// After it, [`Project::open`](crate::Project::open) finds every dependency. If nothing is missing, git is not run.
pub fn fetch(
    spec: &ProjectSpec,
    sources: &mut Sources,
    locking: Locking<'_>,
    access: Access<'_>,
) -> Result<Vec<Moved>> {
    let folder = spec.root(sources)?;
    let old = match (Lock::read(sources, &folder), locking.released) {
        (Err(_), Some([])) => None,
        (lock, _) => lock?,
    };
    let is_missing = old.is_none();
    let (old, new, resolved, moved) = (old.unwrap_or_default(), Lock::default(), BTreeMap::new(), Vec::new());
    let mut fetcher = Fetcher { spec, locking, access, old, new, resolved, moved };
    let settings = Settings::read(sources, &folder)?;
    let found = resolve(spec, sources, &folder, &settings, &mut |name, source| fetcher.obtain(name, source))?;
    for name in locking.released.unwrap_or_default() {
        ensure!(found.iter().any(|it| it.name == *name), "the project has no dependency named '{name}'");
    }
    if fetcher.new != fetcher.old || is_missing && locking.released.is_some() {
        save(&fetcher.new, &folder, sources, locking)?;
    }
    Ok(fetcher.moved)
}

fn save(lock: &Lock, folder: &Path, sources: &mut Sources, locking: Locking<'_>) -> Result<()> {
    let file = folder.join(LOCK_FILE);
    ensure!(!locking.is_kept, "{} would change, and --locked forbids that", file.display());
    if locking.is_pretended {
        sources.overlay(file, lock.text());
        return Ok(());
    }
    write_whole(&file, lock.text().as_bytes()).with_context(|| format!("cannot write {}", file.display()))
}

struct Fetcher<'f> {
    spec: &'f ProjectSpec,
    locking: Locking<'f>,
    access: Access<'f>,
    old: Lock,
    new: Lock,
    /// By repository and `rev`, so that a branch which moves meanwhile gives one commit to all who want it.
    resolved: BTreeMap<(String, Option<String>), Checkout>,
    moved: Vec<Moved>,
}

impl Fetcher<'_> {
    fn obtain(&mut self, name: &str, source: &GitSource) -> Result<Checkout> {
        let is_released =
            self.locking.released.is_some_and(|names| names.is_empty() || names.iter().any(|it| it == name));
        let unpinned = Lock::default();
        let pinned = if is_released { &unpinned } else { &self.old }.commit_of(name, source);
        ensure!(
            pinned.is_some() || is_released || !self.locking.is_kept,
            "{LOCK_FILE} does not pin {source}, and --locked forbids changing it"
        );
        let home = self.spec.home()?;
        let get = |rev| {
            let mut mirror = Mirror::open(home, &source.url, self.access)?;
            let commit = mirror.resolve(rev)?;
            unpack(home, &mirror, &commit)
        };
        let checkout = match (pinned, self.resolved.entry((source.url.identity(), source.rev.clone()))) {
            (Some(commit), _) => home.checkout(commit).map_or_else(|| get(Some(commit)), Ok)?,
            (None, Entry::Occupied(known)) => known.get().clone(),
            (None, Entry::Vacant(place)) => place.insert(get(source.rev.as_deref())?).clone(),
        };
        let from = self.old.pins().iter().find(|pin| pin.name == name).map(|pin| pin.commit.clone());
        if from.as_ref() != Some(&checkout.commit) && self.moved.iter().all(|it| it.name != name) {
            self.moved.push(Moved { name: name.to_owned(), from, to: checkout.clone() });
        }
        self.new.pin(name, source, &checkout.commit);
        Ok(checkout)
    }
}
