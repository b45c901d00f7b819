//! `--watch`.

use std::fs;
use std::io::{BufRead, BufReader};
use std::process::Stdio;
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use crate::support::scratch::{HIGH, LOW, PRELUDE, Scratch, Stopped, project};

struct Watcher {
    verdicts: Receiver<bool>,
    _process: Stopped,
}

impl Watcher {
    fn start(scratch: &Scratch, folder: &str) -> Watcher {
        let mut command = scratch.command(&["build", "--watch", "--message-format", "json", "-C", folder]);
        let mut process = Stopped(command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap());
        let (lines, (sender, verdicts)) =
            (BufReader::new(process.0.stdout.take().unwrap()).lines(), channel());
        let ends = lines.map_while(Result::ok).filter(|line| line.contains("finished"));
        std::thread::spawn(move || ends.map(|line| line.contains("true")).try_for_each(|it| sender.send(it)));
        Watcher { verdicts, _process: process }
    }

    fn next(&self) -> bool {
        self.verdicts.recv_timeout(Duration::from_secs(120)).unwrap()
    }
}

fn save(scratch: &Scratch, path: &str, text: &str) {
    scratch.write("draft", text);
    fs::rename(scratch.path("draft"), scratch.path(path)).unwrap();
}

#[test]
fn it_builds_again_after_each_change() {
    let project = project();
    let watcher = Watcher::start(&project, ".");
    assert!(watcher.next());
    save(&project, "low.lean", &format!("import extra\n{LOW}"));
    assert!(!watcher.next());
    save(&project, "extra.lean", "");
    assert!(watcher.next());
}

#[cfg(unix)]
#[test]
fn it_sees_an_edit_to_a_links_target() {
    let scratch = Scratch::with(&[("p/init.lean", PRELUDE), ("p/high.lean", HIGH), ("away/real.lean", LOW)]);
    std::os::unix::fs::symlink("../away/real.lean", scratch.path("p/low.lean")).unwrap();
    let watcher = Watcher::start(&scratch, "p");
    assert!(watcher.next());
    for (text, verdict) in [("", false), (LOW, true)] {
        save(&scratch, "away/real.lean", text);
        assert_eq!(watcher.next(), verdict);
    }
}

#[test]
fn it_sees_a_root_that_was_deleted_and_made_again() {
    let scratch = Scratch::with(&[
        ("p/elab.toml", "path = ['../lib']"),
        ("p/init.lean", PRELUDE),
        ("p/high.lean", HIGH),
        ("lib/low.lean", LOW),
    ]);
    let watcher = Watcher::start(&scratch, "p");
    assert!(watcher.next());
    fs::remove_dir_all(scratch.path("lib")).unwrap();
    scratch.write("lib/low.lean", "");
    assert!(!watcher.next());
    save(&scratch, "lib/low.lean", LOW);
    // The steps of making the folder may have caused several runs.
    while !watcher.next() {}
}
