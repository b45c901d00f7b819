//! The rules of `docs/architecture.md` on how the code is laid out.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use crate::support::scratch::repository;

/// The file of the module at `path`, which is a folder or a file without its extension.
fn file_of(path: &Path) -> Option<PathBuf> {
    [path.with_extension("rs"), path.join("mod.rs")].into_iter().find(|file| file.is_file())
}

/// The other files of its crate that `file` names in a path.
fn imports(source: &Path, file: &Path) -> BTreeSet<PathBuf> {
    let own =
        if file.ends_with("mod.rs") { file.parent().unwrap().to_owned() } else { file.with_extension("") };
    let text = fs::read_to_string(file).unwrap();
    let code = text.split("#[cfg(test)]").next().unwrap();
    let imported = |path: &str| {
        let mut parts = path.split("::").peekable();
        let mut module = if parts.next_if_eq(&"crate").is_some() { source.to_owned() } else { own.clone() };
        parts.next_if_eq(&"self");
        while parts.next_if_eq(&"super").is_some() {
            module.pop();
        }
        let inner = parts.scan(module.clone(), |module, part| {
            module.push(part);
            file_of(module).filter(|_| !part.is_empty())
        });
        inner.last().or_else(|| file_of(&module)).or_else(|| file_of(&source.join("lib")))
    };
    let paths =
        code.split(|c: char| !c.is_alphanumeric() && c != '_' && c != ':').filter(|it| it.contains("::"));
    paths.filter_map(imported).filter(|other| other != file).collect()
}

#[test]
fn no_files_of_the_driver_or_the_engine_import_each_other_in_a_circle() {
    for source in ["driver/src", "driver/engine/src"].map(|folder| repository().join(folder)) {
        let files = walkdir::WalkDir::new(&source).into_iter().map(|entry| entry.unwrap().into_path());
        let files = files.filter(|file| file.extension().is_some_and(|extension| extension == "rs"));
        let mut left: Vec<_> = files.map(|file| (imports(&source, &file), file)).collect();
        assert!(left.iter().any(|(imports, _)| !imports.is_empty()));
        while let Some(leaf) = left.iter().position(|(own, _)| left.iter().all(|(_, it)| !own.contains(it))) {
            left.remove(leaf);
        }
        assert!(left.is_empty(), "these are on a circle, or import one: {left:#?}");
    }
}

#[test]
fn no_source_folder_has_more_than_twelve_loose_files() {
    for folder in ["driver", "driver/engine", "elaborator/solver", "elaborator/commands"] {
        let entries = fs::read_dir(repository().join(folder).join("src")).unwrap();
        assert!(entries.filter(|entry| entry.as_ref().unwrap().path().is_file()).count() <= 12, "{folder}");
    }
}
