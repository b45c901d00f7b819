//! The local copy of a dependency's repository.

use std::fs::{self, File, TryLockError};
use std::io::{BufRead, BufReader};
use std::path::PathBuf;
use std::process::{Command, Stdio};

use anyhow::{Context, Result, bail, ensure};
use walkdir::WalkDir;

use super::declaration::Url;
use super::home::Home;
use crate::git::{self, cannot_run, complaint, is_full_id, output_of};

/// Where the commit of the default branch is kept.
const DEFAULT_BRANCH: &str = "refs/elab/default";
const SETTINGS: [&str; 6] = [
    "core.hooksPath=/dev/null",
    "core.fsmonitor=false",
    "protocol.ext.allow=never",
    // A pack arrives whole or not at all, so a commit that is here has all its files.
    "fetch.unpackLimit=1",
    // A pinned commit must outlive the branch that it was on.
    "gc.auto=0",
    "maintenance.auto=false",
];

/// What getting the dependencies is busy with.
pub enum Progress<'p> {
    /// For another process that has the same repository in hand.
    Waiting(&'p Url),
    Fetching(&'p Url),
    /// A line of git's, such as `Receiving objects:  45% (9/20)`. Each replaces the last.
    Transfer(&'p str),
}

/// How repositories may be reached.
#[derive(Clone, Copy)]
pub struct Access<'a> {
    pub is_offline: bool,
    pub progress: &'a dyn Fn(Progress<'_>),
}

/// A bare repository, which no other process touches while this value lives.
pub struct Mirror<'a> {
    pub(super) url: Url,
    pub(super) folder: PathBuf,
    access: Access<'a>,
    lock: File,
    is_fresh: bool,
}

impl<'a> Mirror<'a> {
    pub fn open(home: &Home, url: &Url, access: Access<'a>) -> Result<Mirror<'a>> {
        let folder = home.mirror_folder(url);
        let lock = fs::create_dir_all(&folder)
            .and_then(|()| File::options().read(true).append(true).create(true).open(folder.join("in-use")))
            .with_context(|| {
                format!("cannot write to {}; ELAB_HOME names another place", home.0.display())
            })?;
        match lock.try_lock() {
            Err(TryLockError::WouldBlock) => {
                (access.progress)(Progress::Waiting(url));
                lock.lock()
            }
            outcome => outcome.map_err(Into::into),
        }
        .with_context(|| format!("cannot lock {}", folder.display()))?;
        let mirror = Mirror { url: url.clone(), folder, access, lock, is_fresh: false };
        mirror.clear_leftovers();
        output_of(mirror.writing()?.args(["init", "--quiet", "--bare", "--template="]))?;
        Ok(mirror)
    }

    pub fn git(&self) -> Command {
        let mut command = git::command(&self.folder);
        command.arg("--git-dir=repository").args(SETTINGS.into_iter().flat_map(|setting| ["-c", setting]));
        command.env("GIT_NO_LAZY_FETCH", "1").env("GIT_NO_REPLACE_OBJECTS", "1");
        command
    }

    /// The full id that a tag, a branch or an id now stands for. `None` is the default branch.
    pub fn resolve(&mut self, rev: Option<&str>) -> Result<String> {
        let Some(rev) = rev.filter(|&rev| rev != "HEAD") else {
            self.refresh()?;
            self.fetch(&[&format!("+HEAD:{DEFAULT_BRANCH}")], false).context("it has no default branch")?;
            return self.commit_at(DEFAULT_BRANCH).with_context(|| self.lacks("its default branch"));
        };
        if let Some(commit) = self.by_id(rev).filter(|_| is_full_id(rev) || self.by_name(rev).is_none()) {
            return Ok(commit);
        }
        self.refresh()?;
        if let Some(commit) = self.by_name(rev).or_else(|| self.by_id(rev)) {
            return Ok(commit);
        }
        // A server may have more than its branches and tags reach, as for a pull request.
        let kept = format!("refs/elab/other/{rev}");
        let is_asked_for = is_full_id(rev) || rev.starts_with("refs/");
        let is_there = is_asked_for && self.fetch(&[&format!("+{rev}:{kept}")], false).is_ok();
        let found = is_there.then(|| self.commit_at(&kept)).flatten();
        found.with_context(|| self.lacks(&format!("the revision '{rev}'")))
    }

    fn lacks(&self, what: &str) -> String {
        if self.access.is_offline {
            format!("{what} of {} has not been fetched, and --offline forbids that", self.url)
        } else {
            format!("{} does not have {what}", self.url)
        }
    }

    fn by_name(&self, rev: &str) -> Option<String> {
        let short =
            rev.strip_prefix("refs/").filter(|it| it.starts_with("heads/") || it.starts_with("tags/"));
        match short {
            Some(_) => self.commit_at(rev),
            None => ["tags", "heads"].iter().find_map(|kind| self.commit_at(&format!("refs/{kind}/{rev}"))),
        }
    }

    fn by_id(&self, rev: &str) -> Option<String> {
        rev.bytes().all(|byte| byte.is_ascii_hexdigit()).then(|| self.commit_at(rev))?
    }

    fn commit_at(&self, name: &str) -> Option<String> {
        let commit = format!("{name}^{{commit}}");
        output_of(self.git().args(["rev-parse", "--quiet", "--verify", &commit])).ok()
    }

    /// Brings the branches and the tags up to date, once.
    fn refresh(&mut self) -> Result<()> {
        if !std::mem::replace(&mut self.is_fresh, true) {
            self.fetch(&["+refs/heads/*:refs/heads/*", "+refs/tags/*:refs/tags/*"], true)
                .with_context(|| format!("cannot fetch {}", self.url))?;
        }
        Ok(())
    }

    /// Offline, it does nothing.
    fn fetch(&self, refspecs: &[&str], is_announced: bool) -> Result<()> {
        if self.access.is_offline {
            return Ok(());
        }
        if is_announced {
            (self.access.progress)(Progress::Fetching(&self.url));
        }
        let mut command = self.writing()?;
        command.args([
            "fetch",
            "--progress",
            "--prune",
            "--no-tags",
            "--update-shallow",
            "--no-recurse-submodules",
        ]);
        command.arg("--").arg(&self.url.location).args(refspecs);
        let mut child = command.stdout(Stdio::null()).stderr(Stdio::piped()).spawn().map_err(cannot_run)?;
        let Some(errors) = child.stderr.take() else { bail!("git cannot be heard") };
        let mut said = String::new();
        for part in BufReader::new(errors).split(b'\r').map_while(Result::ok) {
            for line in String::from_utf8_lossy(&part).lines() {
                if line.contains("% (") || line.contains(" objects: ") {
                    (self.access.progress)(Progress::Transfer(line.trim()));
                } else {
                    said.extend([line, "\n"]);
                }
            }
        }
        let said = said.replace(&self.url.written, &self.url.to_string());
        ensure!(child.wait()?.success(), "git: {}", complaint(&said));
        Ok(())
    }

    /// Git is handed the lock as its input, so that it is held until git ends, even if elab is killed.
    fn writing(&self) -> Result<Command> {
        let mut command = self.git();
        command.stdin(if cfg!(unix) { self.lock.try_clone()?.into() } else { Stdio::null() });
        Ok(command)
    }

    /// No git is at work here, so its locks and partial packs are those of one that was killed.
    fn clear_leftovers(&self) {
        for entry in WalkDir::new(self.folder.join("repository")).into_iter().flatten() {
            let name = entry.file_name().to_string_lossy();
            let is_partial = name.starts_with("tmp_")
                && entry.path().parent().is_some_and(|it| it.ends_with("objects/pack"));
            if name.ends_with(".lock") || is_partial {
                fs::remove_file(entry.path()).ok();
            }
        }
    }
}
