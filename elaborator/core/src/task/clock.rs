//! What each task cost, and when it could have ended on a machine with a core for every task.
//!
//! A task's clock starts where it was created, runs with its thread's CPU time, and jumps ahead whenever
//! the task reads a result that would not have been ready yet. The latest clock is the build's span.

use std::cell::Cell;
use std::sync::atomic::{AtomicU32, Ordering};
use std::time::{Duration, Instant};

use cpu_time::ThreadTime;
use elab_kernel::frozen;

use crate::task::profile;

/// Tells tasks apart. It differs from run to run.
pub type TaskNumber = u32;

/// A time on that ideal machine, with the chain of tasks that leads up to it.
#[derive(Clone, Copy, Default)]
pub struct Moment {
    pub time: Duration,
    link: Option<&'static Link>,
}

struct Link {
    task: TaskNumber,
    /// What the task last waited for.
    after: Moment,
}

/// What one task cost, and when it could have ended.
#[derive(Clone, Copy, Default)]
pub struct Timing {
    pub task: TaskNumber,
    /// Without the tasks that it ran itself.
    pub work: Duration,
    pub end: Moment,
}

/// Whose work a job counts as. Either way it has a clock of its own.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Charge {
    Own,
    Runner,
}

#[derive(Clone, Copy)]
struct Running {
    timing: Timing,
    /// The thread's CPU time at `timing.end`.
    synced: Duration,
}

thread_local! {
    static RUNNING: Cell<Option<Running>> = const { Cell::new(None) };
    static LAST_READING: Cell<Option<(Instant, Duration)>> = const { Cell::new(None) };
}

/// For this long after a reading of its CPU time, a thread is taken to have run without a break.
const READING_LASTS: Duration = Duration::from_micros(100);

static NEXT_TASK: AtomicU32 = AtomicU32::new(0);

impl Moment {
    /// The clock of the task that is running, or zero outside all tasks.
    pub fn now() -> Moment {
        sync().map(|running| running.timing.end).unwrap_or_default()
    }

    pub fn later(self, other: Moment) -> Moment {
        if other.time > self.time { other } else { self }
    }

    /// The tasks that led here, the last first, each with the time that it added.
    pub fn chain(self) -> impl Iterator<Item = (TaskNumber, Duration)> {
        let moments = std::iter::successors(Some(self), |moment| Some(moment.link?.after));
        moments.filter_map(|moment| moment.link.map(|link| (link.task, moment.time - link.after.time)))
    }

    /// The running task cannot go on before this moment.
    #[inline]
    pub(crate) fn wait(self) {
        let is_ahead = |running: &Running| self.time > running.timing.end.time;
        if let Some(mut running) = RUNNING.get().filter(is_ahead).and_then(|_| sync()).filter(is_ahead) {
            running.timing.end = self.continued_by(running.timing.task);
            RUNNING.set(Some(running));
        }
    }

    fn continued_by(self, task: TaskNumber) -> Moment {
        Moment { link: Some(frozen::keep(Link { task, after: self })), ..self }
    }
}

/// Runs `job` as a task that could have begun at `start`. Reading the clock is a system call, so it is read only
/// for a profile.
pub fn timed<T>(start: Moment, job: impl FnOnce() -> T) -> (T, Timing) {
    timed_as(Charge::Own, start, job)
}

pub(crate) fn timed_as<T>(charge: Charge, start: Moment, job: impl FnOnce() -> T) -> (T, Timing) {
    if !profile::is_on() {
        return (job(), Timing::default());
    }
    let outer = sync();
    let payer = outer.filter(|_| charge == Charge::Runner).map(|outer| outer.timing);
    let own = || Timing { task: NEXT_TASK.fetch_add(1, Ordering::Relaxed), ..Timing::default() };
    let account = payer.unwrap_or_else(own);
    let timing = Timing { end: start.continued_by(account.task), ..account };
    let begun = Running { timing, synced: outer.map_or_else(cpu_time, |outer| outer.synced) };
    RUNNING.set(Some(begun));
    let result = if payer.is_some() { job() } else { profile::apart(job) };
    let ended = sync().unwrap_or(begun);
    let paid = |timing| if payer.is_some() { Timing { work: ended.timing.work, ..timing } } else { timing };
    RUNNING.set(outer.map(|outer| Running { timing: paid(outer.timing), synced: ended.synced }));
    (result, ended.timing)
}

/// The task that is running, and its work so far.
pub(crate) fn running_task() -> (TaskNumber, Duration) {
    sync().map_or((TaskNumber::MAX, Duration::ZERO), |running| (running.timing.task, running.timing.work))
}

fn sync() -> Option<Running> {
    let mut running = RUNNING.get()?;
    let now = cpu_time().max(running.synced);
    let elapsed = now - std::mem::replace(&mut running.synced, now);
    running.timing.work += elapsed;
    running.timing.end.time += elapsed;
    RUNNING.set(Some(running));
    Some(running)
}

/// Readings come in bursts, as one job ends and the next begins. Only the first is a system call.
fn cpu_time() -> Duration {
    let now = Instant::now();
    match LAST_READING.get() {
        Some((then, reading)) if now - then < READING_LASTS => reading + (now - then),
        _ => {
            let reading = ThreadTime::now().as_duration();
            LAST_READING.set(Some((now, reading)));
            reading
        }
    }
}
