//! Where each piece of work spent its time, and the steps that it counted. It is off unless asked for.
//!
//! Reading a thread's CPU time is a system call, too slow for every change of phase. So phases are timed
//! by the wall clock, and then scaled to add up to the CPU time of the whole record.

use std::cell::RefCell;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicU32, Ordering};
use std::time::{Duration, Instant};

use elab_kernel::Name;
use parking_lot::Mutex;

use crate::Span;
use crate::task::clock::{TaskNumber, running_task};

/// Time counts towards the innermost phase, except that class resolution keeps all that it calls.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Phase {
    Parsing,
    Preprocessing,
    Solving,
    Classes,
    Tactics,
    Kernel,
    Importing,
    Deriving,
    Finishing,
    Caching,
    Other,
}

/// In the order of [`Phase`].
pub const PHASE_NAMES: [&str; 11] = [
    "parsing",
    "preprocessing",
    "solving",
    "classes",
    "tactics",
    "kernel",
    "importing",
    "deriving",
    "finishing",
    "caching",
    "other",
];

pub const COUNTER_NAMES: [&str; 15] = [
    "pattern",
    "ready",
    "regular",
    "delta",
    "quasi_pattern",
    "flex_rigid",
    "recursor",
    "postponed",
    "flex_flex",
    "case_splits",
    "backjumps",
    "solver_steps",
    "reduction_steps",
    "nodes_visited",
    "nodes_skipped",
];

/// In the order of [`COUNTER_NAMES`].
pub type Counts = [u64; COUNTER_NAMES.len()];

/// What a thread was busy with.
#[derive(Clone, Copy)]
pub enum Activity {
    /// A module's sequential thread.
    Module,
    Declaration(Name, Span),
    /// Collecting a module's results and storing them.
    Storing,
    /// For a job that another thread is running.
    Waiting,
}

/// One stretch of one thread. Its work, phases and counts leave out the records that lie within it.
pub struct Record {
    pub activity: Activity,
    pub task: TaskNumber,
    pub thread: u32,
    /// Since profiling started.
    pub began: Duration,
    pub ended: Duration,
    pub phases: [Duration; PHASE_NAMES.len()],
    pub counts: Counts,
}

/// Goes back to the outer phase when dropped.
#[must_use]
pub struct PhaseGuard(Option<Phase>);

/// From now on, work is recorded.
pub fn start() {
    EPOCH.get_or_init(Instant::now);
}

pub(crate) fn is_on() -> bool {
    EPOCH.get().is_some()
}

pub fn take_records() -> Vec<Record> {
    std::mem::take(&mut RECORDS.lock())
}

/// Runs `work`, and makes a record of it.
pub fn record<T>(activity: Activity, work: impl FnOnce() -> T) -> T {
    let Some(&epoch) = EPOCH.get() else { return work() };
    let (began, (task, work_before)) = (Instant::now(), running_task());
    let phase = match activity {
        Activity::Module => Phase::Parsing,
        Activity::Storing => Phase::Caching,
        Activity::Declaration(..) | Activity::Waiting => Phase::Other,
    };
    let (phases, counts, inner_work) = Default::default();
    let mut outer = replace(Some(Recorder { phase, since: began, phases, counts, inner_work }));
    let result = work();
    let (ended, total_work) = (Instant::now(), running_task().1.saturating_sub(work_before));
    outer.iter_mut().for_each(|outer| outer.inner_work += total_work);
    if let Some(Recorder { phases, counts, inner_work, .. }) = replace(outer) {
        let wall = phases.iter().sum::<Duration>().max(Duration::from_nanos(1));
        let scale = total_work.saturating_sub(inner_work).div_duration_f64(wall);
        let (thread, phases) = (THREAD.with(|number| *number), phases.map(|time| time.mul_f64(scale)));
        let (began, ended) = (began - epoch, ended - epoch);
        let record = Record { activity, task, thread, began, ended, phases, counts };
        RECORDS.lock().push(record);
    }
    result
}

/// Adds to the counts of the innermost record.
pub fn add_counts(counts: Counts) {
    RECORDER.with_borrow_mut(|recorder| {
        let totals = recorder.iter_mut().flat_map(|recorder| &mut recorder.counts);
        totals.zip(counts).for_each(|(total, count)| *total += count);
    });
}

impl Phase {
    #[inline]
    pub fn enter(self) -> PhaseGuard {
        PhaseGuard(EPOCH.get().and_then(|_| switch(|outer| outer != self && outer != Phase::Classes, self)))
    }

    #[inline]
    pub fn run<T>(self, work: impl FnOnce() -> T) -> T {
        let _phase = self.enter();
        work()
    }
}

impl Drop for PhaseGuard {
    #[inline]
    fn drop(&mut self) {
        if let Some(outer) = self.0 {
            switch(|_| true, outer);
        }
    }
}

/// Runs another task, which the present record is not charged for.
pub(crate) fn apart<T>(task: impl FnOnce() -> T) -> T {
    let outer = EPOCH.get().and_then(|_| replace(None));
    let result = task();
    if outer.is_some() {
        replace(outer);
    }
    result
}

struct Recorder {
    phase: Phase,
    since: Instant,
    phases: [Duration; PHASE_NAMES.len()],
    counts: Counts,
    /// The CPU time of the records within it that belong to the same task.
    inner_work: Duration,
}

static EPOCH: OnceLock<Instant> = OnceLock::new();
static RECORDS: Mutex<Vec<Record>> = Mutex::new(Vec::new());
static NEXT_THREAD: AtomicU32 = AtomicU32::new(0);

thread_local! {
    static RECORDER: RefCell<Option<Recorder>> = const { RefCell::new(None) };
    static THREAD: u32 = NEXT_THREAD.fetch_add(1, Ordering::Relaxed);
}

impl Recorder {
    fn charge(&mut self, now: Instant) {
        self.phases[self.phase as usize] += now - std::mem::replace(&mut self.since, now);
    }
}

/// Stops the clock of the thread's recorder, which it gives back, and starts that of `next`.
fn replace(next: Option<Recorder>) -> Option<Recorder> {
    let now = Instant::now();
    let mut stopped = RECORDER.replace(next.map(|next| Recorder { since: now, ..next }));
    stopped.iter_mut().for_each(|recorder| recorder.charge(now));
    stopped
}

/// Gives the phase that was left, if one was.
fn switch(may_leave: impl FnOnce(Phase) -> bool, next: Phase) -> Option<Phase> {
    RECORDER.with_borrow_mut(|recorder| {
        let recorder = recorder.as_mut().filter(|recorder| may_leave(recorder.phase))?;
        recorder.charge(Instant::now());
        Some(std::mem::replace(&mut recorder.phase, next))
    })
}
