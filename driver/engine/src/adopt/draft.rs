//! The project's `elab.toml` with Lean 2's libraries among its dependencies. All else in it stays as it is.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use elab_kernel::Mode;
use toml_edit::{DocumentMut, InlineTable, Item, Value, table, value};

use super::history::Revision;
use crate::project::encoding::encode_like;
use crate::project::file::Root;
use crate::project::roots::Project;
use crate::project::settings::read_toml;

/// With the start of the commit after it, this comment marks an entry as not the user's own.
const MARK: &str = "# elab init chose ";

pub struct Draft {
    file: PathBuf,
    document: DocumentMut,
    /// One for each kind of file whose prelude is to come from git, or already does.
    pub libraries: Vec<Library>,
}

pub struct Library {
    pub name: String,
    pub dir: String,
    /// `None` if it is not in the file yet.
    pub url: Option<String>,
    /// Whether the user has written or changed its entry.
    pub is_users: bool,
}

impl Draft {
    pub fn of(project: &Project, modes: &[Mode]) -> Result<Draft> {
        let file = project.folder.join("elab.toml");
        let document = read_toml(&project.sources, &file)?.parse()?;
        let mut draft = Draft { file, document, libraries: Vec::new() };
        for &mode in modes {
            let library = match project.prelude_root(mode) {
                None | Some(Root::Shipped) => Some(draft.library_for(mode, project)),
                Some(root) => project.dependency_at(root).and_then(|it| draft.present_library(&it.name)),
            };
            draft.libraries.extend(library);
        }
        Ok(draft)
    }

    pub fn file(&self) -> &Path {
        &self.file
    }

    /// The text with each library at this revision of `url`.
    pub fn text(&self, url: &str, revision: &Revision) -> String {
        let mut document = self.document.clone();
        let dependencies = document.entry("dependencies").or_insert_with(table);
        let takes_comments = dependencies.as_table().is_some();
        for Library { name, dir, .. } in &self.libraries {
            let fields = [("git", url), ("rev", &revision.commit), ("dir", dir)];
            let mut entry = Value::from(InlineTable::from_iter(fields));
            if takes_comments {
                entry.decor_mut().set_suffix(format!(" {MARK}{:.10}, of {}", revision.commit, revision.day));
            }
            dependencies[name] = value(entry);
        }
        document.to_string()
    }

    /// It keeps the file's encoding and line ends.
    pub fn save(&self, text: &str) -> Result<()> {
        let bytes = encode_like(&fs::read(&self.file).unwrap_or_default(), text);
        fs::write(&self.file, bytes).with_context(|| format!("cannot write {}", self.file.display()))
    }

    /// For a mode whose prelude no root has. The oldest revisions have none, so it may be a dependency already.
    fn library_for(&self, mode: Mode, project: &Project) -> Library {
        let dir = if mode == Mode::Standard { "library" } else { "hott" };
        if let Some(chosen) = self.present_library(dir).filter(|it| !it.is_users) {
            return chosen;
        }
        let mut name = dir.to_owned();
        while self.entry(&name).is_some() || project.dependencies.iter().any(|it| it.name == name) {
            name.insert_str(0, "lean2-");
        }
        Library { name, dir: dir.to_owned(), url: None, is_users: false }
    }

    fn present_library(&self, name: &str) -> Option<Library> {
        let entry = self.entry(name)?;
        let field = |key: &str| entry.get(key).and_then(Item::as_str);
        let comment = entry.as_value().and_then(|it| it.decor().suffix()?.as_str());
        let chosen = comment.and_then(|it| it.trim().strip_prefix(MARK)?.split(',').next());
        Some(Library {
            name: name.to_owned(),
            dir: field("dir").unwrap_or(".").to_owned(),
            url: Some(field("git")?.to_owned()),
            is_users: !chosen.zip(field("rev")).is_some_and(|(chosen, rev)| rev.starts_with(chosen)),
        })
    }

    fn entry(&self, name: &str) -> Option<&Item> {
        self.document.get("dependencies")?.get(name)
    }
}
