//! `elab export`: the built modules as files in Lean 2's low-level text format.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, bail};
use elab_replay::{ExportWriter, Item};
use rustc_hash::FxHashSet;

use crate::build::Built;
use crate::cli::ExportDestination;

pub fn write(built: &Built, destination: &ExportDestination) -> Result<()> {
    let modules = || {
        let all = built.graph.modules.iter().zip(&built.interfaces);
        all.filter_map(|(module, interface)| Some((module, interface.as_ref()?)))
    };
    if let Some(folder) = &destination.out {
        for (module, interface) in modules().filter(|(module, _)| module.file.root == built.project.root()) {
            let mut writer = ExportWriter::default();
            module.written_imports.iter().for_each(|import| writer.import(import.name, import.up));
            Item::of_constants(&interface.constants()).iter().for_each(|item| writer.item(item));
            save(&folder.join(format!("{}.export", module.file.stem())), &writer.finish())?;
        }
    }
    if let Some(file) = &destination.all {
        let (mut writer, mut declared) = (ExportWriter::default(), FxHashSet::default());
        for (module, interface) in modules() {
            for item in Item::of_constants(&interface.constants()) {
                match item.declared_names().into_iter().find(|&name| !declared.insert(name)) {
                    None => writer.item(&item),
                    Some(_) if item.is_sorry() => {}
                    Some(name) => {
                        bail!(
                            "{} cannot share one file with the other modules: '{name}' is declared twice",
                            module.label
                        )
                    }
                }
            }
        }
        save(file, &writer.finish())?;
    }
    Ok(())
}

fn save(path: &Path, text: &str) -> Result<()> {
    let write =
        || fs::create_dir_all(path.parent().unwrap_or(Path::new("."))).and_then(|()| fs::write(path, text));
    write().with_context(|| format!("cannot write {}", path.display()))
}
