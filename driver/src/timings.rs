//! `timings.json`: where a build's time went, and the chain of tasks that had to follow one another.

use std::fs;
use std::path::Path;
use std::time::Duration;

use anyhow::{Context, Result};
use elab_core::{Moment, TaskNumber, Timing};
use elab_kernel::Name;
use rustc_hash::FxHashMap;
use serde::Serialize;

const FORMAT_VERSION: u32 = 1;

/// The tasks of one module.
#[derive(Default)]
pub struct ModuleTimings {
    /// Its sequential thread: loading its imports, parsing, and what the parser has to wait for.
    pub thread: Option<Timing>,
    /// Collecting its results and storing them.
    pub conclusion: Option<Timing>,
    pub jobs: Vec<(Name, Timing)>,
}

#[derive(Serialize)]
struct Report<'r> {
    format_version: u32,
    wall_seconds: f64,
    work_seconds: f64,
    span_seconds: f64,
    modules: Vec<Module<'r>>,
    critical_path: Vec<Step<'r>>,
}

#[derive(Serialize)]
struct Module<'r> {
    file: &'r str,
    thread_seconds: f64,
    store_seconds: f64,
    declarations: Vec<Declaration<'r>>,
}

/// A theorem has two entries: its statement, then its proof.
#[derive(Serialize)]
struct Declaration<'r> {
    name: String,
    seconds: f64,
    waited_for: Option<Owner<'r>>,
}

/// Whose task it is. Without a declaration, it is the module's own.
#[derive(Clone, Serialize)]
struct Owner<'r> {
    file: &'r str,
    declaration: Option<String>,
}

#[derive(Serialize)]
struct Step<'r> {
    #[serde(flatten)]
    owner: Owner<'r>,
    seconds: f64,
}

impl ModuleTimings {
    fn tasks(&self) -> impl Iterator<Item = (Option<Name>, Timing)> {
        let own = self.thread.into_iter().chain(self.conclusion).map(|timing| (None, timing));
        own.chain(self.jobs.iter().map(|&(name, timing)| (Some(name), timing)))
    }
}

pub fn write(folder: &Path, wall: Duration, modules: &[(&str, ModuleTimings)]) -> Result<()> {
    let tasks = || {
        modules
            .iter()
            .flat_map(|(file, timings)| timings.tasks().map(move |(name, timing)| (*file, name, timing)))
    };
    let owner_of = |(file, name, timing): (_, Option<Name>, Timing)| {
        (timing.task, Owner { file, declaration: name.map(|name| name.to_string()) })
    };
    let owners: FxHashMap<TaskNumber, Owner<'_>> = tasks().map(owner_of).collect();
    let steps = |end: Moment| {
        end.chain().filter_map(|(task, time)| {
            Some(Step { owner: owners.get(&task)?.clone(), seconds: time.as_secs_f64() })
        })
    };
    let declaration = |&(name, timing): &(Name, Timing)| Declaration {
        name: name.to_string(),
        seconds: timing.work.as_secs_f64(),
        waited_for: steps(timing.end).nth(1).map(|step| step.owner),
    };
    let seconds = |timing: Option<Timing>| timing.map_or(0.0, |timing| timing.work.as_secs_f64());
    let end = tasks().fold(Moment::default(), |end, (.., timing)| end.later(timing.end));
    let mut report = Report {
        format_version: FORMAT_VERSION,
        wall_seconds: wall.as_secs_f64(),
        work_seconds: tasks().map(|(.., timing)| timing.work.as_secs_f64()).sum(),
        span_seconds: end.time.as_secs_f64(),
        modules: Vec::new(),
        critical_path: steps(end).collect(),
    };
    report.critical_path.reverse();
    for (file, timings) in modules {
        let declarations = timings.jobs.iter().map(declaration).collect();
        report.modules.push(Module {
            file,
            thread_seconds: seconds(timings.thread),
            store_seconds: seconds(timings.conclusion),
            declarations,
        });
    }
    let file = folder.join("timings.json");
    let write = || fs::create_dir_all(folder).and_then(|()| fs::write(&file, serde_json::to_vec(&report)?));
    write().with_context(|| format!("cannot write {}", file.display()))
}
