//! Git repositories in scratch folders.

use std::process::Command;

use crate::support::scratch::Scratch;

/// A folder of a [`Scratch`] that is a repository, on the branch `main`.
pub struct Repository<'s> {
    scratch: &'s Scratch,
    folder: String,
}

impl<'s> Repository<'s> {
    pub fn new(scratch: &'s Scratch, folder: &str) -> Repository<'s> {
        std::fs::create_dir_all(scratch.path(folder)).unwrap();
        let repository = Repository { scratch, folder: folder.to_owned() };
        repository.git(&["init", "--initial-branch=main", "--object-format=sha1"]);
        repository
    }

    pub fn url(&self) -> String {
        format!("file://{}", self.scratch.path(&self.folder).display())
    }

    pub fn git(&self, arguments: &[&str]) -> String {
        self.git_on(["2018-10-01"; 2], arguments)
    }

    /// Writes the files, commits all there is, and gives the commit's id.
    pub fn commit(&self, files: &[(&str, &str)]) -> String {
        self.commit_on(["2018-10-01"; 2], files)
    }

    /// `days` are when it was written and when it was committed.
    pub fn commit_on(&self, days: [&str; 2], files: &[(&str, &str)]) -> String {
        files.iter().for_each(|(path, text)| self.scratch.write(&format!("{}/{path}", self.folder), text));
        self.git(&["add", "--all"]);
        self.git_on(days, &["commit", "--allow-empty", "-m", "Change"]);
        self.git(&["rev-parse", "HEAD"])
    }

    fn git_on(&self, [written, committed]: [&str; 2], arguments: &[&str]) -> String {
        let mut command = Command::new("git");
        command.current_dir(self.scratch.path(&self.folder)).env("GIT_CONFIG_GLOBAL", "/dev/null");
        command.env("GIT_AUTHOR_DATE", format!("{written}T12:00:00Z"));
        command.env("GIT_COMMITTER_DATE", format!("{committed}T12:00:00Z"));
        let settings = ["user.name=test", "user.email=test@example.invalid", "protocol.file.allow=always"];
        let output =
            command.args(settings.iter().flat_map(|it| ["-c", it])).args(arguments).output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap().trim_end().to_owned()
    }
}
