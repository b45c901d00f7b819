//! Finished declarations, seen by the kernel alone.

pub mod axioms;
mod imports;
pub(crate) mod receipts;

use anyhow::Result;
use elab_certifier::{Certified, Item, Ledger, Rejection, replay};
use elab_core::Diagnostic;
use elab_kernel::{Limits, Mode};
use rayon::prelude::*;

use self::imports::Index;
use self::receipts::fresh_receipts;
use crate::built::Built;
use crate::project::graph::{ModuleId, PerModule};
use crate::threads::thread_pool;

/// A certificate for every module, or else what the kernel rejects.
pub type Verdict = Result<PerModule<Certified>, Vec<(ModuleId, Diagnostic)>>;

/// Checks every declaration afresh, and enters the modules in `ledger`. The build must have kept all of them.
pub fn modules(built: &Built, ledger: &Ledger, workers: usize) -> Result<Verdict> {
    let (index, ids) = (Index::new(built), built.graph.ids().collect::<Vec<_>>());
    let check = |&id: &ModuleId| {
        let (interface, own) =
            built.modules[id].interface.as_ref().zip(built.modules[id].certified.as_ref())?;
        Some(fresh_receipts(interface, &index.imports_of(id), own.receipts()))
    };
    let receipts: Vec<_> = thread_pool(workers)?.install(|| ids.par_iter().map(check).collect());
    let (mut certified, mut errors) = (PerModule::<Option<Certified>>::new(), Vec::new());
    for ((id, module), receipts) in built.graph.modules.iter_enumerated().zip(receipts) {
        let imports: Option<Vec<_>> =
            module.imports.iter().map(|&import| certified[import].as_ref()).collect();
        let verdict = receipts.zip(imports).map(|(receipts, imports)| {
            ledger.certify(module.file.mode(), &imports, receipts?).map_err(|rejection| vec![rejection])
        });
        for rejection in verdict.iter().filter_map(|verdict| verdict.as_ref().err()).flatten() {
            errors.push((
                id,
                Diagnostic::error(built.modules[id].place(rejection.position), rejection.to_string()),
            ));
        }
        certified.push(verdict.and_then(Result::ok));
    }
    Ok(certified.into_iter().collect::<Option<_>>().ok_or(errors))
}

/// Checks the items of a self-contained export, and enters them in `ledger` as one module.
pub fn items(
    mode: Mode,
    items: &[Item],
    ledger: &Ledger,
    workers: usize,
) -> Result<Result<Certified, Vec<Rejection>>> {
    let receipts = thread_pool(workers)?.install(|| replay(mode, None, items, Limits::MOST));
    Ok(receipts.and_then(|receipts| ledger.certify(mode, &[], receipts).map_err(|rejection| vec![rejection])))
}
