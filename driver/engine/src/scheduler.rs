//! Runs tasks on a rayon pool: each once all that it needs is done, and the most urgent first.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::Arc;

use anyhow::Result;
use crossbeam::sync::{Parker, Unparker};
use elab_core::{WaitListener, set_wait_listener};
use parking_lot::{Condvar, Mutex};

use crate::threads::thread_pool;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct TaskId(usize);

type Job<'s> = Box<dyn FnOnce(&Scheduler<'s>) + Send + 's>;

#[derive(Default)]
pub struct Scheduler<'s> {
    state: Mutex<State<'s>>,
    changed: Condvar,
}

#[derive(Default)]
struct State<'s> {
    tasks: Vec<Task<'s>>,
    /// By urgency, and then the oldest.
    ready: BinaryHeap<(u64, Reverse<TaskId>)>,
    unfinished: usize,
}

struct Task<'s> {
    /// Taken when the task starts.
    job: Option<Job<'s>>,
    urgency: u64,
    missing: usize,
    /// `None` once the task is done.
    dependents: Option<Vec<TaskId>>,
}

impl<'s> Scheduler<'s> {
    pub fn add(
        &self,
        needs: impl IntoIterator<Item = TaskId>,
        urgency: u64,
        job: impl FnOnce(&Scheduler<'s>) + Send + 's,
    ) -> TaskId {
        let mut state = self.state.lock();
        let id = TaskId(state.tasks.len());
        state.tasks.push(Task {
            job: Some(Box::new(job)),
            urgency,
            missing: 0,
            dependents: Some(Vec::new()),
        });
        state.unfinished += 1;
        needs.into_iter().for_each(|need| state.require(id, need));
        if state.tasks[id.0].missing == 0 {
            state.ready.push((urgency, Reverse(id)));
            self.changed.notify_one();
        }
        id
    }

    /// Adds a need to a task that is still waiting for the caller.
    pub fn require(&self, task: TaskId, need: TaskId) {
        self.state.lock().require(task, need);
    }

    /// Returns when every task is done, those added on the way too.
    pub fn run(&self, workers: usize) -> Result<()> {
        let seats = Arc::new(Seats(Mutex::new(Seating { free: workers as isize, standing: Vec::new() })));
        // Spare threads take the seats of workers that wait. Each keeps a heap of its own, so there are few.
        thread_pool(workers + workers / 4)?.broadcast(|_| {
            set_wait_listener(seats.clone());
            seats.take(0);
            while let Some((id, job)) = self.next() {
                let completion = Completion(self, id);
                job(self);
                drop(completion);
                seats.take(1);
            }
            seats.change(1);
        });
        Ok(())
    }

    fn next(&self) -> Option<(TaskId, Job<'s>)> {
        let is_idle = |state: &mut State<'s>| state.ready.is_empty() && state.unfinished > 0;
        let mut state = self.state.lock();
        self.changed.wait_while(&mut state, is_idle);
        let (_, Reverse(id)) = state.ready.pop()?;
        Some((id, state.tasks[id.0].job.take()?))
    }
}

impl State<'_> {
    fn require(&mut self, task: TaskId, need: TaskId) {
        if let Some(dependents) = &mut self.tasks[need.0].dependents {
            dependents.push(task);
            self.tasks[task.0].missing += 1;
        }
    }
}

/// Keeps the number of threads that work at the number asked for.
struct Seats(Mutex<Seating>);

struct Seating {
    /// Negative for a moment when a thread comes back from waiting.
    free: isize,
    /// The last to stand up sits down first, so that few threads ever fill a heap of their own.
    standing: Vec<Unparker>,
}

impl Seats {
    /// Gives up the seats `held`, and waits for one.
    fn take(&self, held: isize) {
        let mut seating = self.0.lock();
        seating.free += held;
        if seating.free > 0 {
            seating.free -= 1;
            return;
        }
        let parker = Parker::new();
        seating.standing.push(parker.unparker().clone());
        drop(seating);
        parker.park();
    }

    fn change(&self, by: isize) {
        let mut seating = self.0.lock();
        seating.free += by;
        if seating.free > 0
            && let Some(next) = seating.standing.pop()
        {
            seating.free -= 1;
            next.unpark();
        }
    }
}

impl WaitListener for Seats {
    fn while_waiting(&self, wait: &dyn Fn()) {
        self.change(1);
        wait();
        self.change(-1);
    }
}

/// Marks a task as done when dropped, so that even a panic leaves no worker waiting.
struct Completion<'r, 's>(&'r Scheduler<'s>, TaskId);

impl Drop for Completion<'_, '_> {
    fn drop(&mut self) {
        let Completion(scheduler, id) = *self;
        let state = &mut *scheduler.state.lock();
        state.unfinished -= 1;
        for dependent in state.tasks[id.0].dependents.take().unwrap_or_default() {
            let task = &mut state.tasks[dependent.0];
            task.missing -= 1;
            if task.missing == 0 {
                state.ready.push((task.urgency, Reverse(dependent)));
                scheduler.changed.notify_one();
            }
        }
        if state.unfinished == 0 {
            scheduler.changed.notify_all();
        }
    }
}
