//! The revisions of Lean 2's libraries, and which of them suits a project.

use std::cmp::Reverse;

use anyhow::{Context, Result};
use elab_core::Day;
use rustc_hash::{FxHashMap, FxHashSet};

use super::survey::{Change, Survey};
use super::vocabulary::Fit;
use crate::dependencies::declaration::Url;
use crate::dependencies::home::{Home, read_day};
use crate::dependencies::mirror::{Access, Mirror};
use crate::git::{bytes_of, output_of};

/// A change to a library and the one to a project that needs it are often committed in either order.
const SAME_SITTING_SECONDS: i64 = 24 * 3600;
/// The user's settings must not change what is printed.
const PLAIN_LOG: [&str; 6] =
    ["log", "--first-parent", "--reverse", "--no-show-signature", "--no-color", "--no-follow"];

/// The default branch's line of first parents, from where it has all the libraries that are asked for.
pub struct History {
    /// The oldest first. There is at least one.
    pub revisions: Vec<Revision>,
}

pub struct Revision {
    pub commit: String,
    pub day: Day,
    /// Whether its libraries differ from the last revision's.
    pub is_change: bool,
    /// The higher, the more of the project's imports and names it lacks, or has declared already.
    pub misfit: i64,
    committed: i64,
    written: i64,
}

impl History {
    /// Fetches the repository. `dirs` are the libraries' folders in it.
    pub fn read(
        home: &Home,
        url: &Url,
        dirs: &[&str],
        survey: &Survey,
        access: Access<'_>,
    ) -> Result<History> {
        let mut mirror = Mirror::open(home, url, access)?;
        let tip = mirror.resolve(None)?;
        let log = |format: &str, dirs: &[&str]| {
            output_of(mirror.git().args(PLAIN_LOG).args([format, &tip, "--"]).args(dirs))
        };
        let mut revisions: Vec<Revision> =
            log("--format=%H %cs %ct %at", &[])?.lines().filter_map(revision).collect();
        let mut first = 0;
        for dir in dirs {
            let changes = log("--format=%H", &[dir])?;
            let changes: FxHashSet<&str> = changes.lines().collect();
            let start = revisions.iter().position(|it| changes.contains(it.commit.as_str()));
            first =
                first.max(start.with_context(|| {
                    format!("{url} has no folder '{dir}', so it is not Lean 2's repository")
                })?);
            revisions.iter_mut().for_each(|it| it.is_change |= changes.contains(it.commit.as_str()));
        }
        let (misfits, mut misfit) = (misfits(&mirror, &tip, dirs, survey)?, 0);
        for revision in &mut revisions {
            misfit = misfits.get(&revision.commit).copied().unwrap_or(misfit);
            revision.misfit = misfit;
        }
        Ok(History { revisions: revisions.split_off(first) })
    }

    /// The revision of the day of the project's last change. If that is unknown, it is the newest of those that fit best.
    pub fn choose(&self, last_change: Option<Change>) -> usize {
        let last_by =
            |is_early: &dyn Fn(&Revision) -> bool| self.revisions.iter().rposition(is_early).unwrap_or(0);
        let misfit = |&place: &usize| self.revisions[place].misfit;
        let Some(Change { seconds, is_cut_off, .. }) = last_change else {
            return (0..self.revisions.len()).min_by_key(|it| (misfit(it), Reverse(*it))).unwrap_or(0);
        };
        // The project may rest on a branch that had been written by then, and was merged later.
        let landed = last_by(&|it| it.committed <= seconds);
        let written = last_by(&|it| it.written <= seconds + SAME_SITTING_SECONDS).max(landed);
        let earliest = if is_cut_off { 0 } else { landed };
        (earliest..=written).min_by_key(|it| (misfit(it), it.abs_diff(landed))).unwrap_or(landed)
    }
}

fn revision(line: &str) -> Option<Revision> {
    let [commit, day, committed, written] = line.split(' ').collect::<Vec<_>>()[..] else { return None };
    let (committed, written) = (committed.parse().ok()?, written.parse().ok()?);
    Some(Revision {
        commit: commit.to_owned(),
        day: read_day(day)?,
        is_change: false,
        misfit: 0,
        committed,
        written,
    })
}

/// For each commit that changes the libraries. It follows their patches, which are far shorter than their trees.
fn misfits(mirror: &Mirror<'_>, tip: &str, dirs: &[&str], survey: &Survey) -> Result<FxHashMap<String, i64>> {
    let patch = [
        "--format=commit %H",
        "-m",
        "--root",
        "--raw",
        "-U0",
        "--no-renames",
        "--no-ext-diff",
        "--no-textconv",
    ];
    let patches = bytes_of(mirror.git().args(PLAIN_LOG).args(patch).args([tip, "--"]).args(dirs))?;
    let (patches, mut fit) = (String::from_utf8_lossy(&patches), Fit::new(&survey.vocabulary));
    let (mut misfits, mut commit, mut is_source) = (FxHashMap::default(), "", false);
    for line in patches.lines() {
        match line.split_at_checked(1) {
            Some(("+", added)) if is_source => fit.change_line(added, 1),
            Some(("-", removed)) if is_source => fit.change_line(removed, -1),
            Some(("d", _)) if line.starts_with("diff ") => is_source = line.ends_with("lean"),
            // `:MODE MODE ID ID STATUS<tab>PATH`
            Some((":", summary)) => {
                let Some((head, path)) = summary.split_once('\t') else { continue };
                let inner =
                    dirs.iter().find_map(|dir| path.strip_prefix(dir)?.strip_prefix('/')).unwrap_or(path);
                fit.change_file(inner, i64::from(head.ends_with('A')) - i64::from(head.ends_with('D')));
            }
            Some(("c", _)) if line.starts_with("commit ") => {
                misfits.insert(commit.to_owned(), fit.misfit);
                commit = &line["commit ".len()..];
            }
            _ => {}
        }
    }
    misfits.insert(commit.to_owned(), fit.misfit);
    Ok(misfits)
}
