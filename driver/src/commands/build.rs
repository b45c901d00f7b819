//! `elab build`, which the other commands that build start with.

use anyhow::Result;
use crossbeam::channel::unbounded;
use elab_core::profile;
use elab_engine::{Built, Cancellation, Config, Project, Sink, default_cache_folder};

use crate::cli::build::BuildOptions;
use crate::report::progress::Reporter;
use crate::report::terminal::tell;
use crate::report::timings;

/// `keeps_all` is for a command that goes on from the build, and so needs the cached modules too.
pub fn run(call: &BuildOptions, keeps_all: bool) -> Result<(Project, Built)> {
    call.timings.iter().for_each(|_| profile::start());
    let mut reporter = Reporter::start(call);
    let (project, config) = (call.project()?, Config { keeps_all, ..call.config() });
    let built = reported(&mut reporter, |events| {
        elab_engine::build(&project, &config, events, &Cancellation::default())
    })?;
    if let Some(folder) = call.timings.clone() {
        let folder = folder.or(config.cache_folder).unwrap_or_else(|| default_cache_folder(&project.folder));
        timings::write(&folder, &project, &built, config.workers, call.for_bench)?.lines().for_each(tell);
    }
    reporter.finish(&project, &built);
    Ok((project, built))
}

/// Lists the modules that a build would not find in the cache, and says whether there are none.
pub fn dry_run(call: &BuildOptions) -> Result<bool> {
    let (mut reporter, project) = (Reporter::start(call), call.project()?);
    let stale = reported(&mut reporter, |events| elab_engine::dry_run(&project, &call.config(), events))?;
    reporter.finish_dry_run(&stale);
    Ok(stale.is_empty())
}

/// The events are shown by a thread of their own, so that a slow terminal holds no worker up.
fn reported<T>(reporter: &mut Reporter<'_>, work: impl FnOnce(Sink<'_>) -> T) -> T {
    std::thread::scope(|threads| {
        let (events, inbox) = unbounded();
        threads.spawn(|| reporter.follow(inbox));
        work(&move |event| drop(events.send(event)))
    })
}
