//! A project in a temporary folder, and what a run of `elab` in it printed.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Child, Command};

use serde_json::Value;
use tempfile::TempDir;

/// A prelude that is small enough for a test to build it several times.
pub const PRELUDE: &str = "prelude
inductive eq {A : Type} (a : A) : A → Type.{0} := refl : eq a a
inductive nat : Type.{1} := zero : nat | succ : nat → nat
";

pub const LOW: &str =
    "definition one := nat.succ nat.zero\ntheorem same : eq one (nat.succ nat.zero) :=\n  eq.refl one\n";
pub const HIGH: &str = "import low\ntheorem again : eq one (nat.succ nat.zero) := same\n";

pub struct Scratch(TempDir);

/// A process that ends with the test, however that ends.
pub struct Stopped(pub Child);

impl Drop for Stopped {
    fn drop(&mut self) {
        self.0.kill().and_then(|()| self.0.wait()).ok();
    }
}

pub struct Run {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

/// Three modules in a chain.
pub fn project() -> Scratch {
    Scratch::with(&[("init.lean", PRELUDE), ("low.lean", LOW), ("high.lean", HIGH)])
}

pub fn repository() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..")
}

impl Scratch {
    pub fn with(files: &[(&str, &str)]) -> Scratch {
        let scratch = Scratch(TempDir::new().unwrap());
        files.iter().for_each(|(path, text)| scratch.write(path, text));
        scratch
    }

    /// A copy of the files in a folder of the repository.
    pub fn copy_of(folder: &str) -> Scratch {
        let scratch = Scratch::with(&[]);
        for entry in fs::read_dir(repository().join(folder)).unwrap().map(Result::unwrap) {
            scratch.write(entry.file_name().to_str().unwrap(), fs::read(entry.path()).unwrap());
        }
        scratch
    }

    pub fn path(&self, path: &str) -> PathBuf {
        self.0.path().join(path)
    }

    pub fn write(&self, path: &str, content: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(path).parent().unwrap()).unwrap();
        fs::write(self.path(path), content).unwrap();
    }

    pub fn read(&self, path: &str) -> String {
        fs::read_to_string(self.path(path)).unwrap()
    }

    /// Every file under `folder` with its content, by path.
    pub fn files(&self, folder: &str) -> Vec<(PathBuf, Vec<u8>)> {
        let entries =
            walkdir::WalkDir::new(self.path(folder)).sort_by_file_name().into_iter().map(Result::unwrap);
        let read =
            |path: &Path| (path.strip_prefix(self.path(folder)).unwrap().to_owned(), fs::read(path).unwrap());
        entries.filter(|entry| entry.file_type().is_file()).map(|entry| read(entry.path())).collect()
    }

    pub fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_elab"));
        command.args(arguments).current_dir(self.0.path());
        for variable in ["ELAB_CACHE_DIR", "LEAN_PATH", "HLEAN_PATH", "ELAB_REMOTE", "ELAB_REMOTE_TOKEN"] {
            command.env_remove(variable);
        }
        // It is hidden, so that it is no part of a project at the top.
        command.env("ELAB_HOME", self.path(".home"));
        // Requests to a test's own server must not go through a proxy.
        command.env("NO_PROXY", "127.0.0.1").env("no_proxy", "127.0.0.1");
        command
    }

    pub fn run(&self, arguments: &[&str]) -> Run {
        Run::of(&mut self.command(arguments))
    }

    /// `elab build` with JSON messages.
    pub fn build(&self, arguments: &[&str]) -> Run {
        self.run(&[&["build", "--message-format", "json"], arguments].concat())
    }
}

impl Run {
    pub fn of(command: &mut Command) -> Run {
        let output = command.output().unwrap();
        let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        let status = output.status.code().unwrap_or_else(|| panic!("{}\n{stdout}{stderr}", output.status));
        Run { status, stdout, stderr }
    }

    /// It must have ended with `status`, and have said `part` on standard error.
    #[track_caller]
    pub fn expect(self, status: i32, part: &str) -> Run {
        assert!(
            self.status == status && self.stderr.contains(part),
            "{}\n{}{}",
            self.status,
            self.stdout,
            self.stderr
        );
        self
    }

    pub fn lines(&self, reason: &str) -> Vec<Value> {
        let all = self.stdout.lines().map(|line| serde_json::from_str::<Value>(line).unwrap());
        all.filter(|line| line["reason"] == reason).collect()
    }

    /// Each module as `file status`.
    pub fn modules(&self) -> Vec<String> {
        self.lines("module")
            .iter()
            .map(|line| format!("{} {}", text(&line["file"]), text(&line["status"])))
            .collect()
    }

    /// How many declarations went through the elaborator.
    pub fn elaborated(&self) -> u64 {
        self.lines("module").iter().map(|line| line["elaborated"].as_u64().unwrap()).sum()
    }

    pub fn warnings(&self) -> Vec<&str> {
        self.stderr.lines().filter_map(|line| line.strip_prefix("warning: ")).collect()
    }

    /// Each diagnostic as `file:line:column: severity: message`.
    pub fn diagnostics(&self) -> Vec<String> {
        let show = |it: &Value| {
            format!(
                "{}:{}:{}: {}: {}",
                text(&it["file"]),
                it["line"],
                it["column"],
                text(&it["severity"]),
                text(&it["message"])
            )
        };
        self.lines("diagnostic").iter().map(show).collect()
    }
}

fn text(value: &Value) -> &str {
    value.as_str().unwrap()
}
