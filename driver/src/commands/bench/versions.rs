//! The versions of a project to compare: the work tree, other folders, and copies of git revisions.

use std::ffi::OsString;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use elab_core::Day;
use elab_engine::git::{self, git, output_of};
use elab_engine::{Sources, commit_day, find_root};
use tempfile::TempDir;

use crate::cli::bench::BenchOptions;

const WORK_TREE: &str = ".";

pub struct Version {
    /// `None` if there is no other to tell it from.
    pub name: Option<String>,
    /// Where its builds start. It is missing from a revision that is older than the project.
    pub folder: PathBuf,
    targets: Vec<String>,
    copy: Option<Copy>,
}

/// The whole repository at one commit, so that relative paths between its folders still hold.
struct Copy {
    repository: PathBuf,
    root: PathBuf,
    /// It helps to tell the dialect. `None` if it is before the first.
    committed: Option<Day>,
    _holder: TempDir,
}

/// The revisions in the order given, and then the folders.
pub fn gather(call: &BenchOptions) -> Result<Vec<Version>> {
    let here = std::env::current_dir()?.canonicalize()?;
    let (mut folders, mut targets) = (call.folders.clone(), call.targets.clone());
    if folders.is_empty() && call.revisions.is_empty() && are_projects(&here, &targets)? {
        folders = targets.drain(..).map(PathBuf::from).collect();
    }
    let at = |name, folder| Version { name, folder, targets: targets.clone(), copy: None };
    let work_tree = || at(Some("work tree".to_owned()), here.clone());
    let mut versions = Vec::new();
    for revision in &call.revisions {
        if revision == WORK_TREE {
            versions.push(work_tree());
            continue;
        }
        let project = find_root(&Sources::disk(), &here, targets.first().map(Path::new))?;
        let repository = PathBuf::from(git(&project, &["rev-parse", "--show-toplevel"])?).canonicalize()?;
        for (name, commit) in commits(&project, revision, call.every)? {
            let copy = Copy::of(&repository, &commit, call.temporary_folder()?)?;
            let folder = copy.of_path(&here).unwrap_or_else(|| here.clone());
            versions.push(Version { copy: Some(copy), ..at(Some(name), folder) });
        }
    }
    for folder in &folders {
        let found = folder.canonicalize().ok().filter(|it| it.is_dir());
        let found = found.with_context(|| format!("there is no folder {}", folder.display()))?;
        versions.push(at(Some(folder.display().to_string()), found));
    }
    let stands_alone = call.save.is_some() || call.baseline.is_some();
    match &versions[..] {
        [] => versions.push(at(None, here.clone())),
        [only] if !stands_alone && (only.copy.is_some() || only.folder != here) => versions.push(work_tree()),
        _ => {}
    }
    Ok(versions)
}

impl Version {
    /// The arguments of `elab build` that say what to build. They come last.
    pub fn build_arguments(&self, call: &BenchOptions) -> Result<Vec<OsString>> {
        let in_copy = |path: &Path| self.copy.as_ref()?.of_path(&path.canonicalize().ok()?);
        let mut arguments: Vec<OsString> = Vec::new();
        for path in &call.paths {
            // An untracked root is not in the copy.
            let root =
                in_copy(path).filter(|it| it.exists()).map_or_else(|| std::path::absolute(path), Ok)?;
            arguments.extend(["--path".into(), root.into()]);
        }
        arguments.extend(call.options.iter().map(|setting| format!("-D{setting}").into()));
        arguments.extend(call.lean.map(|day| format!("--lean={day}").into()));
        if let Some(copy) = &self.copy {
            arguments.extend(["--stand-in".into(), copy.repository.clone().into(), copy.root.clone().into()]);
            arguments.extend(copy.committed.map(|day| format!("--committed={day}").into()));
        }
        arguments.push("--".into());
        let target = |target: &String| in_copy(target.as_ref()).map_or_else(|| target.into(), OsString::from);
        Ok(arguments.into_iter().chain(self.targets.iter().map(target)).collect())
    }

    /// `text`, with paths into the copy turned into those that the user knows.
    pub fn as_in_work_tree(&self, text: &str) -> String {
        match &self.copy {
            Some(copy) => text.replace(&*copy.root.to_string_lossy(), &copy.repository.to_string_lossy()),
            None => text.to_owned(),
        }
    }
}

impl Copy {
    /// It goes through an index of its own, and so writes nothing to the repository.
    fn of(repository: &Path, commit: &str, holder: TempDir) -> Result<Copy> {
        let folder = holder.path().canonicalize()?;
        let root = folder.join("sources");
        std::fs::create_dir(&root)?;
        let prefix = format!("--prefix={}/", root.display());
        for arguments in [&["read-tree", commit][..], &["checkout-index", "--all", &prefix]] {
            let mut command = git::command(repository);
            command.env("GIT_INDEX_FILE", folder.join("index"));
            output_of(
                command
                    .args(["-c", "core.splitIndex=false", "-c", "core.sparseCheckout=false"])
                    .args(arguments),
            )?;
        }
        let committed = commit_day(repository, &[commit]);
        Ok(Copy { repository: repository.to_owned(), root, committed, _holder: holder })
    }

    fn of_path(&self, canonical: &Path) -> Option<PathBuf> {
        Some(self.root.join(canonical.strip_prefix(&self.repository).ok()?))
    }
}

/// Whether the targets are several folders that belong to different projects.
fn are_projects(here: &Path, targets: &[String]) -> Result<bool> {
    if !targets.iter().all(|target| Path::new(target).is_dir()) {
        return Ok(false);
    }
    let roots: Vec<_> = targets
        .iter()
        .map(|it| find_root(&Sources::disk(), here, Some(it.as_ref())))
        .collect::<Result<_>>()?;
    Ok(roots.iter().any(|root| *root != roots[0]))
}

/// Names and hashes. `A..B` is `A`, and then the commits on `B`'s first-parent line that change the project.
/// Of those it takes one in `every`, and the last.
fn commits(project: &Path, revision: &str, every: NonZeroUsize) -> Result<Vec<(String, String)>> {
    let resolve = |name: &str| {
        let commit = format!("{}^{{commit}}", if name.is_empty() { "HEAD" } else { name });
        git(project, &["rev-parse", "--verify", "--end-of-options", &commit])
            .with_context(|| format!("there is no revision '{name}'"))
    };
    let Some((first, last)) = revision.split_once("..") else {
        return Ok(vec![(revision.to_owned(), resolve(revision)?)]);
    };
    ensure!(!last.starts_with('.'), "a range is written A..B, and '{revision}' has three dots");
    let first = resolve(first)?;
    let range = format!("{first}..{}", resolve(last)?);
    let later = git(project, &["rev-list", "--reverse", "--first-parent", &range, "--", "."])?;
    // Where nothing changed, the two ends are still compared.
    let later = if later.is_empty() { resolve(last)? } else { later };
    let named = |commit: &str| Ok((git(project, &["rev-parse", "--short", commit])?, commit.to_owned()));
    let all: Vec<&str> = [first.as_str()].into_iter().chain(later.lines()).collect();
    let taken = all.iter().enumerate().filter(|&(index, _)| index % every == 0 || index + 1 == all.len());
    taken.map(|(_, commit)| named(commit)).collect()
}
