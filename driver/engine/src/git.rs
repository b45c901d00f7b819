//! Running `git`.

use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};

/// A call of git in `folder`.
pub fn command(folder: &Path) -> Command {
    let mut command = Command::new("git");
    command.current_dir(folder);
    command
}

/// What `git arguments` prints in `folder`, without the last line end.
pub fn git(folder: &Path, arguments: &[&str]) -> Result<String> {
    output_of(command(folder).args(arguments))
}

pub fn output_of(git: &mut Command) -> Result<String> {
    let output = git.output().context("--rev needs git, which cannot be run")?;
    ensure!(output.status.success(), "git: {}", String::from_utf8_lossy(&output.stderr).trim());
    Ok(String::from_utf8(output.stdout)?.trim_end().to_owned())
}
