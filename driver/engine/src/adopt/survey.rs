//! What a project's own files and history tell of the library that it was written against.

use anyhow::{Context, Result};
use elab_core::{Day, limits};
use elab_kernel::Mode;

use super::vocabulary::Vocabulary;
use crate::dependencies::home::read_day;
use crate::git::git;
use crate::project::roots::Project;

pub struct Survey {
    /// The kinds of file that it has.
    pub modes: Vec<Mode>,
    /// `None` if git does not know.
    pub last_change: Option<Change>,
    pub(super) vocabulary: Vocabulary,
}

/// The last commit that changes a Lean file.
#[derive(Clone, Copy)]
pub struct Change {
    pub day: Day,
    pub(super) seconds: i64,
    /// Whether it is where a shallow clone ends, so that the real change may be older.
    pub is_cut_off: bool,
}

impl Survey {
    pub fn of(project: &Project) -> Result<Survey> {
        let ((files, _), mut vocabulary) = (project.targets()?, Vocabulary::default());
        for file in &files {
            let read = file.read(&project.sources, project.options.number(limits::FILE_MEGABYTES));
            vocabulary.add(file, &read.with_context(|| format!("cannot read {}", project.display(file)))?.0);
        }
        let modes =
            [Mode::Standard, Mode::Hott].into_iter().filter(|&mode| files.iter().any(|it| it.mode() == mode));
        Ok(Survey { modes: modes.collect(), last_change: last_change(project), vocabulary })
    }
}

fn last_change(project: &Project) -> Option<Change> {
    let call = [
        "log",
        "-1",
        "--no-show-signature",
        "--format=%ct %cs %P",
        "--",
        ":(icase)*.lean",
        ":(icase)*.hlean",
    ];
    let line = git(&project.folder, &call).ok()?;
    let mut fields = line.split(' ');
    let (seconds, day) = (fields.next()?.parse().ok()?, read_day(fields.next()?)?);
    let is_shallow =
        || git(&project.folder, &["rev-parse", "--is-shallow-repository"]).is_ok_and(|it| it == "true");
    Some(Change { day, seconds, is_cut_off: fields.next().is_none() && is_shallow() })
}
