//! How a build for an editor differs: it builds only some imports, stores nothing unsaved, and keeps what it loads.

use std::sync::Arc;

use elab_build_cache::Digest;
use elab_commands::Interface;
use elab_kernel::Receipt;
use parking_lot::Mutex;
use rustc_hash::FxHashMap;

use crate::project::graph::{ImportGraph, ModuleId, PerModule};
use crate::project::roots::Project;

/// A cached module's interface and receipts.
pub type Loaded = (Arc<Interface>, Vec<Arc<Receipt>>);

/// The modules that this process has loaded from a cache. Loading one again would freeze its memory again.
#[derive(Default)]
pub struct Residents(Mutex<FxHashMap<Residence, Loaded>>);

#[derive(PartialEq, Eq, Hash)]
struct Residence {
    artifact: Digest,
    with_premises: bool,
    /// A resident holds its imports, so their addresses stay their own.
    imports: Vec<usize>,
}

pub struct Editing<'e> {
    pub residents: &'e Residents,
    /// The other modules are skipped.
    pub is_wanted: PerModule<bool>,
    /// Whether its text, or that of a module below it, is not the disk's.
    pub is_unsaved: PerModule<bool>,
}

impl<'e> Editing<'e> {
    /// For building `targets` and their imports.
    pub fn new(
        residents: &'e Residents,
        project: &Project,
        graph: &ImportGraph,
        targets: &[ModuleId],
    ) -> Self {
        let mut is_wanted: PerModule<bool> = graph.ids().map(|id| targets.contains(&id)).collect();
        for (id, module) in graph.modules.iter_enumerated().rev() {
            let is_needed = is_wanted[id];
            module.imports.iter().for_each(|&import| is_wanted[import] |= is_needed);
        }
        let mut is_unsaved = PerModule::new();
        for module in &graph.modules {
            let differs = module.file.location().is_some_and(|file| project.sources.is_unsaved(&file));
            is_unsaved.push(differs || module.imports.iter().any(|&import| is_unsaved[import]));
        }
        Editing { residents, is_wanted, is_unsaved }
    }
}

impl Residents {
    pub fn get_or_load(
        &self,
        artifact: Digest,
        imports: &[Arc<Interface>],
        with_premises: bool,
        load: impl FnOnce() -> Option<Loaded>,
    ) -> Option<Loaded> {
        let imports = imports.iter().map(|import| Arc::as_ptr(import).addr()).collect();
        let residence = Residence { artifact, with_premises, imports };
        if let Some(resident) = self.0.lock().get(&residence) {
            return Some(resident.clone());
        }
        let loaded = load()?;
        Some(self.0.lock().entry(residence).or_insert(loaded).clone())
    }
}
