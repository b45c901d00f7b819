//! Write-once cells, each filled by a job that the first thread to need it runs.

use std::cell::RefCell;
use std::sync::{Arc, OnceLock};

use parking_lot::Mutex;

use crate::task::clock::{Charge, Moment, Timing, timed_as};
use crate::task::profile::{self, Activity, record};

/// A value that is computed at most once. Jobs need only earlier jobs, so waiting cannot deadlock.
pub struct Deferred<T>(Arc<Cell<T>>);

struct Cell<T> {
    result: OnceLock<(T, Option<Box<Timing>>)>,
    /// Taken by the thread that runs it.
    job: Mutex<Option<(Job<T>, Moment, Charge)>>,
}

type Job<T> = Box<dyn FnOnce() -> T + Send>;

/// A [`Deferred`] as the scheduler sees it.
pub trait Task: Send + Sync {
    /// Runs the job, unless some thread has begun to.
    fn run(&self);
}

/// Lets a scheduler put another thread to work while this one waits.
pub trait WaitListener {
    fn while_waiting(&self, wait: &dyn Fn());
}

thread_local! {
    static LISTENER: RefCell<Option<Arc<dyn WaitListener>>> = const { RefCell::new(None) };
}

/// From now on, this thread waits for other threads' jobs through `listener`.
pub fn set_wait_listener(listener: Arc<dyn WaitListener>) {
    LISTENER.set(Some(listener));
}

impl<T: Send + Sync + 'static> Deferred<T> {
    pub fn new(job: impl FnOnce() -> T + Send + 'static) -> Deferred<T> {
        Deferred::starting(Moment::now(), Charge::Own, Box::new(job))
    }

    /// A small job that no scheduler knows of. A profile charges it to the task that runs it.
    pub(crate) fn chore(job: impl FnOnce() -> T + Send + 'static) -> Deferred<T> {
        Deferred::starting(Moment::now(), Charge::Runner, Box::new(job))
    }

    /// A job that goes on from this one's value.
    pub fn then<U: Send + Sync + 'static>(&self, job: impl FnOnce(&T) -> U + Send + 'static) -> Deferred<U> {
        let first = self.clone();
        Deferred::starting(Moment::default(), Charge::Own, Box::new(move || job(first.get())))
    }

    fn starting(start: Moment, charge: Charge, job: Job<T>) -> Deferred<T> {
        Deferred(Arc::new(Cell { result: OnceLock::new(), job: Mutex::new(Some((job, start, charge))) }))
    }

    pub fn ready(value: T) -> Deferred<T> {
        Deferred(Arc::new(Cell { result: OnceLock::from((value, None)), job: Mutex::new(None) }))
    }

    /// Runs the job, or waits for the thread that is running it.
    #[inline]
    pub fn get(&self) -> &T {
        let (value, timing) = self.0.result.get().unwrap_or_else(|| self.0.obtain());
        timing.iter().for_each(|timing| timing.end.wait());
        value
    }

    /// The value, if the job has run. This never waits.
    pub fn peek(&self) -> Option<&T> {
        self.0.result.get().map(|(value, _)| value)
    }

    /// `None` until the job has run, if there was none, or without a profile.
    pub fn timing(&self) -> Option<Timing> {
        self.0.result.get()?.1.as_deref().copied()
    }

    pub fn task(&self) -> Arc<dyn Task> {
        self.0.clone()
    }
}

impl<T: Send + Sync> Cell<T> {
    fn obtain(&self) -> &(T, Option<Box<Timing>>) {
        self.run();
        if self.result.get().is_none()
            && let Some(listener) = LISTENER.with_borrow(Clone::clone)
        {
            record(Activity::Waiting, || listener.while_waiting(&|| _ = self.result.wait()));
        }
        self.result.wait()
    }
}

impl<T: Send + Sync> Task for Cell<T> {
    fn run(&self) {
        let job = self.job.lock().take();
        if let Some((job, created, charge)) = job {
            let (value, timing) = timed_as(charge, created, job);
            self.result.get_or_init(|| (value, profile::is_on().then(|| Box::new(timing))));
        }
    }
}

impl<T> Clone for Deferred<T> {
    fn clone(&self) -> Deferred<T> {
        Deferred(self.0.clone())
    }
}
