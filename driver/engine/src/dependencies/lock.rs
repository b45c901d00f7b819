//! `elab.lock`: the commit that each git dependency is pinned to.

use std::path::Path;

use anyhow::{Context, Result, ensure};
use serde::Deserialize;
use toml_edit::Value;

use super::declaration::GitSource;
use crate::git::is_full_id;
use crate::project::settings::read_toml;
use crate::project::sources::Sources;

pub const LOCK_FILE: &str = "elab.lock";
const FORMAT_VERSION: u32 = 1;

#[derive(Default, PartialEq, Eq, Deserialize)]
pub struct Lock {
    /// In order, and each once.
    #[serde(default, rename = "dependency")]
    pins: Vec<Pin>,
}

#[derive(PartialEq, Eq, PartialOrd, Ord, Deserialize)]
pub struct Pin {
    pub name: String,
    git: String,
    rev: Option<String>,
    pub commit: String,
}

#[derive(Deserialize)]
struct Versioned {
    version: u32,
}

impl Lock {
    /// `None` if the project has none.
    pub fn read(sources: &Sources, folder: &Path) -> Result<Option<Lock>> {
        let file = folder.join(LOCK_FILE);
        if !sources.is_file(&file) {
            return Ok(None);
        }
        let read = || {
            let text = read_toml(sources, &file)?;
            let context = || format!("cannot read {}", file.display());
            let Versioned { version } = toml::from_str(&text).with_context(context)?;
            ensure!(
                version == FORMAT_VERSION,
                "{} has format {version}, and this elab reads only {FORMAT_VERSION}, so it may be too old",
                file.display()
            );
            let mut lock: Lock = toml::from_str(&text).with_context(context)?;
            for Pin { name, commit, .. } in &lock.pins {
                ensure!(is_full_id(commit), "{}: the commit of '{name}' is not a full id", file.display());
            }
            lock.pins.sort();
            Ok(Some(lock))
        };
        read().context("the lock file cannot be used; mend it, or write it anew with `elab update`")
    }

    pub fn pins(&self) -> &[Pin] {
        &self.pins
    }

    /// A commit that is written in full needs no pin. A dependency that was only renamed keeps its pin.
    pub fn commit_of<'l>(&'l self, name: &str, source: &'l GitSource) -> Option<&'l str> {
        let fitting = self.pins.iter().filter(|pin| pin.git == source.url.written && pin.rev == source.rev);
        let pinned = fitting.min_by_key(|pin| pin.name != name).map(|pin| pin.commit.as_str());
        source.rev.as_deref().filter(|rev| is_full_id(rev)).or(pinned)
    }

    pub fn pin(&mut self, name: &str, source: &GitSource, commit: &str) {
        let (git, rev) = (source.url.written.clone(), source.rev.clone());
        let pin = Pin { name: name.to_owned(), git, rev, commit: commit.to_owned() };
        if let Err(place) = self.pins.binary_search(&pin) {
            self.pins.insert(place, pin);
        }
    }

    pub fn text(&self) -> String {
        let mut text = format!(
            "# elab writes this file, and `elab update` moves its commits. Keep it in version control.\n\
             version = {FORMAT_VERSION}\n"
        );
        for Pin { name, git, rev, commit } in &self.pins {
            text += "\n[[dependency]]\n";
            for (key, value) in
                [("name", Some(name)), ("git", Some(git)), ("rev", rev.as_ref()), ("commit", Some(commit))]
            {
                text.extend(value.map(|value| format!("{key} = {}\n", Value::from(value))));
            }
        }
        text
    }
}
