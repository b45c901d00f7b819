//! The project that a file or folder belongs to, and the import graph that starts there. Nothing is built or fetched.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, Result};
use elab_build_cache::{Digest, KeyBuilder};

use super::shipped;
use super::workbench::Setup;
use crate::cache::keys::{ModuleKeys, keys};
use crate::config::Config;
use crate::project::file::SourceFile;
use crate::project::graph::{ImportGraph, ModuleId, PerModule};
use crate::project::roots::{Project, default_cache_folder};
use crate::project::sources::Sources;
use crate::project::spec::{ProjectSpec, StandIn, marked_root};

pub struct Plan {
    pub project: Project,
    pub graph: Arc<ImportGraph>,
    pub keys: PerModule<ModuleKeys>,
    pub config: Config,
}

impl Plan {
    /// `target` is a file or a folder, spelt as [`Sources`] wants it.
    pub fn new(setup: &Setup, sources: Sources, target: &Path) -> Result<Plan> {
        let spec = ProjectSpec {
            working_folder: target.parent().unwrap_or(target).to_owned(),
            targets: vec![target.to_str().context("its path is not valid UTF-8")?.to_owned()],
            stand_in: fetched_commit(setup, target),
            ..setup.spec.clone()
        };
        let project = Project::open(&spec, sources)?;
        let graph = Arc::new(ImportGraph::load(&project)?);
        Ok(Plan { keys: keys(&graph, &project)?, config: config(setup, &project), project, graph })
    }

    pub fn module_at(&self, file: &Path) -> Option<ModuleId> {
        self.graph.ids().rfind(|&id| self.graph.modules[id].file.location().is_some_and(|it| it == file))
    }

    /// Where an editor can open the file. That of the shipped library is written out for this.
    pub fn location(&self, file: &SourceFile) -> Option<PathBuf> {
        file.location().or_else(|| Some(shipped::written_out(self.project.home()?).ok()?.join(&file.path)))
    }

    /// A digest of all that the module's messages depend on, but for its own commands.
    pub fn fingerprint(&self, id: ModuleId) -> Digest {
        let (module, below) = (&self.graph.modules[id], &self.keys[id].below);
        let imported = |&id: &ModuleId| {
            let module = &self.graph.modules[id];
            (self.keys[id].source, &module.label, &module.faults)
        };
        let written: Vec<_> =
            module.written_imports.iter().map(|import| (import.name, import.span)).collect();
        let imports: Vec<Digest> = module.imports.iter().map(|&import| self.keys[import].source).collect();
        let advice: Vec<_> = self.graph.advice.iter().map(|it| (&it.file, &it.message)).collect();
        KeyBuilder::new("surroundings")
            .with(&(&module.label, &module.faults, written, imports, advice))
            .with(&(self.keys[id].origin.options, &self.project.allowed_axioms))
            .with(&below.iter().map(imported).collect::<Vec<_>>())
            .finish()
    }
}

/// Whether the path is that of a fetched dependency or of the shipped library, which are only there to be read.
pub fn is_kept_by_elab(setup: &Setup, path: &Path) -> bool {
    let mut folders =
        setup.spec.home.iter().flat_map(|home| [home.checkouts_folder(), home.shipped_folder()]);
    folders.any(|folder| folder.canonicalize().is_ok_and(|folder| path.starts_with(folder)))
}

/// An editor leaves no cache in a folder that has neither a project file nor a cache.
fn config(setup: &Setup, project: &Project) -> Config {
    let own = default_cache_folder(&project.folder);
    let has_own = own.is_dir()
        || marked_root(&project.sources, &project.folder).is_some()
            && !is_kept_by_elab(setup, &project.folder);
    let shared = project.home().map(|home| home.cache_folder());
    let cache_folder = setup.cache_folder.clone().or(shared.filter(|_| !has_own));
    let uses_cache = has_own || cache_folder.is_some();
    Config { workers: setup.workers, uses_cache, cache_folder, keep_going: true, ..Config::default() }
}

/// A fetched file has no repository to tell its dialect, but its checkout knows the day.
fn fetched_commit(setup: &Setup, target: &Path) -> Option<StandIn> {
    let home = setup.spec.home.as_ref()?;
    let commit = target.strip_prefix(home.checkouts_folder().canonicalize().ok()?).ok()?.iter().next()?;
    let checkout = home.checkout(commit.to_str()?)?;
    Some(StandIn { work_tree: checkout.folder.clone(), copy: checkout.folder, committed: Some(checkout.day) })
}
