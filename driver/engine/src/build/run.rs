//! The tasks of one build: every module is taken from the cache, or parsed and then elaborated by declaration.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, OnceLock};

use anyhow::Result;
use elab_build_cache::Summary;
use elab_certifier::{Certified, Ledger};
use elab_commands::{Interface, Job, Memory, Module, ModuleInput, process_module};
use elab_core::profile::{Activity, Phase, record};
use elab_core::{Diagnostic, Moment, Span, Task, timed};
use elab_kernel::{Cancellation, Receipt};
use parking_lot::{Mutex, MutexGuard};
use rustc_hash::FxHashMap;

use super::editing::Editing;
use crate::built::{BuiltModule, ModuleTimings};
use crate::cache::cause::cause;
use crate::cache::local::Cache;
use crate::cache::memory::JobMemory;
use crate::config::Config;
use crate::event::{Event, ModuleReport, Sink, Status};
use crate::project::graph::{ImportGraph, ModuleId, PerModule};
use crate::project::roots::Project;
use crate::scheduler::{Scheduler, TaskId};

/// What all the tasks of a build are given.
#[derive(Clone, Copy)]
pub struct Setting<'b> {
    pub config: &'b Config,
    pub project: &'b Project,
    pub graph: &'b ImportGraph,
    pub cache: Option<&'b Cache<'b>>,
    pub ledger: &'b Ledger,
    pub events: Sink<'b>,
    pub cancellation: &'b Cancellation,
    pub editing: Option<&'b Editing<'b>>,
}

pub struct Build<'b> {
    pub(super) setting: Setting<'b>,
    /// Whether every module is to be loaded, and a cached one certified from its stored receipts.
    pub(super) keeps_all: bool,
    pub(super) modules: PerModule<ModuleState>,
    /// The scheduler's task for each job, by the job's address. The job is kept so that its address stays its own.
    jobs: Mutex<FxHashMap<usize, ScheduledJob>>,
    has_failed: AtomicBool,
}

type ScheduledJob = (TaskId, Arc<dyn Task>);

/// A module has three tasks of its own. `prepare` chooses what to wait for, `start` makes its interface known,
/// and `finish` gives its verdict.
#[derive(Default)]
pub(super) struct ModuleState {
    urgency: u64,
    /// Whether something that may have to be built imports it.
    needs_interface: bool,
    /// How many of its importers have not been parsed, and one more until it has been itself.
    pub(super) readers: AtomicUsize,
    start: OnceLock<TaskId>,
    finish: OnceLock<TaskId>,
    /// Set if it starts only once its imports have ended.
    has_waited: OnceLock<()>,
    /// Set if its interface hash is unlikely to be that of its last success.
    is_in_flux: OnceLock<()>,
    pub(super) interface: OnceLock<Arc<Interface>>,
    /// Set if `interface` is left in the cache until an importer asks for it.
    pub(super) defers_interface: OnceLock<()>,
    parsed: Mutex<Option<(Module, Option<Arc<JobMemory>>)>>,
    /// Those of a module that was loaded from the cache.
    pub(super) stored_receipts: Mutex<Option<Vec<Arc<Receipt>>>>,
    pub(super) certified: OnceLock<(Certified, Vec<Span>)>,
    status: OnceLock<Status>,
    timings: Mutex<ModuleTimings>,
}

impl<'b> Build<'b> {
    pub fn run(setting: Setting<'b>) -> Result<PerModule<BuiltModule>> {
        let keeps_all = setting.config.keeps_all || setting.project.allowed_axioms.is_some();
        let (modules, jobs, has_failed) = Default::default();
        let mut build = Build { setting, keeps_all, modules, jobs, has_failed };
        build.plan();
        build.execute()
    }

    /// An artifact is read only if a module above it may have to be built.
    fn plan(&mut self) {
        let needs_interface = self.wants_every_interface();
        let state = |urgency| ModuleState { urgency, needs_interface, ..ModuleState::default() };
        self.modules = self.setting.graph.chain_lengths().into_iter().map(state).collect();
        for (id, module) in self.setting.graph.modules.iter_enumerated().rev() {
            module.imports.iter().chain([&id]).for_each(|&read| *self.modules[read].readers.get_mut() += 1);
            if self.modules[id].needs_interface || !self.is_hit(id) {
                module.imports.iter().for_each(|&import| self.modules[import].needs_interface = true);
            }
        }
    }

    pub(super) fn wants_every_interface(&self) -> bool {
        self.keeps_all || self.setting.editing.is_some()
    }

    fn is_hit(&self, id: ModuleId) -> bool {
        self.setting.cache.is_some_and(|cache| cache.current(id).is_some())
    }

    fn execute(self) -> Result<PerModule<BuiltModule>> {
        let (build, scheduler) = (&self, Scheduler::default());
        let mut tasks: PerModule<(TaskId, TaskId)> = PerModule::new();
        for ((id, module), state) in self.setting.graph.modules.iter_enumerated().zip(&self.modules) {
            let (starts, finishes): (Vec<_>, Vec<_>) =
                module.imports.iter().map(|&import| tasks[import]).unzip();
            let prepare = scheduler.add(starts, u64::MAX, move |scheduler| build.prepare(id, scheduler));
            let start =
                scheduler.add([prepare], state.urgency, move |scheduler| build.start_timed(id, scheduler));
            let finish =
                scheduler.add(finishes.into_iter().chain([start]), u64::MAX, move |_| build.finish(id));
            tasks.push((*state.start.get_or_init(|| start), *state.finish.get_or_init(|| finish)));
        }
        scheduler.run(self.setting.config.workers)?;
        drop(scheduler);
        let built = |state: ModuleState| {
            let (certified, places) = state.certified.into_inner().unzip();
            BuiltModule {
                interface: state.interface.into_inner(),
                certified,
                places: places.unwrap_or_default(),
                timings: state.timings.into_inner(),
            }
        };
        Ok(self.modules.into_iter().map(built).collect())
    }

    /// Interface hashes are known only once the imports have ended. Waiting for them pays if they may be unchanged.
    fn prepare(&self, id: ModuleId, scheduler: &Scheduler<'_>) {
        let (imports, state) = (&self.setting.graph.modules[id].imports, &self.modules[id]);
        let was_built_before = self.setting.cache.is_some_and(|cache| cache.entries[id].latest.is_some());
        let is_calm = imports.iter().all(|&import| self.modules[import].is_in_flux.get().is_none());
        if let Some(&start) = state.start.get().filter(|_| !self.is_hit(id) && was_built_before && is_calm) {
            let ends = imports.iter().filter_map(|&import| self.modules[import].finish.get());
            ends.for_each(|&end| scheduler.require(start, end));
            state.has_waited.get_or_init(|| ());
        }
    }

    fn start_timed<'s>(&'s self, id: ModuleId, scheduler: &Scheduler<'s>) {
        let ends =
            self.setting.graph.modules[id].imports.iter().filter_map(|&import| self.timings(import).thread);
        let imports_known = ends.fold(Moment::default(), |latest, timing| latest.later(timing.end));
        let ((), timing) = timed(imports_known, || record(Activity::Module, || self.start(id, scheduler)));
        self.timings(id).thread = Some(timing);
    }

    fn timings(&self, id: ModuleId) -> MutexGuard<'_, ModuleTimings> {
        self.modules[id].timings.lock()
    }

    /// It may run before the imports have their verdicts, and so in vain.
    fn start<'s>(&'s self, id: ModuleId, scheduler: &Scheduler<'s>) {
        let (module, state) = (&self.setting.graph.modules[id], &self.modules[id]);
        if !module.faults.is_empty() || self.is_pointless(id) {
            return;
        }
        let waited = self.setting.cache.filter(|_| state.has_waited.get().is_some());
        let is_hit = self.is_hit(id)
            || waited
                .is_some_and(|cache| cache.look_up_by_interfaces(id) || self.carry_over(id, cache).is_some());
        if is_hit && (!state.needs_interface || self.defer_interface(id).is_some()) {
            return;
        }
        let Some(imports) = self.import_interfaces(id) else { return };
        if !is_hit
            && !waited.is_some_and(|cache| cache.has_same_surroundings(id) || cache.has_only_grown_below(id))
        {
            state.is_in_flux.get_or_init(|| ());
        }
        let (cached, receipts) = Phase::Importing.run(|| self.load(id, &imports)).unzip();
        *state.stored_receipts.lock() = receipts;
        let is_parsed = cached.is_none();
        let interface = cached.unwrap_or_else(|| {
            self.send(Event::Started(id));
            let memory =
                self.setting.cache.map(|cache| Arc::new(JobMemory(Phase::Caching.run(|| cache.journal(id)))));
            let input = ModuleInput {
                term_bounds: self.setting.config.term_bounds,
                memory: memory.clone().map(|memory| memory as Arc<dyn Memory>),
                cancellation: self.setting.cancellation.clone(),
                ..module.input(self.setting.project, imports)
            };
            let parsed = process_module(input, &|job| self.schedule(id, job, scheduler));
            state.parsed.lock().insert((parsed, memory)).0.interface()
        });
        state.interface.get_or_init(|| interface);
        if is_parsed && !self.setting.config.keeps_all && self.setting.editing.is_none() {
            module.imports.iter().chain([&id]).for_each(|&read| self.release(read));
        }
    }

    /// Certifies a module on its new imports without parsing it, if they have gained nothing that it would notice.
    fn carry_over(&self, id: ModuleId, cache: &Cache<'_>) -> Option<()> {
        let (summary, mode) = (cache.carried_over(id)?, self.setting.graph.modules[id].file.mode());
        let receipts = cache.artifact(id, summary.artifact)?.receipts().ok()?;
        let certified = self.setting.ledger.certify(mode, &self.certified_imports(id)?, receipts).ok()?;
        self.modules[id].certified.get_or_init(|| (certified, summary.places.clone()));
        cache.save_carried(id, summary);
        Some(())
    }

    fn schedule<'s>(&'s self, id: ModuleId, job: Job, scheduler: &Scheduler<'s>) {
        let address = |task: &Arc<dyn Task>| Arc::as_ptr(task).addr();
        let mut jobs = self.jobs.lock();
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
        let (module, state) = (&self.setting.graph.modules[id], &self.modules[id]);
        let parsed = state.parsed.lock().take();
        let report = match (parsed, self.setting.cache.and_then(|cache| cache.current(id))) {
            _ if !module.faults.is_empty() => {
                ModuleReport { diagnostics: module.faults.clone(), ..ModuleReport::new(Status::Failed) }
            }
            _ if self.is_pointless(id) => ModuleReport::new(Status::Skipped),
            (Some((parsed, memory)), _) => {
                let parsed_at = self.timings(id).thread.map(|timing| timing.end).unwrap_or_default();
                let conclude = || self.conclude(id, &parsed, memory.as_deref());
                let (report, timing) = timed(parsed_at, || record(Activity::Storing, conclude));
                let mut timings = self.timings(id);
                (timings.conclusion, timings.jobs) = (Some(timing), parsed.timings());
                report
            }
            (None, Some(hit)) => self.readmit(id, hit),
            (None, None) => ModuleReport::new(Status::Skipped),
        };
        self.has_failed.fetch_or(report.status == Status::Failed, Ordering::Relaxed);
        state.status.get_or_init(|| report.status);
        self.send(Event::Finished(id, report));
    }

    /// A cached module enters the ledger if something above it is built, or its receipts are wanted. One that was
    /// carried over has entered it, and counts as built.
    fn readmit(&self, id: ModuleId, hit: &Summary) -> ModuleReport {
        let (mode, state) = (self.setting.graph.modules[id].file.mode(), &self.modules[id]);
        let report = |status| ModuleReport {
            diagnostics: hit.diagnostics.clone(),
            uses_sorry: hit.uses_sorry,
            reused: hit.declarations,
            ..ModuleReport::new(status)
        };
        if state.certified.get().is_some() {
            let cause = self.setting.config.explains.then(|| cause(self.setting.cache, id));
            return ModuleReport { cause, ..report(Status::Built) };
        }
        if let Some((receipts, imports)) = state.stored_receipts.lock().take().zip(self.certified_imports(id))
        {
            let enter = if self.keeps_all { Ledger::certify } else { Ledger::readmit };
            match enter(self.setting.ledger, mode, &imports, receipts) {
                Ok(certified) => _ = state.certified.set((certified, hit.places.clone())),
                Err(rejection) => {
                    self.setting.cache.iter().for_each(|cache| cache.forget(id, hit.artifact));
                    let message =
                        format!("the cache entry is wrong, and the next build replaces it: {rejection}");
                    let diagnostics = vec![Diagnostic::error(Span::default(), message)];
                    return ModuleReport { diagnostics, ..ModuleReport::new(Status::Failed) };
                }
            }
        }
        report(Status::Cached)
    }

    fn certified_imports(&self, id: ModuleId) -> Option<Vec<&Certified>> {
        self.setting.graph.modules[id]
            .imports
            .iter()
            .map(|&import| Some(&self.modules[import].certified.get()?.0))
            .collect()
    }

    /// A module counts as built, and is stored, only with a certificate.
    fn conclude(&self, id: ModuleId, parsed: &Module, memory: Option<&JobMemory>) -> ModuleReport {
        let outcome = parsed.finish(self.setting.ledger, self.certified_imports(id).as_deref());
        // A job that was cut short may have ended in any way.
        if self.setting.cancellation.is_cancelled() {
            return ModuleReport::new(Status::Skipped);
        }
        let is_unsaved = self.setting.editing.is_some_and(|editing| editing.is_unsaved[id]);
        match (self.setting.cache.zip(memory).filter(|_| !is_unsaved), &outcome.certified) {
            (Some((cache, memory)), Some(certified)) => cache.save(id, parsed, certified, memory, &outcome),
            (Some((cache, memory)), None) => cache.save_attempt(id, memory),
            (None, _) => {}
        }
        let status = outcome.certified.map_or(Status::Failed, |certified| {
            self.modules[id].certified.get_or_init(|| (certified, outcome.places));
            Status::Built
        });
        ModuleReport {
            diagnostics: outcome.diagnostics,
            uses_sorry: outcome.uses_sorry,
            elaborated: outcome.elaborated,
            reused: outcome.reused,
            cause: self.setting.config.explains.then(|| cause(self.setting.cache, id)),
            ..ModuleReport::new(status)
        }
    }

    /// Whether the module is going to be reported as skipped.
    fn is_pointless(&self, id: ModuleId) -> bool {
        self.setting.cancellation.is_cancelled()
            || self.setting.editing.is_some_and(|editing| !editing.is_wanted[id])
            || (self.setting.config.fail_fast && self.has_failed.load(Ordering::Relaxed))
            || (!self.setting.config.keep_going && self.has_failed_import(id))
    }

    fn has_failed_import(&self, id: ModuleId) -> bool {
        let has_failed = |&import: &ModuleId| {
            matches!(self.modules[import].status.get(), Some(Status::Failed | Status::Skipped))
        };
        self.setting.graph.modules[id].imports.iter().any(has_failed)
    }

    fn send(&self, event: Event) {
        (self.setting.events)(event);
    }
}
