//! A temporary copy of a git repository at one commit.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use elab_engine::git::{self, git, output_of};
use elab_engine::{StandIn, commit_day};
use tempfile::TempDir;

/// The whole repository with its submodules, so that relative paths between its folders still hold.
pub struct Copy {
    pub place: StandIn,
    submodules: Vec<PathBuf>,
    /// The submodules whose commits this clone does not have.
    absent: Vec<PathBuf>,
    holder: TempDir,
}

impl Copy {
    pub fn of(repository: &Path, commit: &str, holder: TempDir) -> Result<Copy> {
        let place = StandIn {
            work_tree: repository.to_owned(),
            copy: holder.path().canonicalize()?.join("sources"),
            committed: commit_day(repository, &[commit]),
        };
        let mut copy = Copy { place, submodules: Vec::new(), absent: Vec::new(), holder };
        copy.write(repository, commit, Path::new(""))?;
        Ok(copy)
    }

    /// It goes through an index of its own, and so writes nothing to the repository.
    fn write(&mut self, repository: &Path, commit: &str, inner: &Path) -> Result<()> {
        let (root, index) = (self.place.copy.join(inner), self.holder.path().canonicalize()?.join("index"));
        std::fs::create_dir_all(&root)?;
        let run = |arguments: &[&str]| {
            let mut command = git::command(repository);
            command.env("GIT_INDEX_FILE", &index).arg("--work-tree").arg(&root);
            let settings = ["core.splitIndex=false", "core.sparseCheckout=false", "submodule.recurse=false"];
            output_of(command.args(settings.iter().flat_map(|it| ["-c", it])).args(arguments))
        };
        run(&["read-tree", commit])?;
        run(&["checkout-index", "--all", &format!("--prefix={}/", root.display())])?;
        let entries =
            git::bytes_of(git::command(repository).args(["ls-tree", "-r", "-z", "--full-tree", commit]))?;
        for entry in String::from_utf8_lossy(&entries).split('\0') {
            let Some((pinned, path)) =
                entry.strip_prefix("160000 commit ").and_then(|it| it.split_once('\t'))
            else {
                continue;
            };
            self.submodules.push(inner.join(path));
            let clone = repository.join(path);
            if clone.join(".git").exists() && git(&clone, &["cat-file", "-e", pinned]).is_ok() {
                self.write(&clone, pinned, &inner.join(path))?;
            } else {
                self.absent.push(inner.join(path));
            }
        }
        Ok(())
    }

    /// Where a canonical path of the work tree is in the copy, whether or not anything is there.
    pub fn of_path(&self, canonical: &Path) -> Option<PathBuf> {
        Some(self.place.copy.join(canonical.strip_prefix(&self.place.work_tree).ok()?))
    }

    /// The path that a commit must change to change this one of the copy. Within a submodule, it is the submodule.
    pub fn tracked_as(&self, path: &Path) -> Option<PathBuf> {
        let inner = path.strip_prefix(&self.place.copy).ok()?;
        Some(
            self.submodules
                .iter()
                .find(|it| inner.starts_with(it))
                .map_or(inner, PathBuf::as_path)
                .to_owned(),
        )
    }

    /// What stands for a root that the user named. A tracked one that this commit lacks has nothing in its place.
    pub fn root_for(&self, root: &Path) -> Option<PathBuf> {
        let Ok(root) = root.canonicalize() else { return std::path::absolute(root).ok() };
        match self.of_path(&root) {
            Some(copied) if copied.exists() => Some(copied),
            Some(_)
                if git(&root, &["ls-files"]).is_ok_and(|it| !it.is_empty()) && !self.is_foreign(&root) =>
            {
                None
            }
            _ => Some(root),
        }
    }

    /// Whether another repository than the work tree's holds it.
    fn is_foreign(&self, folder: &Path) -> bool {
        folder
            .ancestors()
            .take_while(|above| *above != self.place.work_tree)
            .any(|above| above.join(".git").exists())
    }

    /// Fails if a build of this commit would read a tracked file as the work tree has it, and so hide a difference.
    pub fn ensure_apart(&self, files: &BTreeSet<PathBuf>) -> Result<()> {
        let StandIn { work_tree, copy, .. } = &self.place;
        let outside = files.iter().filter(|file| !file.starts_with(copy));
        let shared: BTreeSet<&Path> = outside.filter_map(|file| file.strip_prefix(work_tree).ok()).collect();
        if shared.is_empty() {
            return Ok(());
        }
        let tracked =
            git::bytes_of(git::command(work_tree).args(["ls-files", "-z", "--recurse-submodules"]))?;
        let tracked = String::from_utf8_lossy(&tracked);
        let Some(file) = tracked.split('\0').map(Path::new).find(|file| shared.contains(file)) else {
            return Ok(());
        };
        match self.absent.iter().find(|submodule| file.starts_with(submodule)) {
            Some(submodule) => {
                bail!("the submodule {} lacks its commit; run `git fetch` in it", submodule.display())
            }
            None => bail!(
                "it would take {} from the work tree, through a link or a root above the repository",
                file.display()
            ),
        }
    }
}
