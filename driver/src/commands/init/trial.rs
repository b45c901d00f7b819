//! One build of the project against one revision. It is a child process, because frozen terms are freed only at exit.

use std::collections::BTreeMap;
use std::fmt;
use std::io::Write;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, bail};
use serde_json::Value;

/// How far a build got.
#[derive(Clone)]
pub struct Reach {
    success: bool,
    /// Of the project's own modules.
    passed: usize,
    modules: usize,
    /// The lines before the first error, in those of them that failed.
    lines: u64,
    errors: usize,
    first_error: String,
}

impl Reach {
    /// `settings` is the text to take for `elab.toml`. The caches are those of any build, so no trial is wasted.
    pub fn of_build(folder: &Path, settings: &str) -> Result<Reach> {
        let mut file = tempfile::NamedTempFile::new()?;
        file.write_all(settings.as_bytes())?;
        let mut command = Command::new(std::env::current_exe()?);
        command.args(["build", "--message-format=json", "--offline", "--trial-settings"]).arg(file.path());
        let output = command.current_dir(folder).output().context("cannot run elab")?;
        if output.status.code() == Some(2) {
            bail!("{}", String::from_utf8_lossy(&output.stderr).trim().trim_start_matches("error: "));
        }
        let messages = String::from_utf8_lossy(&output.stdout);
        Ok(Reach::read(
            output.status.success(),
            &messages.lines().flat_map(serde_json::from_str).collect::<Vec<_>>(),
        ))
    }

    fn read(success: bool, messages: &[Value]) -> Reach {
        let file = |message: &Value| message["file"].as_str().unwrap_or_default().to_owned();
        let is_own = |message: &&Value| {
            let file = file(message);
            Path::new(&file).is_relative() && !file.starts_with("<library>/")
        };
        let modules = || messages.iter().filter(|it| it["reason"] == "module").filter(is_own);
        let errors = || messages.iter().filter(|it| it["severity"] == "error");
        let first_lines: BTreeMap<String, u64> =
            errors().filter(is_own).rev().map(|it| (file(it), it["line"].as_u64().unwrap_or(0))).collect();
        let describe = |error: &Value| {
            let (file, message) = (file(error), error["message"].as_str().and_then(|it| it.lines().next()));
            let place = file.split_once("/files/").map_or(&*file, |(_, within)| within);
            format!("{place}:{}: {}", error["line"], message.unwrap_or_default())
        };
        Reach {
            success,
            passed: modules().filter(|it| it["status"] == "built" || it["status"] == "cached").count(),
            modules: modules().count(),
            lines: first_lines.values().sum(),
            errors: errors().count(),
            first_error: errors().next().map_or("the build broke off".to_owned(), describe),
        }
    }

    pub fn builds(&self) -> bool {
        self.success
    }

    /// The greater, the further.
    pub fn rank(&self) -> impl Ord + Copy + use<> {
        (self.success, self.passed, self.lines, std::cmp::Reverse(self.errors))
    }
}

impl fmt::Display for Reach {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} of {} modules build", self.passed, self.modules)?;
        if self.success { Ok(()) } else { write!(f, "; {}", self.first_error) }
    }
}
