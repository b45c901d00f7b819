//! The engine as a library: sources in memory, events, and cancellation.

use std::path::Path;
use std::sync::Mutex;

use elab_engine::{Cancellation, Config, Event, Project, ProjectSpec, Sources, build};

const PRELUDE: &str = "prelude
inductive eq {A : Type} (a : A) : A → Type.{0} := refl : eq a a
inductive nat : Type.{1} := zero : nat | succ : nat → nat
";
const LOW: &str = "definition one := nat.succ nat.zero\n";
const HIGH: &str = "import low\ntheorem same : eq one (nat.succ nat.zero) := eq.refl one\n";

fn project(folder: &Path, mut sources: Sources, files: &[(&str, &str)]) -> Project {
    files.iter().for_each(|&(name, text)| sources.overlay(folder.join(name), text));
    Project::open(&ProjectSpec { working_folder: folder.to_owned(), ..ProjectSpec::default() }, sources)
        .unwrap()
}

fn in_memory(files: &[(&str, &str)]) -> Project {
    project(&std::env::temp_dir().join("no such folder"), Sources::memory(), files)
}

/// The verdict and the events as text. `watch` sees each as it happens.
fn run(
    project: &Project,
    config: &Config,
    watch: impl Fn(&str, &Cancellation) + Sync,
) -> (bool, Vec<String>) {
    let (graph, lines, cancellation) =
        (std::sync::OnceLock::new(), Mutex::new(Vec::new()), Cancellation::default());
    let sink = |event| {
        let line = match event {
            Event::Planned(planned) => format!("{} modules", graph.get_or_init(|| planned).modules.len()),
            Event::Started(id) => format!("{} started", graph.get().unwrap().modules[id].label),
            Event::Finished(id, report) => {
                let messages: String =
                    report.diagnostics.iter().map(|it| format!(": {}", it.message)).collect();
                format!("{} {:?}{messages}", graph.get().unwrap().modules[id].label, report.status)
            }
            Event::Objection(_, error) => error.message,
            Event::Advice(advice) => advice.message,
            Event::Notice(text) => text,
        };
        watch(&line, &cancellation);
        lines.lock().unwrap().push(line);
    };
    let succeeded = build(project, config, &sink, &cancellation).unwrap().succeeded;
    (succeeded, lines.into_inner().unwrap())
}

fn verdicts(events: &[String]) -> Vec<&String> {
    events.iter().skip(1).filter(|line| !line.ends_with("started")).collect()
}

#[test]
fn a_project_in_memory_is_built_and_its_events_are_heard() {
    let files =
        [("init.lean", PRELUDE), ("low.lean", LOW), ("high.lean", HIGH), ("sub/bad.lean", "check absent")];
    let (succeeded, events) =
        run(&in_memory(&files), &Config { uses_cache: false, ..Config::default() }, |_, _| {});
    let mut finished = verdicts(&events);
    finished.sort();
    assert_eq!(events[..2], ["4 modules", "init.lean started"]);
    assert_eq!(finished[..3], ["high.lean Built", "init.lean Built", "low.lean Built"]);
    assert_eq!(finished[3], "sub/bad.lean Failed: unknown identifier 'absent'");
    assert!(!succeeded);
}

#[test]
fn unsaved_text_lies_over_the_disk() {
    let folder = tempfile::tempdir().unwrap();
    let root = folder.path().canonicalize().unwrap();
    for (name, text) in
        [("init.lean", PRELUDE), ("low.lean", "definition one := nat.zero"), ("high.lean", HIGH)]
    {
        std::fs::write(root.join(name), text).unwrap();
    }
    let builds = |files| run(&project(&root, Sources::disk(), files), &Config::default(), |_, _| {}).0;
    assert_eq!([builds(&[]), builds(&[("low.lean", LOW)]), builds(&[])], [false, true, false]);
}

#[test]
fn the_build_after_a_cancelled_one_is_right() {
    let cache = tempfile::tempdir().unwrap();
    let config = Config { cache_folder: Some(cache.path().to_owned()), ..Config::default() };
    let project = in_memory(&[("init.lean", PRELUDE), ("low.lean", LOW), ("high.lean", HIGH)]);
    let (succeeded, events) = run(&project, &config, |line, cancellation| {
        if line == "low.lean Built" {
            cancellation.cancel();
        }
    });
    assert_eq!(verdicts(&events), ["init.lean Built", "low.lean Built", "high.lean Skipped"]);
    assert!(!succeeded);
    let (succeeded, events) = run(&project, &config, |_, _| {});
    assert_eq!(verdicts(&events), ["init.lean Cached", "low.lean Cached", "high.lean Built"]);
    assert!(succeeded);
}

#[test]
fn cancelling_stops_a_proof_that_would_not_end() {
    let endless = "set_option elaborator.max_reduction_steps 4000000000
set_option max_memory 0
definition twice (f : nat → nat) (n : nat) : nat := f (f n)
definition spin (n : nat) : nat → nat := nat.rec (λ m, m) (λ k f, twice f) n
definition eight (n : nat) := twice (twice (twice nat.succ)) n
example : eq (spin (twice (twice (twice eight)) nat.zero) nat.zero) nat.zero := eq.refl _";
    let project = in_memory(&[("init.lean", PRELUDE), ("endless.lean", endless)]);
    let (_, events) =
        run(&project, &Config { uses_cache: false, ..Config::default() }, |line, cancellation| {
            if line == "init.lean Built" {
                let cancellation = cancellation.clone();
                std::thread::spawn(move || {
                    std::thread::sleep(std::time::Duration::from_millis(100));
                    cancellation.cancel();
                });
            }
        });
    assert_eq!(verdicts(&events), ["init.lean Built", "endless.lean Skipped"]);
}
