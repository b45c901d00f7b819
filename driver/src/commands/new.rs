//! `elab new`: the files of a project that builds at once.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, bail};

use crate::report::terminal::tell;

const MANIFEST: &str = include_str!("../../starter/manifest.toml");
const STANDARD_EXAMPLE: (&str, &str) = ("main.lean", include_str!("../../starter/main.lean"));
const HOTT_EXAMPLE: (&str, &str) = ("main.hlean", include_str!("../../starter/main.hlean"));

/// The folder may exist already. If it has any of the files, nothing is written.
pub fn create(folder: &Path, is_hott: bool) -> Result<bool> {
    let example = if is_hott { HOTT_EXAMPLE } else { STANDARD_EXAMPLE };
    let files = [("elab.toml", MANIFEST), (".gitignore", "/.elab/\n"), example];
    let files = files.map(|(name, text)| (folder.join(name), text));
    if let Some((path, _)) = files.iter().find(|(path, _)| path.symlink_metadata().is_ok()) {
        bail!("{} exists already", path.display());
    }
    fs::create_dir_all(folder).with_context(|| format!("cannot create {}", folder.display()))?;
    for (path, text) in files {
        fs::write(&path, text).with_context(|| format!("cannot write {}", path.display()))?;
    }
    tell(format!("Created {0}. Build it with: elab build -C {0}", folder.display()));
    Ok(true)
}
