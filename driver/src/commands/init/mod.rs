//! `elab init`: adopts a Lean 2 project, with the revision of Lean 2's library that it needs.

mod search;
mod trial;

use anyhow::{Context, Result};
use elab_core::Dialect;
use elab_engine::adopt::draft::{Draft, Library};
use elab_engine::adopt::history::{History, Revision};
use elab_engine::adopt::survey::{Change, Survey};
use elab_engine::{Locking, Project, ProjectSpec, Sources, Url, fetch};

use self::search::search;
use self::trial::Reach;
use crate::cli::dependencies::{InitOptions, LEAN2_URL, home};
use crate::report::fetching::with_progress;
use crate::report::terminal::{harmless, tell};

const NOTHING_TO_SAY: &str = "# This file marks the project's root.\n";

/// It fails only if a search finds no revision on which the project builds, or may not write the one that it finds.
pub fn run(call: &InitOptions) -> Result<bool> {
    let spec =
        ProjectSpec { working_folder: std::env::current_dir()?, home: home(), ..ProjectSpec::default() };
    let lock =
        |sources: &mut Sources, locking| with_progress(call.offline, |it| fetch(&spec, sources, locking, it));
    let mut sources = Sources::disk();
    lock(&mut sources, Locking { is_pretended: true, ..Locking::default() })?;
    let project = Project::open(&spec, sources)?;
    let survey = Survey::of(&project)?;
    let mut draft = Draft::of(&project, &survey.modes)?;
    draft.libraries.retain(|library| call.search || library.url.is_none());
    let mut succeeded = true;
    if draft.libraries.is_empty() {
        tell("The project has its prelude already, so no library is added.");
        if !draft.file().exists() {
            draft.save(NOTHING_TO_SAY)?;
        }
    } else {
        succeeded = adopt(call, &project, &survey, &draft)?;
    }
    let has_lock = project.folder.join("elab.lock").exists();
    lock(&mut Sources::disk(), Locking { released: (!has_lock).then_some(&[]), ..Locking::default() })?;
    if succeeded {
        say(format!(
            "{} and elab.lock are ready. Build the project with: elab build",
            draft.file().display()
        ));
    }
    Ok(succeeded)
}

/// Chooses a revision for the draft's libraries, and writes it unless the user has set one.
fn adopt(call: &InitOptions, project: &Project, survey: &Survey, draft: &Draft) -> Result<bool> {
    let present = draft.libraries.iter().find_map(|library| library.url.as_deref());
    let address =
        call.address(&project.folder)?.or(present.map(str::to_owned)).unwrap_or(LEAN2_URL.to_owned());
    let (url, home) =
        (Url::new(&address, &project.folder)?, home().context("there is no cache folder; set ELAB_HOME")?);
    let dirs: Vec<&str> = draft.libraries.iter().map(|library| library.dir.as_str()).collect();
    let history = with_progress(call.offline, |access| History::read(&home, &url, &dirs, survey, access))?;
    let guess = history.choose(survey.last_change);
    say(reasoning(survey.last_change, &history.revisions[guess], call.search));
    let (chosen, builds) = if call.search {
        let attempt = |revision: &Revision| {
            let reach = Reach::of_build(&project.folder, &draft.text(&address, revision))?;
            say(format!("Tried {}: {reach}", named(revision)));
            Ok(reach)
        };
        let found = search(&history, guess, attempt)?;
        let revision = named(&history.revisions[found.place]);
        say(if found.reach.builds() {
            format!("The project builds on {revision}.")
        } else {
            format!(
                "The project builds on none of the {} revisions tried. It gets furthest on {revision}.",
                found.trials
            )
        });
        (&history.revisions[found.place], found.reach.builds())
    } else {
        (&history.revisions[guess], true)
    };
    let first_day = Dialect::FIRST.first_day();
    if chosen.day < first_day && !(call.search && builds) {
        say(format!("warning: elab knows the Lean of {first_day} and later, so this revision may not build"));
    }
    let Some(Library { name, .. }) = draft.libraries.iter().find(|library| library.is_users) else {
        draft.save(&draft.text(&address, chosen))?;
        return Ok(builds);
    };
    let is_pinned =
        |it: &elab_engine::Dependency| it.checkout.as_ref().is_some_and(|it| it.commit == chosen.commit);
    let is_set = project.dependencies.iter().any(|it| it.name == *name && is_pinned(it));
    if !is_set {
        say(format!(
            "The entry '{name}' in elab.toml is yours, and stays. To move it, set rev = \"{}\"",
            chosen.commit
        ));
    }
    Ok(builds && is_set)
}

fn reasoning(last_change: Option<Change>, guess: &Revision, will_search: bool) -> String {
    let guess = named(guess);
    let by_names = format!("By the names that it uses, Lean 2's library is taken at {guess}.");
    let fallback =
        if will_search { "" } else { "\nIf it does not build, `elab init --search` tries other revisions." };
    match last_change {
        Some(Change { day, is_cut_off: false, .. }) => {
            format!(
                "The project's Lean files last changed on {day}, so Lean 2's library is taken at {guess}.{fallback}"
            )
        }
        Some(_) => {
            format!("The project is a shallow clone, which hides when it last changed. {by_names}{fallback}")
        }
        None => format!("The project has no git history to date it by. {by_names}{fallback}"),
    }
}

fn named(revision: &Revision) -> String {
    format!("{:.10} ({})", revision.commit, revision.day)
}

fn say(line: String) {
    tell(harmless(&line));
}
