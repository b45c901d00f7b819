//! How the caller names a project, and where that project is.

use std::io;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use elab_core::Day;

use super::sources::Sources;
use crate::dependencies::home::Home;

/// The targets, and what the caller sets over the project's own settings.
#[derive(Clone, Default)]
pub struct ProjectSpec {
    /// An absolute path. The other paths are relative to it.
    pub working_folder: PathBuf,
    /// Files, folders or module names. None means the whole project.
    pub targets: Vec<String>,
    /// Roots to import from, before the project's.
    pub paths: Vec<PathBuf>,
    /// Roots to import from after the project's, for each mode. One that is missing is passed over.
    pub lean_path: Vec<PathBuf>,
    pub hlean_path: Vec<PathBuf>,
    /// Each as `NAME=VALUE`.
    pub options: Vec<String>,
    /// Comma-separated lists.
    pub allowed_axioms: Option<Vec<String>>,
    /// The day whose Lean reads the sources.
    pub lean: Option<Day>,
    /// Where git dependencies are kept. Without it there can be none.
    pub home: Option<Home>,
    /// Set if the project lies in a temporary copy of a repository.
    pub stand_in: Option<StandIn>,
}

/// A copy of a repository that is built as if it stood in the work tree's place. Both paths are canonical.
#[derive(Clone)]
pub struct StandIn {
    pub work_tree: PathBuf,
    pub copy: PathBuf,
    /// The day of the commit that was copied.
    pub committed: Option<Day>,
}

impl ProjectSpec {
    /// The nearest folder with a project file above a target. Without one it is a target's folder, whatever their order.
    pub fn root(&self, sources: &Sources) -> Result<PathBuf> {
        let starts = self.target_folders(sources)?;
        let marked = starts.iter().find_map(|start| marked_root(sources, start));
        Ok(marked
            .or_else(|| starts.iter().min().map(PathBuf::as_path))
            .unwrap_or(&self.working_folder)
            .to_owned())
    }

    /// The targets' folders that belong to no project file, in order. Each is a root for the files in it.
    pub(super) fn loose_folders(&self, sources: &Sources) -> Result<Vec<PathBuf>> {
        let mut folders = self.target_folders(sources)?;
        folders.retain(|folder| marked_root(sources, folder).is_none());
        folders.sort();
        folders.dedup();
        Ok(folders)
    }

    fn target_folders(&self, sources: &Sources) -> Result<Vec<PathBuf>> {
        let here = &self.working_folder;
        let folder_of = |target: &String| match here.join(target) {
            folder if sources.is_folder(&folder) => sources.canonical(&folder),
            file if sources.is_file(&file) => sources.canonical(file.parent().unwrap_or(here)),
            _ => sources.canonical(here),
        };
        let folders = match &self.targets[..] {
            [] => vec![sources.canonical(here)?],
            targets => targets.iter().map(folder_of).collect::<io::Result<_>>()?,
        };
        Ok(folders)
    }

    /// The folder that the `elab.toml` in `holder` means by `path`.
    pub(crate) fn locate(&self, sources: &Sources, holder: &Path, path: &Path) -> io::Result<PathBuf> {
        let found = sources.canonical(&holder.join(path));
        let Some(StandIn { work_tree, copy, .. }) = &self.stand_in else { return found };
        if found.as_ref().is_ok_and(|folder| folder.starts_with(copy)) {
            return found;
        }
        let holder = holder.strip_prefix(copy).map_or(holder.to_owned(), |inner| work_tree.join(inner));
        let original = sources.canonical(&holder.join(path))?;
        let copied =
            original.strip_prefix(work_tree).ok().and_then(|it| sources.canonical(&copy.join(it)).ok());
        Ok(copied.unwrap_or(original))
    }

    pub(crate) fn home(&self) -> Result<&Home> {
        self.home.as_ref().context("there is no cache folder to keep it in; set ELAB_HOME")
    }
}

/// The nearest folder with a project file, from `start` upward.
pub(crate) fn marked_root<'p>(sources: &Sources, start: &'p Path) -> Option<&'p Path> {
    start
        .ancestors()
        .find(|folder| ["elab.toml", ".project"].iter().any(|it| sources.is_file(&folder.join(it))))
}

/// The nearest folder upward with a project file, or else the one where the search began.
pub fn find_root(sources: &Sources, working_folder: &Path, target: Option<&Path>) -> Result<PathBuf> {
    let targets = target.iter().map(|target| target.to_string_lossy().into_owned()).collect();
    ProjectSpec { working_folder: working_folder.to_owned(), targets, ..ProjectSpec::default() }.root(sources)
}
