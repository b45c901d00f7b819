//! `elab export`: the built modules as files in Lean 2's low-level text format.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, bail};
use elab_certifier::{Declaration, ExportWriter, Item, read_export, replay};
use elab_commands::Interface;
use elab_kernel::{Conditions, Limits, Mode};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::build::{Built, BuiltModule};
use crate::cli::ExportDestination;
use crate::scheduler::thread_pool;

pub fn write(built: &Built, destination: &ExportDestination, workers: usize) -> Result<()> {
    let modules =
        || built.graph.modules.iter().zip(&built.modules).filter(|(_, own)| own.interface.is_some());
    if let Some(folder) = &destination.out {
        for (module, own) in modules().filter(|(module, _)| module.file.root == built.project.root()) {
            let mut writer = ExportWriter::default();
            module.written_imports.iter().for_each(|import| writer.import(import.name, import.up));
            items(own, &module.label)?.iter().for_each(|item| writer.declaration(&item.declaration));
            save(&folder.join(format!("{}.export", module.file.stem())), &writer.finish())?;
        }
    }
    if let Some(file) = &destination.all {
        let (mut all, mut declared, mut has_sorry) = (Vec::new(), FxHashSet::default(), false);
        for (module, own) in modules() {
            for item in items(own, &module.label)? {
                if let Some(name) =
                    item.declaration.declared_names().into_iter().find(|&it| !declared.insert(it))
                {
                    bail!(
                        "{} cannot share one file with the other modules: '{name}' is declared twice",
                        module.label
                    );
                }
                match item.declaration {
                    Declaration::Sorry if std::mem::replace(&mut has_sorry, true) => {}
                    Declaration::Example(..) | Declaration::Rule(_) => {}
                    _ => all.push(item),
                }
            }
        }
        let mode = modules().next().map_or(Mode::Standard, |(module, _)| module.file.mode());
        save(file, &thread_pool(workers)?.install(|| self_contained(mode, &all)))?;
    }
    Ok(())
}

/// The format has no theorems, so a reader may unfold what the build could not. It is told of that only if it
/// would otherwise fail, because Lean 2's own tools do not know the line that tells it.
fn self_contained(mode: Mode, items: &[Item]) -> String {
    let text = |says_opaque: bool| {
        let mut writer = ExportWriter::default();
        for Item { declaration, conditions } in items {
            let opaque = if says_opaque { conditions.opaque.clone() } else { Vec::new() };
            writer.conditions(&Conditions { opaque, limits: conditions.limits });
            writer.declaration(declaration);
        }
        writer.finish()
    };
    let passes =
        |text: &String| read_export(text).is_ok_and(|it| replay(mode, None, &it, Limits::MOST).is_ok());
    let needs_nothing = items.iter().all(|item| item.conditions.opaque.is_empty());
    Some(text(false)).filter(|plain| needs_nothing || passes(plain)).unwrap_or_else(|| text(true))
}

fn items(module: &BuiltModule, label: &str) -> Result<Vec<Item>> {
    let Some(interface) = &module.interface else { return Ok(Vec::new()) };
    let Some(certified) = &module.certified else { return Ok(salvage(interface)) };
    match Item::all_of(certified.receipts(), &interface.contents()) {
        Ok(items) => Ok(items.into_iter().map(|(_, item)| item).collect()),
        Err(name) => bail!("the cache entry for {label} lacks '{name}'; remove it with 'elab cache clean'"),
    }
}

/// What there is of a module that failed. A theorem that lacks its proof is written as the axiom that it then is.
fn salvage(interface: &Interface) -> Vec<Item> {
    let (constants, imported) = (interface.constants(), interface.imported());
    let by_name: FxHashMap<_, _> = constants.iter().map(|&(it, _)| (it.name(), it)).collect();
    let own = constants.into_iter().filter(|(constant, _)| !imported.contains(constant.name()));
    let declarations = own.filter_map(|stored @ (constant, _)| {
        let unproved = || constant.is_theorem().then(|| Declaration::Axiom(constant.signature()));
        Declaration::behind(stored, |name| by_name.get(&name).copied()).or_else(unproved)
    });
    declarations.map(Item::new).collect()
}

fn save(path: &Path, text: &str) -> Result<()> {
    let write =
        || fs::create_dir_all(path.parent().unwrap_or(Path::new("."))).and_then(|()| fs::write(path, text));
    write().with_context(|| format!("cannot write {}", path.display()))
}
