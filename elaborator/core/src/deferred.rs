//! Write-once cells, each filled by a job that the first thread to need it runs.

use std::sync::{Arc, LazyLock};

type Job<T> = Box<dyn FnOnce() -> T + Send>;

/// A value that is computed at most once. Jobs need only earlier jobs, so waiting cannot deadlock.
pub struct Deferred<T>(Arc<LazyLock<T, Job<T>>>);

/// A [`Deferred`] as the scheduler sees it.
pub trait Task: Send + Sync {
    /// Runs the job, or waits for the thread that is running it.
    fn run(&self);
}

impl<T: Send + Sync + 'static> Deferred<T> {
    pub fn new(job: impl FnOnce() -> T + Send + 'static) -> Deferred<T> {
        Deferred(Arc::new(LazyLock::new(Box::new(job))))
    }

    pub fn get(&self) -> &T {
        &self.0
    }

    pub fn task(&self) -> Arc<dyn Task> {
        self.0.clone()
    }
}

impl<T: Send + Sync> Task for LazyLock<T, Job<T>> {
    fn run(&self) {
        LazyLock::force(self);
    }
}

impl<T> Clone for Deferred<T> {
    fn clone(&self) -> Deferred<T> {
        Deferred(self.0.clone())
    }
}
