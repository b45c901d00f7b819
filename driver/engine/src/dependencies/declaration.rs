//! An entry of `[dependencies]`. It may be a stranger's, so nothing passes that git could take for an instruction.

use std::fmt;
use std::path::{Component, Path, PathBuf};

use anyhow::{Result, bail, ensure};
use serde::Deserialize;

/// Git runs a helper program for any other.
const SCHEMES: [&str; 5] = ["https", "http", "ssh", "git", "file"];

/// As it is written.
#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "a table with 'git' or 'path'")]
pub struct Declaration {
    git: Option<String>,
    rev: Option<String>,
    dir: Option<PathBuf>,
    path: Option<PathBuf>,
}

#[derive(Clone)]
pub enum Source {
    /// Relative to the file that names it.
    Path(PathBuf),
    Git(GitSource),
}

#[derive(Clone)]
pub struct GitSource {
    pub url: Url,
    /// `None` is the repository's default branch.
    pub rev: Option<String>,
    /// The root within the repository. It has only plain parts.
    pub dir: PathBuf,
}

/// The address of a repository, which is safe to give to git. It is displayed without its password.
#[derive(Clone)]
pub struct Url {
    pub written: String,
    /// With a relative path made absolute.
    pub(super) location: PathBuf,
}

impl Declaration {
    /// `folder` is that of the file which holds it.
    pub fn source(&self, name: &str, folder: &Path) -> Result<Source> {
        let is_plain = |c: char| c.is_alphanumeric() || "-_.".contains(c);
        ensure!(
            !name.is_empty() && name.chars().all(is_plain),
            "its name may hold only letters, digits, '-', '_' and '.'"
        );
        match (&self.git, &self.path) {
            (Some(_), Some(_)) => bail!("it has both 'git' and 'path', and takes only one"),
            (None, None) => bail!("it needs 'git' or 'path'"),
            (None, Some(_)) if self.rev.is_some() || self.dir.is_some() => {
                bail!("'rev' and 'dir' go with 'git', and not with 'path'")
            }
            (None, Some(path)) => Ok(Source::Path(path.clone())),
            (Some(url), None) => Ok(Source::Git(GitSource {
                url: Url::new(url, folder)?,
                rev: self.rev.as_deref().map(revision).transpose()?,
                dir: self.dir.as_deref().map(inner_folder).transpose()?.unwrap_or_default(),
            })),
        }
    }
}

impl Url {
    /// A relative path starts from `folder`.
    pub fn new(written: &str, folder: &Path) -> Result<Url> {
        let url = Url { written: written.to_owned(), location: written.into() };
        let (scheme, rest) = written.split_once("://").map_or((None, written), |(it, rest)| (Some(it), rest));
        let authority = rest.split('/').next().unwrap_or_default();
        let is_option =
            authority.split(['@', '[', ':']).any(|it| it.starts_with('-') || it.starts_with("%2"));
        let names_helper = match scheme {
            Some(scheme) => !SCHEMES.contains(&scheme),
            None => authority.split('[').next().is_some_and(|start| start.contains("::")),
        };
        // Only ssh and a proxy command are given the host as an argument.
        let is_web = scheme.is_some_and(|it| it.starts_with("http"));
        ensure!(
            !(rest.is_empty() || is_option && !is_web || names_helper || written.contains(char::is_control)),
            "'{url}' is not the address of a repository; give a path, or an address with one of {}",
            SCHEMES.map(|scheme| format!("{scheme}://")).join(", ")
        );
        let is_path = scheme.is_none() && !authority.contains(':');
        Ok(if is_path { Url { location: folder.join(written), ..url } } else { url })
    }

    /// The same for the usual spellings of one address.
    pub(super) fn identity(&self) -> String {
        let location = self.location.to_string_lossy();
        location.trim_end_matches('/').trim_end_matches(".git").to_owned()
    }
}

impl fmt::Display for Url {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let bare = self.written.split_once("://").and_then(|(scheme, rest)| {
            let (secret, _) = rest.split('/').next()?.rsplit_once('@')?;
            Some(format!("{scheme}://{}", &rest[secret.len() + 1..]))
        });
        f.write_str(bare.as_deref().unwrap_or(&self.written))
    }
}

impl fmt::Display for GitSource {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.rev {
            Some(rev) => write!(f, "'{rev}' of {}", self.url),
            None => write!(f, "the default branch of {}", self.url),
        }
    }
}

/// A name, and neither an option nor one of git's expressions.
fn revision(written: &str) -> Result<String> {
    let is_special = |c: char| c.is_control() || " ~^:?*[\\".contains(c);
    let is_expression = written.contains(is_special) || written.contains("..") || written.contains("@{");
    ensure!(
        !(written.is_empty() || written.starts_with(['-', '+']) || is_expression),
        "its 'rev' must be a commit, a tag or a branch, and '{written}' cannot be one"
    );
    Ok(written.to_owned())
}

fn inner_folder(written: &Path) -> Result<PathBuf> {
    let parts = written.components().filter(|part| *part != Component::CurDir);
    ensure!(
        parts.clone().all(|part| matches!(part, Component::Normal(_))),
        "its 'dir' must stay inside the repository, and '{}' does not",
        written.display()
    );
    Ok(parts.collect())
}
