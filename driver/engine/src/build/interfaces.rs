//! Getting the interfaces of a build's cached modules no sooner than they are needed, and freeing what no longer is.

use std::sync::Arc;
use std::sync::atomic::Ordering;

use elab_commands::Interface;
use elab_core::profile::Phase;

use super::editing::Loaded;
use super::run::Build;
use crate::project::graph::ModuleId;

impl Build<'_> {
    pub(super) fn import_interfaces(&self, id: ModuleId) -> Option<Vec<Arc<Interface>>> {
        self.setting.graph.modules[id].imports.iter().map(|&import| self.interface(import)).collect()
    }

    /// Mostly the importers of a cached module turn out to be cached too. So its artifact is verified now, while it
    /// could still be built instead, and only the claims are decoded.
    pub(super) fn defer_interface(&self, id: ModuleId) -> Option<()> {
        let (cache, state) =
            (self.setting.cache.filter(|_| !self.wants_every_interface())?, &self.modules[id]);
        cache.current(id).filter(|hit| !hit.is_foreign)?;
        if state.certified.get().is_none() {
            *state.stored_receipts.lock() = Some(Phase::Importing.run(|| cache.receipts(id, false))?);
        }
        state.defers_interface.set(()).ok()
    }

    fn interface(&self, id: ModuleId) -> Option<Arc<Interface>> {
        let state = &self.modules[id];
        if let Some(interface) = state.interface.get() {
            return Some(interface.clone());
        }
        let (cache, imports) =
            (state.defers_interface.get().and(self.setting.cache)?, self.import_interfaces(id)?);
        let loaded = Phase::Importing.run(|| cache.interface(id, imports))?;
        Some(state.interface.get_or_init(|| loaded).clone())
    }

    /// The environments that importers start from are a large part of a build's memory.
    pub(super) fn release(&self, id: ModuleId) {
        if self.modules[id].readers.fetch_sub(1, Ordering::Relaxed) == 1 {
            self.modules[id].interface.get().into_iter().for_each(|interface| interface.release());
        }
    }

    pub(super) fn load(&self, id: ModuleId, imports: &[Arc<Interface>]) -> Option<Loaded> {
        let cache = self.setting.cache?;
        let load = || Some((cache.interface(id, imports.to_vec())?, cache.receipts(id, self.keeps_all)?));
        match self.setting.editing {
            Some(editing) => editing.residents.get_or_load(
                cache.current(id)?.artifact.digest,
                imports,
                self.keeps_all,
                load,
            ),
            None => load(),
        }
    }
}
