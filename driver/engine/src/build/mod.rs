//! A build, and a dry run of one.

pub mod editing;
mod interfaces;
mod run;

use std::sync::Arc;
use std::time::Instant;

use anyhow::Result;
use elab_certifier::Ledger;
use elab_kernel::Cancellation;
use parking_lot::Mutex;

use self::editing::Editing;
use self::run::{Build, Setting};
use crate::built::Built;
use crate::cache::cause::cause;
use crate::cache::local::Cache;
use crate::check::axioms::forbidden_axioms;
use crate::config::Config;
use crate::event::{Event, Sink, Status, Tally};
use crate::project::graph::{ImportGraph, ModuleId};
use crate::project::position::Position;
use crate::project::roots::Project;
use crate::project::settings::Advice;

/// Builds the project's targets and their imports. An `Err` is the fault of the call or the machine, never of a source.
/// Once `cancellation` is set, the modules that have not ended are skipped, and nothing of them is stored.
pub fn build(
    project: &Project,
    config: &Config,
    events: Sink<'_>,
    cancellation: &Cancellation,
) -> Result<Built> {
    build_graph(project, config, plan(project, events)?, None, events, cancellation)
}

/// As [`build`], on a graph that has been loaded, and as an editor needs it if `editing` is given.
pub fn build_graph(
    project: &Project,
    config: &Config,
    graph: Arc<ImportGraph>,
    editing: Option<&Editing<'_>>,
    events: Sink<'_>,
    cancellation: &Cancellation,
) -> Result<Built> {
    let (ledger, tally) = (Ledger::default(), Mutex::new(Tally::default()));
    let events = &|event| {
        tally.lock().count(&event);
        events(event);
    };
    let opened = open_cache(project, config, &graph, events, false)?;
    let (cache, began) = (opened.as_ref(), Instant::now());
    let modules = Build::run(Setting {
        config,
        project,
        graph: &graph,
        cache,
        ledger: &ledger,
        events,
        cancellation,
        editing,
    })?;
    cache.into_iter().try_for_each(Cache::close)?;
    for (id, error) in forbidden_axioms(project, &graph, &ledger, &modules) {
        events(Event::Objection(id, error));
    }
    let tally = tally.into_inner();
    let all_hold = tally.modules(Status::Built) + tally.modules(Status::Cached) == graph.modules.len();
    let is_denied = config.deny_warnings && tally.warnings > 0 || config.deny_sorry && tally.uses_sorry;
    let succeeded = all_hold && tally.errors == 0 && !is_denied;
    Ok(Built { succeeded, tally, graph, ledger, modules, wall: began.elapsed() })
}

/// The modules that a build would not find in the cache, each with the cause. It writes nothing.
pub fn dry_run(project: &Project, config: &Config, events: Sink<'_>) -> Result<Vec<(ModuleId, String)>> {
    let graph = plan(project, events)?;
    let cache = open_cache(project, config, &graph, events, true)?;
    let hits = |id| cache.as_ref().is_some_and(|it| it.current(id).is_some() || it.look_up_by_interfaces(id));
    let stale = graph.ids().filter(|&id| !hits(id)).map(|id| (id, cause(cache.as_ref(), id))).collect();
    cache.iter().try_for_each(Cache::close)?;
    Ok(stale)
}

fn plan(project: &Project, events: Sink<'_>) -> Result<Arc<ImportGraph>> {
    let graph = Arc::new(ImportGraph::load(project)?);
    events(Event::Planned(graph.clone()));
    project.advice.iter().chain(&graph.advice).cloned().map(Event::Advice).for_each(events);
    Ok(graph)
}

fn open_cache<'b>(
    project: &Project,
    config: &'b Config,
    graph: &'b ImportGraph,
    events: Sink<'b>,
    is_dry_run: bool,
) -> Result<Option<Cache<'b>>> {
    if !config.uses_cache && config.writes_remote() {
        let message = "--remote-write sends nothing, because --no-cache turns the remote cache off too; \
                       to build afresh and upload, give an empty --cache-dir instead";
        let (file, message) = ("<command line>".to_owned(), message.to_owned());
        events(Event::Advice(Advice { file, position: Position::START, message }));
    }
    config
        .uses_cache
        .then(|| Cache::open(config, project, graph, events, is_dry_run)?.with_remote(project))
        .transpose()
}
