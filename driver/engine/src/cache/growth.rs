//! Carrying a module over, unparsed, when its imports have only gained declarations that it never sought.
//!
//! A module sees its imports through their notation and attributes, the declarations that it finds, and the names that
//! it seeks in vain. If the first two are as they were, and no new name is among the last, it comes out as it did.

use elab_build_cache::{Digest, Summary};
use elab_kernel::Name;

use super::keys::interface_hash;
use super::local::Cache;
use crate::project::graph::ModuleId;

impl Cache<'_> {
    /// The module's last success, restated for its present imports, which must have ended.
    pub fn carried_over(&self, id: ModuleId) -> Option<Summary> {
        let latest = self.entries[id].latest.as_ref()?;
        // This key also covers how many modules are below, and what a remote cache says of a module is only a claim.
        let earlier =
            self.summary(id, self.keys[id].by_interfaces(&latest.imports)).filter(|it| !it.is_foreign)?;
        if self.gained_below(id, &earlier.imports)?.into_iter().any(|name| earlier.lookups.may_include(name))
        {
            return None;
        }
        let imports = self.import_interfaces(id)?;
        let interface = interface_hash(&self.graph.modules[id].file.path, earlier.own_interface, &imports);
        Some(Summary { imports, interface, ..earlier }).filter(|summary| self.fits(id, summary))
    }

    /// Whether the module's text and options are those of its last success, and its imports have at most grown.
    pub fn has_only_grown_below(&self, id: ModuleId) -> bool {
        let latest = self.entries[id].latest.as_ref().filter(|latest| latest.origin == self.keys[id].origin);
        latest.is_some_and(|latest| self.gained_below(id, &latest.imports).is_some())
    }

    /// The names that the imports have gained since they had these interfaces. `None` if more than that has changed.
    fn gained_below(&self, id: ModuleId, before: &[Digest]) -> Option<Vec<Name>> {
        let imports =
            Some(&self.graph.modules[id].imports).filter(|imports| imports.len() == before.len())?;
        let mut gained = Vec::new();
        for (&import, &before) in imports.iter().zip(before) {
            if self.current(import)?.interface != before {
                self.entries[import].latest.as_ref().filter(|latest| latest.interface == before)?;
                gained.extend(self.entries[import].gained.get_or_init(|| self.gained(import)).as_ref()?);
            }
        }
        gained.sort_by_key(|name: &Name| name.content_hash());
        gained.dedup();
        Some(gained)
    }

    /// As [`Cache::gained_below`], for the module with its imports, since its last success before this build.
    fn gained(&self, id: ModuleId) -> Option<Vec<Name>> {
        let (latest, current) = (self.entries[id].latest.as_ref()?, self.current(id)?);
        let mut gained = self.gained_below(id, &latest.imports)?;
        if latest.artifact != current.artifact {
            gained.extend(
                self.artifact(id, current.artifact)?.gained_since(self.artifact(id, latest.artifact)?)?,
            );
        }
        Some(gained)
    }
}
