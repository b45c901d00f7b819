//! The local cache: which modules hit, what the others can reuse, and storing them.

use std::io;
use std::sync::{Arc, OnceLock};

use anyhow::Result;
use elab_build_cache::{
    Area, Artifact, Blob, Contents, Damaged, Digest, Earlier, Journal, Origin, PackedArtifact, Record,
    Remote, Store, Summary, unfolded_proofs,
};
use elab_certifier::Certified;
use elab_commands::{Interface, Module, Outcome};
use elab_kernel::{Name, Receipt};
use parking_lot::Mutex;

use super::keys::{ModuleKeys, interface_hash, keys};
use super::memory::JobMemory;
use crate::config::Config;
use crate::event::{Event, Sink};
use crate::project::file::Root;
use crate::project::graph::{ImportGraph, ModuleId, PerModule};
use crate::project::roots::{Project, default_cache_folder};

pub struct Cache<'b> {
    own: Store,
    /// For the modules of dependencies. All projects use it.
    shared: Option<Store>,
    pub graph: &'b ImportGraph,
    pub keys: PerModule<ModuleKeys>,
    pub entries: PerModule<Entry>,
    pub config: &'b Config,
    /// A dry run writes nothing.
    pub is_dry_run: bool,
    pub remote: Option<Remote>,
    events: Sink<'b>,
}

/// What the cache knows of one module.
#[derive(Default)]
pub struct Entry {
    /// Whether it is kept in the shared store. Nothing there has come from a remote cache, or rests on what has.
    is_shared: bool,
    /// The summary for the present sources, once it has been found or made.
    pub current: OnceLock<Summary>,
    /// The last success before this build.
    pub latest: Option<Summary>,
    /// The artifact of a failure since then.
    pub attempt: Option<Blob>,
    /// An artifact from the remote cache, for these sources or for others.
    pub downloaded: Option<(Blob, &'static Artifact)>,
    /// Whether `current` has just come from the remote cache.
    pub is_pulled: bool,
    /// The new artifact, if the local cache could not take it.
    pub unstored: OnceLock<Vec<u8>>,
    /// The artifacts that have been read. Their pieces are decoded later, and may prove damaged then.
    opened: Mutex<Vec<(Blob, &'static Artifact)>>,
    pub was_damaged: OnceLock<()>,
    /// The names that it and its imports have gained since `latest`, if nothing else has changed.
    pub gained: OnceLock<Option<Vec<Name>>>,
}

impl<'b> Cache<'b> {
    /// Looks each module up by its source key.
    pub fn open(
        config: &'b Config,
        project: &Project,
        graph: &'b ImportGraph,
        events: Sink<'b>,
        is_dry_run: bool,
    ) -> Result<Cache<'b>> {
        let folder = config.cache_folder.clone().unwrap_or_else(|| default_cache_folder(&project.folder));
        let (own, keys) = (Store::new(folder), keys(graph, project)?);
        let home =
            project.home().filter(|_| config.cache_folder.is_none() && !project.dependencies.is_empty());
        let shared = home.map(|home| Store::new(home.cache_folder()));
        let entries = keys.iter().map(|_| Entry::default()).collect();
        let mut cache = Cache { own, shared, graph, keys, entries, config, is_dry_run, remote: None, events };
        for id in graph.ids() {
            cache.entries[id].is_shared = cache.belongs_in_shared(id, project);
            let ModuleKeys { source, latest, attempt, .. } = cache.keys[id];
            cache.entries[id].latest = cache.summary(id, latest);
            if !cache.look_up(id, source) {
                cache.entries[id].attempt = cache.record(id, attempt).map(|record| record.artifact());
            }
        }
        Ok(cache)
    }

    /// A module that only the project's own store has, as one that was downloaded, is taken from there.
    fn belongs_in_shared(&self, id: ModuleId, project: &Project) -> bool {
        let root = &self.graph.modules[id].file.root;
        let has = |store: &Store| matches!(store.record(self.keys[id].source, false), Ok(Some(_)));
        self.shared.as_ref().is_some_and(|shared| {
            (*root == Root::Shipped || project.dependency_at(root).is_some())
                && self.imports_are_shared(id)
                && (!has(&self.own) || has(shared))
        })
    }

    fn imports_are_shared(&self, id: ModuleId) -> bool {
        self.graph.modules[id].imports.iter().all(|&import| self.entries[import].is_shared)
    }

    /// Moves what has been downloaded, and all above it, to the project's own store. One project's choice of a remote
    /// cache must not reach another.
    pub fn keep_downloads_apart(&mut self) {
        for id in self.graph.ids() {
            let is_foreign = self.entries[id].downloaded.is_some() || !self.imports_are_shared(id);
            let entry = &mut self.entries[id];
            if entry.is_shared && entry.current.get().is_none() && is_foreign {
                (entry.is_shared, entry.latest, entry.attempt) = (false, None, None);
            }
        }
    }

    pub fn store(&self, id: ModuleId) -> &Store {
        self.shared.as_ref().filter(|_| self.entries[id].is_shared).unwrap_or(&self.own)
    }

    /// Removes the artifacts of which a piece has proved damaged since they were opened.
    pub fn forget_damaged(&self) {
        for (id, entry) in self.entries.iter_enumerated() {
            for &(blob, _) in entry.opened.lock().iter().filter(|(_, artifact)| artifact.is_damaged()) {
                self.forget(id, blob);
                self.unless_damaged::<()>(id, Err(Damaged));
            }
        }
    }

    pub fn notify(&self, text: String) {
        (self.events)(Event::Notice(text));
    }

    pub fn current(&self, id: ModuleId) -> Option<&Summary> {
        self.entries[id].current.get()
    }

    /// The interface hashes of the direct imports, if all are known.
    pub fn import_interfaces(&self, id: ModuleId) -> Option<Vec<Digest>> {
        self.graph.modules[id].imports.iter().map(|&import| Some(self.current(import)?.interface)).collect()
    }

    /// Looks the module up by its imports' interfaces. They must have ended.
    pub fn look_up_by_interfaces(&self, id: ModuleId) -> bool {
        self.import_interfaces(id)
            .is_some_and(|imports| self.look_up(id, self.keys[id].by_interfaces(&imports)))
    }

    /// Whether nothing but the module's own text may have changed since its last success.
    pub fn has_same_surroundings(&self, id: ModuleId) -> bool {
        self.entries[id].latest.as_ref().is_some_and(|latest| {
            Origin { text: latest.origin.text, ..self.keys[id].origin } == latest.origin
                && self.import_interfaces(id).as_ref() == Some(&latest.imports)
        })
    }

    /// A proof that `summary` rests on, and that none of the modules below has any more.
    pub fn changed_proof<'s>(&self, id: ModuleId, summary: &'s Summary) -> Option<&'s str> {
        let below = || self.keys[id].below.iter().filter_map(|&import| self.current(import));
        let is_gone = |digest: Digest| !below().any(|import| import.has_proof(digest));
        summary.unfolded.iter().find(|(_, digest)| is_gone(*digest)).map(|(name, _)| name.as_str())
    }

    /// That of a module that hit. `None` if its artifact turns out to be damaged.
    pub fn interface(&self, id: ModuleId, imports: Vec<Arc<Interface>>) -> Option<Arc<Interface>> {
        let artifact = self.artifact(id, self.current(id)?.artifact)?;
        let exports = self.unless_damaged(id, artifact.exports())?;
        Some(Interface::load(exports, artifact.slots(), artifact.examples(), imports))
    }

    /// As [`Cache::interface`], for its receipts.
    pub fn receipts(&self, id: ModuleId, with_premises: bool) -> Option<Vec<Arc<Receipt>>> {
        let artifact = self.artifact(id, self.current(id)?.artifact)?;
        self.unless_damaged(id, if with_premises { artifact.receipts() } else { artifact.claims() })
    }

    /// The journal for a module that has to be built.
    pub fn journal(&self, id: ModuleId) -> Journal {
        let Entry { latest, attempt, downloaded, .. } = &self.entries[id];
        let latest = latest.iter().filter(|it| it.origin.program == self.keys[id].origin.program);
        let blobs = attempt
            .map(|blob| (blob, false))
            .into_iter()
            .chain(latest.map(|it| (it.artifact, it.is_foreign)));
        let open = |(blob, is_foreign): (Blob, bool)| {
            self.unless_damaged(
                id,
                Earlier::new(self.artifact(id, blob)?, is_foreign && !self.config.trusts_remote()),
            )
        };
        let earlier = blobs.chain(downloaded.map(|(blob, _)| (blob, true))).filter_map(open);
        Journal::new(earlier.collect())
    }

    pub fn save(
        &self,
        id: ModuleId,
        module: &Module,
        certified: &Certified,
        memory: &JobMemory,
        outcome: &Outcome,
    ) {
        self.note_rejections(memory);
        let Some(imports) = self.import_interfaces(id) else { return };
        let interface = module.interface();
        let (exports, declarations, examples) =
            (&interface.exports(), interface.declarations(), interface.examples());
        let Ok(packed) =
            PackedArtifact::new(Contents { certified, exports, declarations, examples }, &memory.0)
        else {
            let label = &self.graph.modules[id].label;
            return self.notify(format!("{label} is too large or nests too deeply to be cached"));
        };
        let (artifact, written) = self.store(id).put_artifact(&packed);
        if written.is_err() && self.config.writes_remote() {
            self.entries[id].unstored.get_or_init(|| packed.bytes.into_owned());
        }
        let summary = Summary {
            origin: self.keys[id].origin,
            interface: interface_hash(&self.graph.modules[id].file.path, packed.digests.interface, &imports),
            own_interface: packed.digests.interface,
            lookups: module.env().lookups(),
            imports,
            unfolded: unfolded_proofs(module.env()),
            proofs: packed.digests.proofs,
            diagnostics: outcome.diagnostics.clone(),
            places: outcome.places.clone(),
            uses_sorry: outcome.uses_sorry,
            declarations: outcome.elaborated + outcome.reused,
            artifact,
            is_foreign: false,
        };
        // The blob goes first, so that a record never names one that is missing.
        self.after_write(written.and_then(|()| self.put_summary(id, &summary)));
        self.entries[id].current.get_or_init(|| summary);
    }

    /// Files a summary that has been [carried over](Cache::carried_over) and certified.
    pub fn save_carried(&self, id: ModuleId, summary: Summary) {
        self.after_write(self.put_summary(id, &summary));
        self.entries[id].current.get_or_init(|| summary);
    }

    /// Keeps the traces of the jobs that succeeded in a module that failed. The failure itself is never stored.
    pub fn save_attempt(&self, id: ModuleId, memory: &JobMemory) {
        self.note_rejections(memory);
        let Ok(packed) = PackedArtifact::of_attempt(&memory.0) else { return };
        let (artifact, written) = self.store(id).put_artifact(&packed);
        let put = |()| self.store(id).put_record(self.keys[id].attempt, &Record::Attempt(artifact));
        self.after_write(written.and_then(put));
    }

    /// Files `summary` under each of the module's keys.
    pub fn put_summary(&self, id: ModuleId, summary: &Summary) -> io::Result<()> {
        let (keys, record) = (&self.keys[id], Record::Success(Box::new(summary.clone())));
        if self.entries[id].attempt.is_some() {
            self.store(id).discard(Area::Records, keys.attempt);
        }
        let all = [keys.by_interfaces(&summary.imports), keys.source, keys.latest];
        all.into_iter().try_for_each(|key| self.store(id).put_record(key, &record))
    }

    pub fn after_write(&self, result: io::Result<()>) {
        if let Err(error) = result {
            self.notify(format!("cannot write to the cache: {}", error.kind()));
        }
    }

    /// Whether `summary` is what building the module would give, on the imports as they now are.
    pub fn fits(&self, id: ModuleId, summary: &Summary) -> bool {
        self.graph.modules[id].faults.is_empty()
            && summary.origin == self.keys[id].origin
            && self.import_interfaces(id).as_ref() == Some(&summary.imports)
            && self.changed_proof(id, summary).is_none()
    }

    fn note_rejections(&self, memory: &JobMemory) {
        match (memory.0.rejected(), &self.remote) {
            (Some(rejected), Some(remote)) => complain_of(remote, rejected),
            (Some(_), None) => {
                self.notify("the kernel rejects a declaration that came from a remote cache".to_owned())
            }
            (None, _) => {}
        }
    }

    fn look_up(&self, id: ModuleId, key: Digest) -> bool {
        let Some(summary) = self.summary(id, key).filter(|summary| self.fits(id, summary)) else {
            return false;
        };
        let is_latest = |latest: &Summary| {
            (latest.origin, latest.artifact, &latest.imports)
                == (summary.origin, summary.artifact, &summary.imports)
        };
        let is_filed = key == self.keys[id].source && self.entries[id].latest.as_ref().is_some_and(is_latest);
        if !is_filed && !self.is_dry_run {
            self.after_write(self.put_summary(id, &summary));
        }
        self.entries[id].current.get_or_init(|| summary);
        true
    }

    pub fn summary(&self, id: ModuleId, key: Digest) -> Option<Summary> {
        if let Record::Success(summary) = self.record(id, key)? { Some(*summary) } else { None }
    }

    /// A damaged record is removed, so that it is reported once even if nothing replaces it.
    fn record(&self, id: ModuleId, key: Digest) -> Option<Record> {
        let record = self.store(id).record(key, !self.is_dry_run).and_then(|record| match record {
            Some(record) if !self.store(id).has_blob(record.artifact()) => Err(Damaged),
            record => Ok(record),
        });
        if record.is_err() && !self.is_dry_run {
            self.store(id).discard(Area::Records, key);
        }
        self.unless_damaged(id, record)?
    }

    pub fn artifact(&self, id: ModuleId, blob: Blob) -> Option<&'static Artifact> {
        if let Some(&(_, opened)) = self.entries[id].opened.lock().iter().find(|(own, _)| *own == blob) {
            return Some(opened);
        }
        let downloaded =
            self.entries[id].downloaded.filter(|(own, _)| *own == blob).map(|(_, artifact)| artifact);
        let artifact = downloaded.map_or_else(|| self.store(id).blob(blob).and_then(Artifact::open), Ok);
        if artifact.is_err() && !self.is_dry_run {
            self.forget(id, blob);
        }
        self.entries[id].opened.lock().extend(artifact.map(|artifact| (blob, artifact)));
        self.unless_damaged(id, artifact)
    }

    /// Removes a damaged artifact with the records that lead to it, so that it is reported once.
    pub fn forget(&self, id: ModuleId, blob: Blob) {
        let keys = &self.keys[id];
        let by_interfaces =
            self.entries[id].latest.as_ref().map(|latest| keys.by_interfaces(&latest.imports));
        for key in [keys.source, keys.latest, keys.attempt].into_iter().chain(by_interfaces) {
            if matches!(self.store(id).record(key, false), Ok(Some(record)) if record.artifact() == blob) {
                self.store(id).discard(Area::Records, key);
            }
        }
        self.store(id).discard(Area::Blobs, blob.digest);
    }

    fn unless_damaged<T>(&self, id: ModuleId, result: Result<T, Damaged>) -> Option<T> {
        if result.is_err() && self.entries[id].was_damaged.set(()).is_ok() {
            self.notify(format!(
                "the cache entry for {} is damaged, and is replaced",
                self.graph.modules[id].label
            ));
        }
        result.ok()
    }
}

pub fn complain_of(remote: &Remote, name: Name) {
    remote.complain(&format!("holds a '{name}' that the kernel rejects, which is built here instead"));
}
