//! Noticing that a document's surroundings have changed, by looking at the files that its plan was made from.
//!
//! These are a few hundred at most. The system's file events would need whole folders watched, and the folder of a
//! loose file may be anyone's home.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, SystemTime};

use elab_commands::Import;

use super::plan::Plan;
use crate::project::graph::ModuleId;
use crate::project::sources::Sources;

const PROJECT_FILES: [&str; 3] = ["elab.toml", "elab.lock", ".project"];
/// File times are coarser than the clock.
const TIME_GRAIN: Duration = Duration::from_millis(50);

/// A file without a stamp counts as changed.
pub struct Watch(Vec<(PathBuf, Option<Stamp>)>);

#[derive(PartialEq)]
enum Stamp {
    Open(Arc<str>),
    OnDisk(SystemTime, u64),
    Missing,
}

impl Watch {
    /// For the module `own` at `file`. A file that has been written since `planned_at` may have been read before that.
    pub fn new(plan: &Plan, own: ModuleId, file: &Path, planned_at: SystemTime) -> Watch {
        let (project, modules) = (&plan.project, &plan.graph.modules);
        let mut files: BTreeSet<PathBuf> =
            modules.iter().filter_map(|module| module.file.location()).collect();
        let folders =
            file.ancestors().skip(1).chain(project.dependencies.iter().map(|it| it.folder.as_path()));
        files.extend(folders.flat_map(|folder| PROJECT_FILES.map(|name| folder.join(name))));
        // A new file may mend an import, or take the place of the one that was found.
        for (_, module) in modules.iter_enumerated().filter(|(id, it)| *id == own || !it.faults.is_empty()) {
            for import in module.written_imports.iter().chain([&Import::prelude()]) {
                files.extend(project.candidates(&module.file, import));
            }
        }
        files.remove(file);
        let recently = planned_at - TIME_GRAIN..SystemTime::now() + TIME_GRAIN;
        let is_settled = |stamp: &Stamp| !matches!(stamp, Stamp::OnDisk(time, _) if recently.contains(time));
        let stamped = |file: PathBuf| {
            let stamp = Some(Stamp::of(&project.sources, &file)).filter(is_settled);
            (file, stamp)
        };
        Watch(files.into_iter().map(stamped).collect())
    }

    pub fn sees_change(&self, sources: &Sources) -> bool {
        self.0.iter().any(|(file, stamp)| *stamp != Some(Stamp::of(sources, file)))
    }
}

impl Stamp {
    fn of(sources: &Sources, file: &Path) -> Stamp {
        let on_disk = || {
            let metadata = file.metadata().ok()?;
            Some(Stamp::OnDisk(metadata.modified().ok()?, metadata.len()))
        };
        sources.overlaid(file).cloned().map(Stamp::Open).or_else(on_disk).unwrap_or(Stamp::Missing)
    }
}
