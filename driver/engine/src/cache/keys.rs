//! The keys of a build's modules. They depend on content alone: on no absolute path and no file time.

use std::io;
use std::sync::LazyLock;

use anyhow::{Context, Result};
use elab_build_cache::{Digest, KeyBuilder, Origin};
use rustc_hash::FxHashMap;

use crate::project::graph::{ImportGraph, ModuleId, PerModule};
use crate::project::roots::Project;

pub struct ModuleKeys {
    pub origin: Origin,
    /// Covers the text of the module and of all below it, so it is known before anything is built.
    pub source: Digest,
    /// Leads to the module's last success, whatever its text was.
    pub latest: Digest,
    /// Leads to its last build, if that failed.
    pub attempt: Digest,
    /// The modules that it imports, directly or not.
    pub below: Vec<ModuleId>,
    own: Digest,
}

/// The digest of elab's own sources, which is the same wherever they were compiled. The binary, which holds the
/// builder's paths, stands in for them only if the crates were compiled apart from their workspace.
static PROGRAM: LazyLock<io::Result<Digest>> = LazyLock::new(|| match option_env!("ELAB_SOURCE_DIGEST") {
    Some(digest) => Digest::from_hex(digest).map_err(io::Error::other),
    None => {
        Ok(blake3::Hasher::new().update_reader(std::fs::File::open(std::env::current_exe()?)?)?.finalize())
    }
});

pub fn keys(graph: &ImportGraph, project: &Project) -> Result<PerModule<ModuleKeys>> {
    let program = *PROGRAM.as_ref().context("cannot read the elab binary, to key the cache by it")?;
    let (mut keys, mut namesakes): (PerModule<ModuleKeys>, FxHashMap<&str, u32>) = Default::default();
    for module in &graph.modules {
        let path = module.file.path.as_str();
        let mut below = module.imports.clone();
        module.imports.iter().for_each(|&import| below.extend(&keys[import].below));
        below.sort_unstable();
        below.dedup();
        let options = KeyBuilder::new("options").with(&project.options_for(&module.file)).finish();
        let origin = Origin { program, options, text: blake3::hash(module.text.as_bytes()) };
        // The count tells one module imported twice from two equal ones, which clash.
        let own = KeyBuilder::new("module").with(&(origin, path, below.len())).finish();
        let imports: Vec<Digest> = module.imports.iter().map(|&import| keys[import].source).collect();
        let identity = (path, *namesakes.entry(path).and_modify(|count| *count += 1).or_default());
        keys.push(ModuleKeys {
            origin,
            source: KeyBuilder::new("source").with(&(own, imports)).finish(),
            latest: KeyBuilder::new("latest").with(&identity).finish(),
            attempt: KeyBuilder::new("attempt").with(&(program, identity)).finish(),
            below,
            own,
        });
    }
    Ok(keys)
}

impl ModuleKeys {
    /// Leads to the module's last upload by this version of elab.
    pub fn remote_pointer(&self) -> Digest {
        KeyBuilder::new("pointer").with(&(self.origin.program, self.latest)).finish()
    }

    /// The key that sees only the interfaces of the imports, given their interface hashes.
    pub fn by_interfaces(&self, imports: &[Digest]) -> Digest {
        KeyBuilder::new("interfaces").with(&(self.own, imports)).finish()
    }
}

/// The interface hash of a module, from the digest of what it adds and from those of its imports.
pub fn interface_hash(path: &str, own: Digest, imports: &[Digest]) -> Digest {
    KeyBuilder::new("interface").with(&(path, own, imports)).finish()
}
