//! What the summary of a build says of its dialect.

use std::collections::BTreeSet;

use elab_core::Dialect;
use elab_engine::{Built, Dating, Project, Status};

/// One for each mode in which a module was built, and only one if they agree.
fn datings(project: &Project, built: &Built) -> Vec<Dating> {
    let mut datings = Vec::new();
    for dating in built.graph.modules.iter().map(|module| project.dating(module.file.mode())) {
        if !datings.contains(&dating) {
            datings.push(dating);
        }
    }
    datings
}

fn days(datings: &[Dating]) -> String {
    let day = |it: &Dating| {
        format!("{}{}", it.day, if it.dialect.is_transient() { ", between two changes" } else { "" })
    };
    datings.iter().map(day).collect::<Vec<_>>().join(" and ")
}

/// A dialect's first day is its name for programs, which is the same whichever of its days was chosen.
pub fn first_days(project: &Project, built: &Built) -> Vec<String> {
    let days: BTreeSet<_> = datings(project, built).iter().map(|it| it.dialect.first_day()).collect();
    days.iter().map(ToString::to_string).collect()
}

/// The last sentence of the summary, with a space before it. The last dialect goes without saying.
pub fn in_summary(project: &Project, built: &Built) -> String {
    let mut datings = datings(project, built);
    datings.retain(|dating| dating.dialect != Dialect::LAST);
    if datings.is_empty() { String::new() } else { format!(" Dialect: Lean of {}.", days(&datings)) }
}

/// A note for a build that may have failed for a wrong guess.
pub fn doubt(project: &Project, built: &Built) -> Option<String> {
    let mut datings = datings(project, built);
    datings.retain(|dating| dating.is_guessed && dating.dialect != Dialect::LAST);
    (built.tally.modules(Status::Failed) > 0 && !datings.is_empty()).then(|| {
        format!(
            "note: elab guessed that the sources are in the Lean of {}. If they are of another day, \
             name it with --lean DATE, or with lean = \"DATE\" in elab.toml",
            days(&datings)
        )
    })
}
