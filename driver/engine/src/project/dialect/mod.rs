//! Which day's Lean the sources are written in. The root that holds `init` decides for all that imports it.

mod signs;

use std::path::Path;

use anyhow::{Result, anyhow, ensure};
use elab_core::{Day, Dialect};
use elab_kernel::Mode;
use toml::value::Datetime;

use self::signs::{Moment, Range};
use super::encoding::decode;
use super::file::{extension, mode_of};
use super::sources::Sources;
use crate::git::git;

/// A larger file is not searched for signs.
const MOST_BYTES: u64 = 1 << 24;

/// The day whose Lean reads the modules of one mode.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Dating {
    pub day: Day,
    /// That of the day's end, unless the text shows that one of the day's changes was still to come.
    pub dialect: Dialect,
    /// Whether neither `--lean` nor an `elab.toml` gave it.
    pub is_guessed: bool,
}

impl Dating {
    pub(super) fn stated(day: Day) -> Dating {
        Dating { day, dialect: Dialect::on(day), is_guessed: false }
    }

    /// Judges by the root's prelude, then by its commit, and then by the rest of its text.
    /// `committed` is for a copy, which has no repository to ask.
    pub(super) fn find(sources: &Sources, root: &Path, mode: Mode, committed: Option<Day>) -> Dating {
        let read = |folder: &Path| texts_under(sources, folder, mode);
        let mut prelude = read(&root.join("init"));
        prelude.extend(text_of(sources, &root.join("init").with_extension(extension(mode))));
        let shown = Range::of_prelude(&prelude, mode);
        let mut range = shown.unwrap_or(Range::ALL);
        let committed = range
            .is_ambiguous()
            .then(|| committed.or_else(|| last_change(sources, root)))
            .flatten()
            .map(Moment::end_of);
        // A commit may come just before a change of its own day. Then its text still has the old form.
        if shown.is_some()
            && committed.is_none_or(|it| it.day <= Dialect::LAST.first_day() || !range.contains(it))
        {
            range = range.with_text(mode, || read(root));
        }
        let Moment { day, dialect } =
            committed.filter(|&it| range.contains(it)).unwrap_or_else(|| range.best_guess());
        Dating { day, dialect, is_guessed: true }
    }
}

/// The day of the last commit that changed `root`, if git tracks it.
fn last_change(sources: &Sources, root: &Path) -> Option<Day> {
    let marks = || root.ancestors().map(|folder| folder.join(".git"));
    marks().find(|mark| sources.is_folder(mark) || sources.is_file(mark))?;
    commit_day(root, &["HEAD", "--", "."])
}

/// The day of the first commit that `git rev-list` finds with these arguments, unless it has no dialect.
pub fn commit_day(folder: &Path, arguments: &[&str]) -> Option<Day> {
    let printed = git(folder, &[&["rev-list", "-1", "--format=%cs"], arguments].concat()).ok()?;
    parse_day(printed.lines().last()?).ok()
}

fn texts_under(sources: &Sources, folder: &Path, mode: Mode) -> Vec<String> {
    let files = sources.files_under(folder, usize::MAX).unwrap_or_default();
    files
        .iter()
        .filter(|file| mode_of(file) == Some(mode))
        .filter_map(|file| text_of(sources, file))
        .collect()
}

/// What cannot be read shows nothing. The build reports it, if it needs the file.
fn text_of(sources: &Sources, file: &Path) -> Option<String> {
    sources.size(file).ok().filter(|&size| size <= MOST_BYTES)?;
    Some(decode(&sources.read(file).ok()?).0)
}

/// Reads the value of `--lean` or of `lean` in `elab.toml`.
pub fn parse_day(text: &str) -> Result<Day> {
    let date = text.parse::<Datetime>().ok().filter(|it| it.time.is_none()).and_then(|it| it.date);
    let date = date.ok_or_else(|| anyhow!("'{text}' is not a day, such as 2015-12-15"))?;
    let (day, first) =
        (Day { year: date.year, month: date.month, day: date.day }, Dialect::FIRST.first_day());
    ensure!(first <= day, "elab knows the Lean of {first} and later, and not that of {day}");
    Ok(day)
}
