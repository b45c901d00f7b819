//! Built modules in Lean 2's low-level text format.

use anyhow::{Result, bail};
use elab_certifier::{Declaration, ExportWriter, Item, read_export, replay};
use elab_commands::Interface;
use elab_kernel::{Conditions, Limits, Mode};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::built::{Built, BuiltModule};
use crate::project::graph::Module;
use crate::project::roots::Project;
use crate::threads::thread_pool;

/// The export of each of the project's own modules. The build must have kept all modules.
pub fn each_module<'b>(
    built: &'b Built,
    project: &Project,
) -> impl Iterator<Item = Result<(&'b Module, String)>> {
    loaded(built).filter(|(module, _)| module.file.root == project.root()).map(|(module, own)| {
        let mut writer = ExportWriter::default();
        module.written_imports.iter().for_each(|import| writer.import(import.name, import.up));
        items(own, &module.label)?.iter().for_each(|item| writer.declaration(&item.declaration));
        Ok((module, writer.finish()))
    })
}

/// One export of all modules, which needs no other.
pub fn all_modules(built: &Built, workers: usize) -> Result<String> {
    let (mut all, mut declared, mut has_sorry) = (Vec::new(), FxHashSet::default(), false);
    for (module, own) in loaded(built) {
        for item in items(own, &module.label)? {
            if let Some(name) = item.declaration.declared_names().into_iter().find(|&it| !declared.insert(it))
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
    let mode = loaded(built).next().map_or(Mode::Standard, |(module, _)| module.file.mode());
    Ok(thread_pool(workers)?.install(|| self_contained(mode, &all)))
}

fn loaded(built: &Built) -> impl Iterator<Item = (&Module, &BuiltModule)> {
    built.graph.modules.iter().zip(&built.modules).filter(|(_, own)| own.interface.is_some())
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
