//! What the user sees while dependencies are fetched.

use elab_engine::{Access, Moved, Progress};
use indicatif::{ProgressBar, ProgressStyle};

use super::terminal::{harmless, tell};

/// Runs `work` with a way to reach repositories, and shows its progress. Git's counts appear only on a terminal.
pub fn with_progress<T>(is_offline: bool, work: impl FnOnce(Access<'_>) -> T) -> T {
    let style = ProgressStyle::with_template("{wide_msg}").unwrap_or(ProgressStyle::default_spinner());
    let bar = ProgressBar::new_spinner().with_style(style);
    let say = |line: String| bar.suspend(|| tell(harmless(&line)));
    let progress = |progress: Progress<'_>| match progress {
        Progress::Waiting(url) => say(format!("Waiting for another elab to finish with {url}")),
        Progress::Fetching(url) => say(format!("Fetching {url}")),
        Progress::Transfer(line) => bar.set_message(harmless(line)),
    };
    let outcome = work(Access { is_offline, progress: &progress });
    bar.finish_and_clear();
    outcome
}

pub fn show_move(Moved { name, from, to }: &Moved) {
    let target = format!("{:.10}, of {}", to.commit, to.day);
    tell(match from {
        Some(from) => format!("Moved {name} from {from:.10} to {target}"),
        None => format!("Pinned {name} to {target}"),
    });
}
