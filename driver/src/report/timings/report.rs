//! The profile's records, added up by module and declaration. Serialized, this is `timings.json`.

use std::time::Duration;

use elab_core::profile::{Activity, COUNTER_NAMES, Counts, PHASE_NAMES, Record};
use elab_core::{Moment, TaskNumber, Timing};
use elab_engine::ModuleTimings;
use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Serialize, Serializer};

const FORMAT_VERSION: u32 = 1;

/// The counters that add up to one machine-independent measure of work.
const STEP_COUNTERS: [&str; 3] = ["solver_steps", "reduction_steps", "nodes_visited"];

pub struct TimedModule<'m> {
    pub file: &'m str,
    pub text: &'m str,
    pub timings: &'m ModuleTimings,
}

#[derive(Serialize)]
pub struct Report<'r> {
    format_version: u32,
    /// Of all modules, the cached ones too.
    lines: usize,
    /// The first day of each dialect that a module is in.
    pub dialects: Vec<String>,
    pub wall_seconds: f64,
    pub work_seconds: f64,
    pub span_seconds: f64,
    #[serde(flatten)]
    pub cost: Cost,
    pub modules: Vec<Module<'r>>,
    critical_path: Vec<Step<'r>>,
    /// By their start, so that each comes before those within it.
    #[serde(skip)]
    pub slices: Vec<Slice>,
}

#[derive(Serialize)]
pub struct Module<'r> {
    pub file: &'r str,
    thread_seconds: f64,
    store_seconds: f64,
    /// With that of its declarations.
    #[serde(flatten)]
    pub cost: Cost,
    pub declarations: Vec<Declaration<'r>>,
}

#[derive(Serialize)]
pub struct Declaration<'r> {
    pub name: String,
    pub line: usize,
    #[serde(flatten)]
    pub cost: Cost,
    waited_for: Option<Owner<'r>>,
}

#[derive(Default, Serialize)]
pub struct Cost {
    pub seconds: f64,
    pub steps: u64,
    #[serde(serialize_with = "phases_by_name")]
    pub phases: [Duration; PHASE_NAMES.len()],
    #[serde(serialize_with = "counters_by_name")]
    pub counters: Counts,
}

/// A stretch of a thread's time. Its module and declaration are indices.
pub struct Slice {
    pub record: Record,
    pub module: Option<usize>,
    pub declaration: Option<usize>,
    pub is_critical: bool,
}

/// Whose task it is. Without a declaration, it is the module's own.
#[derive(Clone, PartialEq, Serialize)]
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

impl<'r> Report<'r> {
    pub fn new(wall: Duration, timed: &[TimedModule<'r>], records: Vec<Record>) -> Report<'r> {
        let tasks = || {
            timed.iter().enumerate().flat_map(|(module, TimedModule { timings, .. })| {
                let all = timings.thread.iter().chain(&timings.conclusion).chain(&timings.jobs);
                all.map(move |timing| (module, timing))
            })
        };
        let module_of: FxHashMap<TaskNumber, usize> = tasks().map(|(module, it)| (it.task, module)).collect();
        let end = tasks().fold(Moment::default(), |end, (_, timing)| end.later(timing.end));
        let critical: FxHashSet<TaskNumber> = end.chain().map(|(task, _)| task).collect();
        let slice = |record: Record| Slice {
            module: module_of.get(&record.task).copied(),
            declaration: None,
            is_critical: !matches!(record.activity, Activity::Waiting) && critical.contains(&record.task),
            record,
        };
        let mut report = Report {
            format_version: FORMAT_VERSION,
            lines: timed.iter().map(|module| module.text.lines().count()).sum(),
            dialects: Vec::new(),
            wall_seconds: wall.as_secs_f64(),
            work_seconds: tasks().map(|(_, timing)| timing.work.as_secs_f64()).sum(),
            span_seconds: end.time.as_secs_f64(),
            cost: Cost::default(),
            modules: timed.iter().map(Module::new).collect(),
            critical_path: Vec::new(),
            slices: records.into_iter().map(slice).collect(),
        };
        report
            .slices
            .retain(|slice| slice.module.is_some() || matches!(slice.record.activity, Activity::Waiting));
        report.add_up(timed);
        report.slices.sort_by_cached_key(|slice| slice.record.began);
        report.follow_chains(timed, &module_of, end);
        report
    }

    /// Each with its module's index.
    pub fn declarations(&self) -> impl Iterator<Item = (usize, &Declaration<'r>)> {
        let modules = self.modules.iter().enumerate();
        modules.flat_map(|(index, module)| module.declarations.iter().map(move |it| (index, it)))
    }

    /// A theorem's statement and proof are two records and one declaration. Examples are numbered.
    fn add_up(&mut self, timed: &[TimedModule<'r>]) {
        let place = |slice: &Slice| match slice.record.activity {
            Activity::Declaration(name, span) => Some((span.range_in(timed[slice.module?].text).start, name)),
            _ => None,
        };
        self.slices.sort_by_cached_key(|slice| (slice.module, place(slice).map(|(offset, _)| offset)));
        for slices in self.slices.chunk_by_mut(|a, b| a.module == b.module) {
            let Some(index) = slices[0].module else { continue };
            let (module, text) = (&mut self.modules[index], timed[index].text.as_bytes());
            let (mut previous, mut line, mut examples) = (None, 1, 0);
            for slice in slices {
                self.cost.add(&slice.record);
                module.cost.add(&slice.record);
                let Some((offset, name)) = place(slice) else { continue };
                if previous != Some((offset, name)) {
                    let passed =
                        text.get(previous.map_or(0, |(offset, _)| offset)..offset).unwrap_or_default();
                    line += passed.iter().filter(|&&byte| byte == b'\n').count();
                    previous = Some((offset, name));
                    examples += usize::from(name.is_anonymous());
                    let name =
                        if name.is_anonymous() { format!("example {examples}") } else { name.to_string() };
                    module.declarations.push(Declaration {
                        name,
                        line,
                        cost: Cost::default(),
                        waited_for: None,
                    });
                }
                let last = module.declarations.len() - 1;
                module.declarations[last].cost.add(&slice.record);
                slice.declaration = Some(last);
            }
        }
    }

    /// Fills in the critical path, and what each declaration last waited for.
    fn follow_chains(
        &mut self,
        timed: &[TimedModule<'r>],
        module_of: &FxHashMap<TaskNumber, usize>,
        end: Moment,
    ) {
        let is_job = |slice: &&Slice| {
            let thread = slice.module.and_then(|module| timed[module].timings.thread);
            thread.is_none_or(|thread| thread.task != slice.record.task)
        };
        let declaration_of: FxHashMap<TaskNumber, usize> = self
            .slices
            .iter()
            .filter(is_job)
            .filter_map(|it| Some((it.record.task, it.declaration?)))
            .collect();
        let owner = |modules: &[Module<'r>], task: TaskNumber| {
            let module = &modules[*module_of.get(&task)?];
            let declaration = declaration_of.get(&task).map(|&index| module.declarations[index].name.clone());
            Some(Owner { file: module.file, declaration })
        };
        let step = |(task, time): (TaskNumber, Duration)| {
            Some(Step { owner: owner(&self.modules, task)?, seconds: time.as_secs_f64() })
        };
        self.critical_path = end.chain().filter_map(step).collect();
        self.critical_path.reverse();
        for (module, TimedModule { timings, .. }) in timed.iter().enumerate() {
            for job in &timings.jobs {
                let Some(&index) = declaration_of.get(&job.task) else { continue };
                let own = owner(&self.modules, job.task);
                let other = job
                    .end
                    .chain()
                    .filter_map(|(task, _)| owner(&self.modules, task))
                    .find(|it| Some(it) != own.as_ref());
                self.modules[module].declarations[index].waited_for = other;
            }
        }
    }
}

impl<'r> Module<'r> {
    fn new(timed: &TimedModule<'r>) -> Module<'r> {
        let seconds = |timing: Option<Timing>| timing.map_or(0.0, |timing| timing.work.as_secs_f64());
        Module {
            file: timed.file,
            thread_seconds: seconds(timed.timings.thread),
            store_seconds: seconds(timed.timings.conclusion),
            cost: Cost::default(),
            declarations: Vec::new(),
        }
    }
}

impl Cost {
    pub fn main_phase(&self) -> &'static str {
        PHASE_NAMES.into_iter().zip(self.phases).max_by_key(|&(_, time)| time).map_or("", |(name, _)| name)
    }

    fn add(&mut self, record: &Record) {
        self.phases.iter_mut().zip(record.phases).for_each(|(total, time)| *total += time);
        self.counters.iter_mut().zip(record.counts).for_each(|(total, count)| *total += count);
        self.seconds = rounded(self.phases.iter().sum());
        let named = COUNTER_NAMES.iter().zip(record.counts);
        self.steps +=
            named.filter(|(name, _)| STEP_COUNTERS.contains(name)).map(|(_, count)| count).sum::<u64>();
    }
}

/// Seconds, rounded up to the microsecond, so that a phase that took place is never zero.
fn rounded(time: Duration) -> f64 {
    time.as_nanos().div_ceil(1000) as f64 / 1e6
}

fn phases_by_name<S: Serializer>(phases: &[Duration], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map(PHASE_NAMES.iter().zip(phases.iter().copied().map(rounded)))
}

fn counters_by_name<S: Serializer>(counts: &Counts, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map(COUNTER_NAMES.iter().zip(counts))
}
