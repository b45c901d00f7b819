//! Sharing through a remote cache: pulling what the local cache lacks before a build, and pushing after it.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;
use std::sync::Arc;

use anyhow::{Result, anyhow};
use elab_build_cache::{Artifact, CONNECTIONS, Offer, Remote, Summary, lacks_scheme, unfolded_proofs};
use elab_certifier::{Certified, Ledger};
use elab_commands::Interface;
use elab_core::Severity;
use elab_kernel::{Name, Receipt};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::keys::interface_hash;
use super::local::{Cache, complain_of};
use crate::check::receipts::fresh_receipts;
use crate::config::RemoteConfig;
use crate::project::graph::{ModuleId, PerModule};
use crate::project::roots::Project;
use crate::threads::thread_pool;

/// An offer, with its artifact unless this is a dry run.
type Download = (Offer, Option<&'static Artifact>);

type Loaded = (Arc<Interface>, &'static Artifact);

/// A summary and fresh receipts, or else the declaration at fault. There is none if the artifact is damaged.
type Verdict = Result<(Summary, Vec<Arc<Receipt>>), Option<Name>>;

/// The token goes only to an address that the user gave, never to one that came with the project's files.
fn connect(config: &RemoteConfig, project: &Project) -> Result<Option<Remote>> {
    let Some(location) = config.location.as_ref().or(project.remote.as_ref()) else {
        anyhow::ensure!(!config.writes, "--remote-write needs --remote, or 'remote' in elab.toml");
        return Ok(None);
    };
    let token = config.token.clone().filter(|_| config.location.is_some());
    let remote = Remote::new(location, token, config.timeout).map_err(|fault| anyhow!(fault))?;
    if lacks_scheme(location, Path::new("")) {
        let fault = "looks like a server's address, which must start with http:// or https://";
        anyhow::ensure!(!config.writes, "the remote cache {fault}; a folder of that name must start with ./");
        remote.complain(fault);
    } else if remote.is_absent() && !config.writes {
        remote.complain("is a folder that does not exist");
    }
    Ok(Some(remote))
}

impl Cache<'_> {
    /// Connects to the remote cache, if there is one, and takes from it what is missing here.
    pub fn with_remote(mut self, project: &Project) -> Result<Self> {
        if let Some(config) = &self.config.remote
            && let Some(remote) = connect(config, project)?
        {
            self.pull(&remote)?;
            self.remote = Some(remote);
        }
        Ok(self)
    }

    /// Uploads what is to be shared, and tells of any trouble with either cache.
    pub fn close(&self) -> Result<()> {
        self.forget_damaged();
        let Some(remote) = &self.remote else { return Ok(()) };
        if self.config.writes_remote() && !self.is_dry_run {
            self.push(remote)?;
        }
        remote.complaint().into_iter().for_each(|text| self.notify(text.to_owned()));
        Ok(())
    }

    /// A module whose source key is there becomes a hit. For any other, the latest artifact is kept for its traces.
    fn pull(&mut self, remote: &Remote) -> Result<()> {
        let wanted = |&id: &ModuleId| self.current(id).is_none() && self.graph.modules[id].faults.is_empty();
        let missing: Vec<ModuleId> = self.graph.ids().filter(wanted).collect();
        let found = in_parallel(CONNECTIONS, &missing, |&id| Some((id, self.download(remote, id)?)))?;
        let found: Vec<(ModuleId, Download)> = found.into_iter().flatten().collect();
        for (id, (offer, artifact)) in &found {
            self.entries[*id].downloaded = artifact.map(|artifact| (offer.summary.artifact, artifact));
        }
        self.keep_downloads_apart();
        let exact: Vec<_> =
            found.iter().filter(|(id, (offer, _))| offer.source == self.keys[*id].source).collect();
        if self.config.trusts_remote() || self.is_dry_run {
            for &&(id, (ref offer, artifact)) in &exact {
                if self.fits(id, &offer.summary) {
                    self.adopt(id, offer.summary.clone(), artifact);
                }
            }
            return Ok(());
        }
        let interfaces = self.interfaces_of(exact.iter().map(|(id, _)| *id))?;
        let verdicts = in_parallel(self.config.workers, &exact, |&&(id, (ref offer, artifact))| {
            let (artifact, (interface, _)) = artifact.zip(interfaces[id].as_ref())?;
            let verify = AssertUnwindSafe(|| self.verify(id, &offer.summary, artifact, interface));
            Some((id, catch_unwind(verify).unwrap_or(Err(None))))
        })?;
        self.adopt_certified(remote, &interfaces, verdicts.into_iter().flatten().collect());
        Ok(())
    }

    /// The kernel has checked each download against its imports as they claim to be. A ledger confirms those claims.
    fn adopt_certified(
        &mut self,
        remote: &Remote,
        loaded: &PerModule<Option<Loaded>>,
        mut verdicts: FxHashMap<ModuleId, Verdict>,
    ) {
        let (ledger, mut certified) = (Ledger::default(), PerModule::<Option<Certified>>::new());
        for (id, (module, loaded)) in self.graph.ids().zip(self.graph.modules.iter().zip(loaded)) {
            let imports: Option<Vec<_>> =
                module.imports.iter().map(|&import| certified[import].as_ref()).collect();
            let certify = |imports: Vec<&Certified>| {
                let Some(verdict) = verdicts.remove(&id) else {
                    let claims = loaded.as_ref().filter(|_| self.current(id).is_some())?.1.claims().ok()?;
                    return ledger.readmit(module.file.mode(), &imports, claims).ok();
                };
                let verdict = verdict.and_then(|(summary, receipts)| {
                    let own =
                        ledger.certify(module.file.mode(), &imports, receipts).map_err(|it| Some(it.name))?;
                    Ok((Summary { uses_sorry: summary.uses_sorry || own.uses_sorry(), ..summary }, own))
                });
                let (summary, own) = verdict.map_err(|culprit| self.refuse(remote, id, culprit)).ok()?;
                self.fits(id, &summary).then(|| self.adopt(id, summary, loaded.as_ref().map(|it| it.1)))?;
                Some(own)
            };
            let own = imports.and_then(certify);
            certified.push(own);
        }
    }

    fn refuse(&mut self, remote: &Remote, id: ModuleId, culprit: Option<Name>) {
        self.entries[id].downloaded = None;
        match culprit {
            Some(name) => complain_of(remote, name),
            None => _ = remote.unless_damaged::<()>(None),
        }
    }

    /// Uploads each module that succeeded and did not come from there.
    fn push(&self, remote: &Remote) -> Result<()> {
        remote.begin_round();
        let own: Vec<ModuleId> = self.graph.ids().filter(|&id| !self.entries[id].is_pulled).collect();
        let upload = |&id: &ModuleId| {
            let (summary, keys) = (self.current(id)?, &self.keys[id]);
            let stored = || self.store(id).blob(summary.artifact).ok();
            let artifact = self.entries[id].unstored.get().cloned().or_else(stored)?;
            remote.put(keys.source, keys.remote_pointer(), summary, &artifact)
        };
        in_parallel(CONNECTIONS, &own, upload).map(drop)
    }

    fn download(&self, remote: &Remote, id: ModuleId) -> Option<Download> {
        let keys = &self.keys[id];
        let exact = remote.offer(keys.source);
        let exact =
            exact.and_then(|offer| remote.unless_damaged((offer.source == keys.source).then_some(offer)));
        if self.is_dry_run {
            return Some((exact?, None));
        }
        let latest = self.entries[id].latest.as_ref();
        let is_known_here = latest.is_some_and(|latest| latest.origin == keys.origin);
        let is_news = |offer: &Offer| latest.is_none_or(|latest| latest.artifact != offer.summary.artifact);
        let offer = exact
            .or_else(|| (!is_known_here).then(|| remote.offer(keys.remote_pointer()))?.filter(is_news))?;
        let bytes = self.store(id).blob(offer.summary.artifact).ok().or_else(|| remote.artifact(&offer))?;
        Some((offer, Some(remote.unless_damaged(Artifact::open(bytes).ok())?)))
    }

    /// The interfaces of the downloaded modules `offered` and of all that they import, as far as those are there.
    fn interfaces_of(&self, offered: impl Iterator<Item = ModuleId>) -> Result<PerModule<Option<Loaded>>> {
        let mut is_needed: PerModule<bool> = self.graph.ids().map(|_| false).collect();
        for id in offered {
            is_needed[id] = true;
            self.keys[id]
                .below
                .iter()
                .for_each(|&import| is_needed[import] |= self.current(import).is_some());
        }
        let ids: Vec<ModuleId> = self.graph.ids().collect();
        let parts = in_parallel(self.config.workers, &ids, |&id| {
            let artifact = match self.current(id) {
                _ if !is_needed[id] => return None,
                Some(summary) => self.artifact(id, summary.artifact)?,
                None => self.entries[id].downloaded?.1,
            };
            Some((artifact.exports().ok()?, artifact.slots(), artifact))
        })?;
        let mut loaded: PerModule<Option<Loaded>> = PerModule::new();
        for (module, parts) in self.graph.modules.iter().zip(parts) {
            let imports: Option<Vec<_>> =
                module.imports.iter().map(|&import| Some(loaded[import].as_ref()?.0.clone())).collect();
            loaded.push(parts.zip(imports).map(|((exports, slots, artifact), imports)| {
                (Interface::load(exports, slots, artifact.examples(), imports), artifact)
            }));
        }
        Ok(loaded)
    }

    /// Has the kernel check the artifact, and completes the summary with what was found out about it.
    fn verify(
        &self,
        id: ModuleId,
        claimed: &Summary,
        artifact: &'static Artifact,
        interface: &Interface,
    ) -> Verdict {
        let (file, actual) = (&self.graph.modules[id].file, artifact.audit().map_err(|_| None)?);
        let (stored, imported) = (artifact.receipts().map_err(|_| None)?, interface.imported());
        let receipts =
            fresh_receipts(interface, &imported, &stored).map_err(|all| all.first().map(|it| it.name))?;
        let is_as_claimed = interface_hash(&file.path, actual.interface, &claimed.imports)
            == claimed.interface
            && actual.proofs == claimed.proofs
            && receipts == stored
            && interface.mode() == file.mode()
            && claimed.diagnostics.iter().all(|diagnostic| diagnostic.severity != Severity::Error);
        let mut summary = is_as_claimed.then(|| claimed.clone()).ok_or(None)?;
        summary
            .unfolded
            .extend(unfolded_proofs(&imported).into_iter().filter(|it| !claimed.unfolded.contains(it)));
        Ok((summary, receipts))
    }

    fn adopt(&mut self, id: ModuleId, summary: Summary, artifact: Option<&Artifact>) {
        if let Some(artifact) = artifact {
            self.after_write(
                self.store(id).put_blob(artifact.bytes()).1.and_then(|()| self.put_summary(id, &summary)),
            );
        }
        self.entries[id].is_pulled = true;
        self.entries[id].current = summary.into();
    }
}

/// Each item is a task of its own, since they differ much in cost.
fn in_parallel<T: Sync, R: Send>(
    threads: usize,
    items: &[T],
    run: impl Fn(&T) -> R + Sync,
) -> Result<Vec<R>> {
    if items.is_empty() {
        return Ok(Vec::new());
    }
    Ok(thread_pool(threads)?.install(|| items.par_iter().with_max_len(1).map(&run).collect()))
}
