//! The modules around the open ones: where they declare what, and what they mention.
//!
//! The cache holds no positions. A module that is asked about is parsed again on its built imports, which takes a few
//! milliseconds since its jobs do not run, and costs a build nothing.

use std::collections::BTreeSet;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use elab_build_cache::{Digest, Recollection};
use elab_commands::ModuleInput;
use elab_kernel::{Cancellation, Name};
use parking_lot::Mutex;
use rustc_hash::FxHashMap;

use super::comment::comment_above;
use super::plan::{Plan, is_kept_by_elab};
use super::reading::Reading;
use super::surroundings::Surroundings;
use super::workbench::Workbench;
use crate::cache::memory::DraftMemory;
use crate::project::graph::ModuleId;
use crate::project::sources::Sources;
use crate::project::spec::marked_root;

/// Answers the questions that reach beyond one file.
pub struct Catalogue {
    workbench: Arc<Workbench>,
    /// By the key of the module's text and of all below it.
    readings: Mutex<FxHashMap<Digest, Arc<Reading>>>,
}

/// A range of a file that an editor can open.
#[derive(Clone)]
pub struct Place {
    pub file: PathBuf,
    pub text: Arc<str>,
    pub range: Range<usize>,
}

/// What the editor has open. The paths are spelt as `sources` wants them.
#[derive(Clone)]
pub struct Workspace {
    pub sources: Sources,
    pub folders: Vec<PathBuf>,
    pub files: Vec<PathBuf>,
}

/// Where a constant is declared.
pub(super) struct Origin {
    pub module: ModuleId,
    pub text: Arc<str>,
    pub range: Range<usize>,
    pub comment: Option<String>,
}

impl Catalogue {
    pub fn new(workbench: Arc<Workbench>) -> Catalogue {
        Catalogue { workbench, readings: Mutex::default() }
    }

    /// All the commands of a module whose imports are built.
    pub(super) fn read(
        &self,
        surroundings: &Arc<Surroundings>,
        module: ModuleId,
        stop: &Cancellation,
    ) -> Option<Arc<Reading>> {
        let key = surroundings.plan.keys[module].source;
        if let Some(known) = self.readings.lock().get(&key) {
            return Some(known.clone());
        }
        let memory = Arc::new(DraftMemory(Recollection::new(surroundings.journal(module))));
        let input = ModuleInput { memory: Some(memory), ..surroundings.input(module)? };
        let mut reading = Reading { surroundings: surroundings.clone(), module, input, commands: Vec::new() };
        while !reading.is_whole() {
            if stop.is_cancelled() {
                return None;
            }
            reading.commands.push(Arc::new(reading.read_next(Cancellation::default())));
        }
        Some(self.readings.lock().entry(key).or_insert(Arc::new(reading)).clone())
    }

    /// Where the constant that `reading` knows by this name is declared.
    pub(super) fn origin(&self, reading: &Reading, constant: Name, stop: &Cancellation) -> Option<Origin> {
        let in_reading = |reading: &Reading, module| {
            let ((command, site), text) = (reading.site_of(constant)?, reading.text());
            let range = site.span.range_in(text);
            let is_first =
                command.sites.iter().find(|it| it.written.is_some()).is_some_and(|it| it.name == constant);
            let above = if is_first { Some(command.range.start) } else { site.written.map(|_| range.start) };
            Some(Origin {
                module,
                text: text.clone(),
                range,
                comment: above.and_then(|it| comment_above(text, it)),
            })
        };
        in_reading(reading, reading.module).or_else(|| {
            let module = reading.surroundings.declarer(reading.module, constant)?;
            in_reading(&*self.read(&reading.surroundings, module, stop)?, module)
        })
    }

    /// Builds the modules of the workspace's projects whose text is `wanted`, and gives each file of these once.
    pub(super) fn survey(
        &self,
        workspace: &Workspace,
        wanted: impl Fn(&str) -> bool,
        stop: &Cancellation,
    ) -> Vec<(Arc<Surroundings>, ModuleId)> {
        let (mut found, mut seen) = (Vec::new(), BTreeSet::new());
        for target in self.targets(workspace) {
            if seen.contains(target) || stop.is_cancelled() {
                continue;
            }
            let Ok(plan) = Plan::new(&self.workbench.setup, workspace.sources.clone(), target) else {
                continue;
            };
            let mut is_new =
                |id: ModuleId| plan.location(&plan.graph.modules[id].file).is_some_and(|it| seen.insert(it));
            let modules: Vec<_> =
                plan.graph.ids().filter(|&id| is_new(id) && wanted(&plan.graph.modules[id].text)).collect();
            let Ok(built) = Surroundings::build(&self.workbench, Arc::new(plan), &modules, stop) else {
                continue;
            };
            found.extend(std::iter::repeat(Arc::new(built)).zip(modules));
        }
        found
    }

    /// The projects of the open files and folders, then the folders that hold no such project, and then the files.
    fn targets<'w>(&self, Workspace { sources, folders, files }: &'w Workspace) -> Vec<&'w Path> {
        let own = files.iter().chain(folders).filter(|path| !is_kept_by_elab(&self.workbench.setup, path));
        let projects: BTreeSet<&Path> = own.filter_map(|path| marked_root(sources, path)).collect();
        let is_plain =
            |folder: &&PathBuf| !projects.iter().any(|it| it.starts_with(folder) || folder.starts_with(it));
        let others = folders.iter().filter(is_plain).chain(files).map(PathBuf::as_path);
        projects.iter().copied().chain(others).collect()
    }
}

impl Place {
    pub(super) fn new(plan: &Plan, module: ModuleId, text: Arc<str>, range: Range<usize>) -> Option<Place> {
        Some(Place { file: plan.location(&plan.graph.modules[module].file)?, text, range })
    }
}
