//! Running `git`.

use std::io;
use std::path::Path;
use std::process::{Command, Stdio};

use anyhow::{Result, anyhow, ensure};

/// Git sets these for a hook. They would turn a call on any other repository to the hook's own.
const OF_ONE_REPOSITORY: [&str; 12] = [
    "GIT_ALTERNATE_OBJECT_DIRECTORIES",
    "GIT_COMMON_DIR",
    "GIT_DIR",
    "GIT_GRAFT_FILE",
    "GIT_IMPLICIT_WORK_TREE",
    "GIT_INDEX_FILE",
    "GIT_NAMESPACE",
    "GIT_OBJECT_DIRECTORY",
    "GIT_PREFIX",
    "GIT_QUARANTINE_PATH",
    "GIT_SHALLOW_FILE",
    "GIT_WORK_TREE",
];

/// A call of git on the repository that `folder` is in.
pub fn command(folder: &Path) -> Command {
    let mut command = Command::new("git");
    command.arg("-C").arg(folder).stdin(Stdio::null());
    for variable in OF_ONE_REPOSITORY {
        command.env_remove(variable);
    }
    command
}

/// What `git arguments` prints in `folder`, without the last line end.
pub fn git(folder: &Path, arguments: &[&str]) -> Result<String> {
    output_of(command(folder).args(arguments))
}

pub fn output_of(git: &mut Command) -> Result<String> {
    Ok(String::from_utf8(bytes_of(git)?)?.trim_end().to_owned())
}

pub fn bytes_of(git: &mut Command) -> Result<Vec<u8>> {
    let output = git.output().map_err(cannot_run)?;
    ensure!(output.status.success(), "git: {}", complaint(&String::from_utf8_lossy(&output.stderr)));
    Ok(output.stdout)
}

pub(crate) fn cannot_run(error: io::Error) -> anyhow::Error {
    match error.kind() {
        io::ErrorKind::NotFound => anyhow!("this needs git, which is not installed or not on PATH"),
        kind => anyhow!("this needs git, which cannot be run ({kind})"),
    }
}

/// What git said up to its first fatal error, on one line. General advice follows that.
pub(crate) fn complaint(errors: &str) -> String {
    let mut said = Vec::new();
    for line in errors.lines().map(str::trim).filter(|line| !line.is_empty()) {
        let fatal = line.strip_prefix("fatal: ");
        said.push(fatal.unwrap_or(line));
        if fatal.is_some() {
            break;
        }
    }
    said.join("; ")
}

/// Whether `text` is a whole SHA-1 or SHA-256 id, as git prints one.
pub(crate) fn is_full_id(text: &str) -> bool {
    [40, 64].contains(&text.len()) && text.bytes().all(|byte| matches!(byte, b'0'..=b'9' | b'a'..=b'f'))
}
