//! What the cache holds for a module, and the key that it is held under.

use std::io;
use std::sync::Arc;

use anyhow::{Context, Result};
use elab_build_cache::{Damaged, Digest, KeyBuilder, Store, decode, encode};
use elab_commands::{Interface, Outcome};
use elab_core::{Deferred, Diagnostic, Options};
use elab_kernel::{Name, Proof};
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use crate::graph::ImportGraph;

/// All that a cache hit needs, unless an importer has to be built.
#[derive(Serialize, Deserialize)]
pub struct Summary {
    pub diagnostics: Vec<Diagnostic>,
    pub uses_sorry: bool,
    pub declarations: usize,
    interface: Digest,
    /// Each proof is encoded on its own, to be decoded only if someone unfolds it.
    proofs: Digest,
}

/// One key per module. It covers this build of elab, the options, the text and the keys of the imports.
pub fn keys(graph: &ImportGraph, options: &Options) -> Result<Vec<Digest>> {
    let program = std::env::current_exe()
        .and_then(std::fs::read)
        .context("cannot read the elab binary, to key the cache by it")?;
    let program = blake3::hash(&program);
    let mut keys: Vec<Digest> = Vec::new();
    for module in &graph.modules {
        let imports: Vec<Digest> = module.imports.iter().map(|&import| keys[import]).collect();
        keys.push(
            KeyBuilder::new("module")
                .with(&(program, options, &module.file.path, &*module.text, imports))
                .finish(),
        );
    }
    Ok(keys)
}

impl Summary {
    pub fn find(store: &Store, key: Digest) -> Result<Option<Summary>, Damaged> {
        store.record(key)?.map(|bytes| decode(&bytes)).transpose()
    }

    /// The blobs go first, so that a summary never names one that is missing.
    pub fn save(store: &Store, key: Digest, interface: &Interface, outcome: &Outcome) -> io::Result<()> {
        let proof_of =
            |(name, slot): (Name, elab_core::Slot)| Some((name, encode(slot.proof?.get().as_ref()?)));
        let proofs: Vec<(Name, Vec<u8>)> =
            interface.declarations().into_iter().filter_map(proof_of).collect();
        let summary = Summary {
            diagnostics: outcome.diagnostics.clone(),
            uses_sorry: outcome.uses_sorry,
            declarations: outcome.elaborated,
            interface: store.put_blob(&encode(&interface.store()))?,
            proofs: store.put_blob(&encode(&proofs))?,
        };
        store.put_record(key, &encode(&summary))
    }

    pub fn load_interface(
        &self,
        store: &Store,
        imports: Vec<Arc<Interface>>,
    ) -> Result<Arc<Interface>, Damaged> {
        let proofs: Arc<FxHashMap<Name, Vec<u8>>> = Arc::new(decode(&store.blob(self.proofs)?)?);
        let proof_of = |name: Name| {
            let proofs = proofs.clone();
            Deferred::new(move || decode::<Proof>(proofs.get(&name)?).ok())
        };
        Ok(Interface::load(decode(&store.blob(self.interface)?)?, &proof_of, imports))
    }
}
