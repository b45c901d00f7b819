//! Threads with stacks that are deep enough for the limits, also where address space is short.

use std::ops::Deref;
use std::thread::{self, JoinHandle};

use anyhow::{Context, Result};
use rayon::{ThreadPool, ThreadPoolBuildError, ThreadPoolBuilder};

/// Terms nest deeply, and a task may run the tasks that it needs. Only pages that are used are committed.
const AMPLE_STACK: usize = 1 << 30;
/// Input at the highest depth limits takes 50 MB to parse, and as much to reduce. Where there is no room for this
/// much, there are fewer threads, and never smaller stacks.
const LEAST_STACK: usize = 192 << 20;

/// A rayon pool, which may have fewer threads than were asked for.
pub struct Pool {
    pool: ThreadPool,
    /// It is dropped after `pool`, which tells the threads to end.
    _threads: Threads,
}

/// Where address space is short, dropping it waits until their stacks are free for the next pool.
struct Threads(Vec<JoinHandle<()>>);

/// The stack for a thread that calls the engine.
pub fn stack_bytes() -> usize {
    room_for_stacks().map_or(AMPLE_STACK, |_| LEAST_STACK)
}

/// A third of what `ulimit -v` or `ulimit -d` allows, if either is set. The rest is for the heap.
fn room_for_stacks() -> Option<usize> {
    #[cfg(unix)]
    let limit = [rlimit::Resource::AS, rlimit::Resource::DATA].iter().flat_map(|it| it.get_soft()).min();
    #[cfg(unix)]
    return usize::try_from(limit.filter(|&bytes| bytes != rlimit::INFINITY)? / 3).ok();
    #[cfg(not(unix))]
    None
}

pub fn thread_pool(wanted: usize) -> Result<Pool> {
    let room = room_for_stacks().unwrap_or(usize::MAX);
    let mut stack = (room / wanted).clamp(LEAST_STACK, AMPLE_STACK);
    let mut threads = wanted.min(room / stack).max(1);
    loop {
        match start(threads, stack, room != usize::MAX) {
            Err(_) if stack > LEAST_STACK => stack = LEAST_STACK,
            Err(_) if threads > 1 => threads = threads * 3 / 4,
            outcome => {
                return outcome.context("cannot start a worker thread; is memory limited, as by ulimit -v?");
            }
        }
    }
}

fn start(count: usize, stack: usize, is_short: bool) -> Result<Pool, ThreadPoolBuildError> {
    let mut threads = Threads(Vec::new());
    let spawn = |worker: rayon::ThreadBuilder| {
        threads.0.push(thread::Builder::new().stack_size(stack).spawn(|| worker.run())?);
        Ok(())
    };
    let pool = ThreadPoolBuilder::new().num_threads(count).spawn_handler(spawn).build()?;
    if !is_short {
        // They are detached now, when none can end: glibc may crash if one ends just as it is detached.
        threads.0.clear();
    }
    Ok(Pool { pool, _threads: threads })
}

impl Deref for Pool {
    type Target = ThreadPool;

    fn deref(&self) -> &ThreadPool {
        &self.pool
    }
}

impl Drop for Threads {
    fn drop(&mut self) {
        self.0.drain(..).for_each(|handle| _ = handle.join());
    }
}
