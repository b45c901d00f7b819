//! The folder that all of a user's projects share.

use std::fs;
use std::path::{Path, PathBuf};

use elab_core::Day;

use super::declaration::Url;

/// The names within a checkout's folder.
pub(super) const FILES: &str = "files";
pub(super) const DAY: &str = "day";

/// `ELAB_HOME`, as an absolute path. Nothing is created until something is fetched or stored.
#[derive(Clone)]
pub struct Home(pub PathBuf);

/// The sources of one commit. It appears whole or not at all, and never changes.
#[derive(Clone)]
pub struct Checkout {
    pub commit: String,
    pub folder: PathBuf,
    /// When it was committed.
    pub day: Day,
}

impl Home {
    /// The cache of built dependencies.
    pub fn cache_folder(&self) -> PathBuf {
        self.0.join("cache")
    }

    pub fn checkouts_folder(&self) -> PathBuf {
        self.0.join("checkouts")
    }

    /// Copies of the shipped library, for editors to show.
    pub(crate) fn shipped_folder(&self) -> PathBuf {
        self.0.join("shipped")
    }

    /// `commit` is a full id.
    pub(crate) fn checkout(&self, commit: &str) -> Option<Checkout> {
        let holder = self.checkouts_folder().join(commit);
        let day = read_day(&fs::read_to_string(holder.join(DAY)).ok()?)?;
        Some(Checkout { commit: commit.to_owned(), folder: holder.join(FILES).canonicalize().ok()?, day })
    }

    pub(super) fn mirror_folder(&self, url: &Url) -> PathBuf {
        let identity = url.identity();
        let last = Path::new(&identity).file_name().unwrap_or_default().to_string_lossy();
        let name: String = last.chars().filter(char::is_ascii_alphanumeric).take(32).collect();
        self.0.join("git").join(format!("{name}-{}", &blake3::hash(identity.as_bytes()).to_hex()[..32]))
    }
}

/// A day as git's `%cs` prints it.
pub(crate) fn read_day(text: &str) -> Option<Day> {
    let date = text.trim().parse::<toml::value::Datetime>().ok()?.date?;
    Some(Day { year: date.year, month: date.month, day: date.day })
}
