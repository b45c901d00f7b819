//! One build: every module is taken from the cache, or parsed and then elaborated by declaration.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::Instant;

use anyhow::Result;
use crossbeam::channel::{Sender, unbounded};
use elab_build_cache::{Damaged, Digest, Store};
use elab_commands::{Interface, Job, ModuleInput, process_module};
use elab_core::{Diagnostic, Moment, Severity, Task, timed};
use rustc_hash::FxHashMap;

use crate::artifact::{self, Summary};
use crate::cli::BuildOptions;
use crate::graph::{ImportGraph, ModuleId};
use crate::project::Project;
use crate::report::{Event, ModuleReport, Reporter, Status};
use crate::scheduler::{Scheduler, TaskId};
use crate::timings::{self, ModuleTimings};

/// What a build leaves for the commands that go on from it.
pub struct Built {
    pub succeeded: bool,
    pub project: Project,
    pub graph: ImportGraph,
    /// By module. Those of cached modules are there only if they were asked for or imported.
    pub interfaces: Vec<Option<Arc<Interface>>>,
}

pub struct Build<'b> {
    call: &'b BuildOptions,
    project: &'b Project,
    graph: &'b ImportGraph,
    cache: Option<(Store, Vec<Digest>)>,
    modules: Vec<ModuleState>,
    /// The scheduler's task for each job, by the job's address. The job is kept so that its address stays its own.
    jobs: Mutex<FxHashMap<usize, (TaskId, Arc<dyn Task>)>>,
    events: Sender<Event>,
    has_failed: AtomicBool,
}

/// A module has two tasks of its own. `start` makes its interface known, and `finish` gives its verdict.
#[derive(Default)]
struct ModuleState {
    urgency: u64,
    hit: Option<Summary>,
    needs_interface: bool,
    finish: OnceLock<TaskId>,
    interface: OnceLock<Arc<Interface>>,
    parsed: Mutex<Option<elab_commands::Module>>,
    status: OnceLock<Status>,
    timings: Mutex<ModuleTimings>,
}

impl<'b> Build<'b> {
    pub fn run(call: &BuildOptions, needs_all_interfaces: bool) -> Result<Built> {
        let mut reporter = Reporter::start(call);
        let project = Project::open(call)?;
        let graph = ImportGraph::load(&project, project.targets(&call.targets)?)?;
        let folder = call.cache_dir.clone().unwrap_or_else(|| project.folder.join(".elab"));
        let cache = if call.no_cache {
            None
        } else {
            Some((Store::new(folder), artifact::keys(&graph, &project.options)?))
        };
        let (events, inbox) = unbounded();
        let (jobs, has_failed) = Default::default();
        let mut build = Build {
            call,
            project: &project,
            graph: &graph,
            cache,
            modules: Vec::new(),
            jobs,
            events,
            has_failed,
        };
        build.plan(needs_all_interfaces);
        let interfaces = std::thread::scope(|threads| {
            threads.spawn(|| reporter.follow(&graph, inbox));
            build.execute()
        })?;
        Ok(Built { succeeded: reporter.finish(), project, graph, interfaces })
    }

    /// Looks each module up. An interface is decoded only if a module that imports it needs its own.
    fn plan(&mut self, needs_all_interfaces: bool) {
        let urgencies = self.graph.chain_lengths().into_iter().enumerate();
        self.modules = urgencies
            .map(|(id, urgency)| ModuleState { urgency, hit: self.look_up(id), ..ModuleState::default() })
            .collect();
        for (id, module) in self.graph.modules.iter().enumerate().rev() {
            self.modules[id].needs_interface |= needs_all_interfaces || self.modules[id].hit.is_none();
            if self.modules[id].needs_interface {
                module.imports.iter().for_each(|&import| self.modules[import].needs_interface = true);
            }
        }
    }

    fn look_up(&self, id: ModuleId) -> Option<Summary> {
        let (store, keys) = self.cache.as_ref().filter(|_| self.graph.modules[id].faults.is_empty())?;
        Summary::find(store, keys[id]).unwrap_or_else(|Damaged| self.report_damage(id))
    }

    fn execute(self) -> Result<Vec<Option<Arc<Interface>>>> {
        let (build, scheduler, began) = (&self, Scheduler::default(), Instant::now());
        let mut tasks: Vec<(TaskId, TaskId)> = Vec::new();
        for (id, module) in self.graph.modules.iter().enumerate() {
            let (starts, finishes): (Vec<_>, Vec<_>) =
                module.imports.iter().map(|&import| tasks[import]).unzip();
            let start = scheduler
                .add(starts, self.modules[id].urgency, move |scheduler| build.start_timed(id, scheduler));
            let finish =
                scheduler.add(finishes.into_iter().chain([start]), u64::MAX, move |_| build.finish(id));
            tasks.push((start, *self.modules[id].finish.get_or_init(|| finish)));
        }
        scheduler.run(self.call.jobs.or(std::thread::available_parallelism().ok()).map_or(1, usize::from))?;
        drop(scheduler);
        if let Some(folder) = &self.call.timings {
            let folder = folder
                .as_ref()
                .or(self.call.cache_dir.as_ref())
                .cloned()
                .unwrap_or(self.project.folder.join(".elab"));
            let modules = self.graph.modules.iter().enumerate();
            let all: Vec<_> = modules
                .map(|(id, module)| (module.label.as_str(), std::mem::take(&mut *self.timings(id))))
                .collect();
            timings::write(&folder, began.elapsed(), &all)?;
        }
        Ok(self.modules.iter().map(|module| module.interface.get().cloned()).collect())
    }

    fn start_timed<'s>(&'s self, id: ModuleId, scheduler: &Scheduler<'s>) {
        let ends = self.graph.modules[id].imports.iter().filter_map(|&import| self.timings(import).thread);
        let imports_known = ends.fold(Moment::default(), |latest, timing| latest.later(timing.end));
        let ((), timing) = timed(imports_known, || self.start(id, scheduler));
        self.timings(id).thread = Some(timing);
    }

    fn timings(&self, id: ModuleId) -> MutexGuard<'_, ModuleTimings> {
        self.modules[id].timings.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// It may run before the imports have their verdicts, and so in vain.
    fn start<'s>(&'s self, id: ModuleId, scheduler: &Scheduler<'s>) {
        let (module, state) = (&self.graph.modules[id], &self.modules[id]);
        let imports: Option<Vec<_>> =
            module.imports.iter().map(|&import| self.modules[import].interface.get().cloned()).collect();
        let Some(imports) =
            imports.filter(|_| state.needs_interface && module.faults.is_empty() && !self.is_pointless(id))
        else {
            return;
        };
        let cached = state.hit.as_ref().zip(self.cache.as_ref()).and_then(|(summary, (store, _))| {
            summary.load_interface(store, imports.clone()).map_or_else(|Damaged| self.report_damage(id), Some)
        });
        let interface = cached.unwrap_or_else(|| {
            self.send(Event::Started(id));
            let input = ModuleInput {
                path: module.file.stem().to_owned(),
                text: module.text.clone(),
                mode: module.file.mode(),
                options: self.project.options.clone(),
                term_bounds: self.call.term_bounds.into(),
                imports,
            };
            let parsed = process_module(input, &|job| self.schedule(id, job, scheduler));
            state.parsed.lock().unwrap_or_else(PoisonError::into_inner).insert(parsed).interface()
        });
        state.interface.get_or_init(|| interface);
    }

    fn schedule<'s>(&'s self, id: ModuleId, job: Job, scheduler: &Scheduler<'s>) {
        let address = |task: &Arc<dyn Task>| Arc::as_ptr(task).addr();
        let mut jobs = self.jobs.lock().unwrap_or_else(PoisonError::into_inner);
        let needs: Vec<TaskId> =
            job.needs.iter().filter_map(|need| Some(jobs.get(&address(need))?.0)).collect();
        let task = job.task.clone();
        let scheduled = scheduler.add(needs, self.modules[id].urgency, move |_| {
            if !self.is_pointless(id) {
                task.run();
            }
        });
        jobs.insert(address(&job.task), (scheduled, job.task));
        self.modules[id].finish.get().into_iter().for_each(|&finish| scheduler.require(finish, scheduled));
    }

    fn finish(&self, id: ModuleId) {
        let (module, state) = (&self.graph.modules[id], &self.modules[id]);
        let parsed = state.parsed.lock().unwrap_or_else(PoisonError::into_inner).take();
        let report = match (parsed, &state.hit) {
            _ if !module.faults.is_empty() => {
                ModuleReport { diagnostics: module.faults.clone(), ..ModuleReport::new(Status::Failed) }
            }
            _ if self.is_pointless(id) => ModuleReport::new(Status::Skipped),
            (Some(parsed), _) => {
                let parsed_at = self.timings(id).thread.map(|timing| timing.end).unwrap_or_default();
                let (report, timing) = timed(parsed_at, || self.conclude(id, &parsed));
                let mut timings = self.timings(id);
                (timings.conclusion, timings.jobs) = (Some(timing), parsed.timings());
                report
            }
            (None, Some(hit)) => ModuleReport {
                diagnostics: hit.diagnostics.clone(),
                uses_sorry: hit.uses_sorry,
                reused: hit.declarations,
                ..ModuleReport::new(Status::Cached)
            },
            (None, None) => ModuleReport::new(Status::Skipped),
        };
        self.has_failed.fetch_or(report.status == Status::Failed, Ordering::Relaxed);
        state.status.get_or_init(|| report.status);
        self.send(Event::Finished(id, report));
    }

    /// Only a module that succeeded, on imports that did, is stored.
    fn conclude(&self, id: ModuleId, parsed: &elab_commands::Module) -> ModuleReport {
        let outcome = parsed.finish();
        let has_errors =
            outcome.diagnostics.iter().any(|diagnostic: &Diagnostic| diagnostic.severity == Severity::Error);
        let status = if has_errors || self.has_failed_import(id) { Status::Failed } else { Status::Built };
        if let (Some((store, keys)), Status::Built) = (&self.cache, status)
            && let Err(error) = Summary::save(store, keys[id], &parsed.interface(), &outcome)
        {
            self.send(Event::Notice(format!("cannot write to the cache: {}", error.kind())));
        }
        ModuleReport {
            diagnostics: outcome.diagnostics,
            uses_sorry: outcome.uses_sorry,
            elaborated: outcome.elaborated,
            ..ModuleReport::new(status)
        }
    }

    /// Whether the module is going to be reported as skipped.
    fn is_pointless(&self, id: ModuleId) -> bool {
        (self.call.fail_fast && self.has_failed.load(Ordering::Relaxed))
            || (!self.call.keep_going && self.has_failed_import(id))
    }

    fn has_failed_import(&self, id: ModuleId) -> bool {
        let has_failed = |&import: &ModuleId| {
            matches!(self.modules[import].status.get(), Some(Status::Failed | Status::Skipped))
        };
        self.graph.modules[id].imports.iter().any(has_failed)
    }

    fn report_damage<T>(&self, id: ModuleId) -> Option<T> {
        self.send(Event::Notice(format!(
            "the cache entry for {} is damaged, and is rebuilt",
            self.graph.modules[id].label
        )));
        None
    }

    fn send(&self, event: Event) {
        // The reporter listens until the last sender is gone.
        self.events.send(event).ok();
    }
}
