//! Why a module is not taken from the cache.

use super::local::Cache;
use crate::project::graph::ModuleId;

/// How the module differs from its last success. An import without a summary has failed, or is yet to be built.
pub fn cause(cache: Option<&Cache<'_>>, id: ModuleId) -> String {
    let Some(cache) = cache else { return "the cache is switched off".to_owned() };
    let (module, entry, origin) = (&cache.graph.modules[id], &cache.entries[id], cache.keys[id].origin);
    let label = |import: ModuleId| &cache.graph.modules[import].label;
    let latest = match &entry.latest {
        _ if !module.faults.is_empty() => return module.faults[0].message.clone(),
        _ if entry.was_damaged.get().is_some() => return "its cache entry is damaged".to_owned(),
        None if entry.downloaded.is_some() => {
            return "the remote cache has it only for other sources".to_owned();
        }
        None if entry.attempt.is_some() => return "its last build failed".to_owned(),
        None => return "it is not in the cache".to_owned(),
        Some(latest) => latest,
    };
    let own_changes = [
        (latest.origin.program != origin.program, "the elab binary changed"),
        (latest.origin.options != origin.options, "the options changed"),
        (latest.origin.text != origin.text, "its text changed"),
    ];
    let mut causes: Vec<String> =
        own_changes.into_iter().filter(|(applies, _)| *applies).map(|(_, cause)| cause.to_owned()).collect();
    if latest.origin.program == origin.program {
        causes.extend(module.imports.iter().find_map(|&import| match cache.current(import) {
            None => Some(format!("it imports {}, which is not up to date", label(import))),
            Some(summary) if latest.imports.contains(&summary.interface) => None,
            Some(_) if !causes.is_empty() => None,
            Some(_) => Some(format!("the interface of {} changed", label(source_of_change(cache, import)))),
        }));
    }
    match cache.changed_proof(id, latest) {
        _ if !causes.is_empty() => causes.join(", and "),
        Some(theorem) => format!("it unfolds the proof of '{theorem}', which changed"),
        None => "it is not in the cache".to_owned(),
    }
}

/// Follows a changed interface down to the module where the change began.
fn source_of_change(cache: &Cache<'_>, id: ModuleId) -> ModuleId {
    let latest = cache.entries[id].latest.as_ref().filter(|latest| latest.origin == cache.keys[id].origin);
    let has_changed = |&&import: &&ModuleId| {
        latest
            .zip(cache.current(import))
            .is_some_and(|(latest, now)| !latest.imports.contains(&now.interface))
    };
    cache.graph.modules[id]
        .imports
        .iter()
        .find(has_changed)
        .map_or(id, |&import| source_of_change(cache, import))
}
