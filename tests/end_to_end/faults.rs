//! The local cache under damage, interruption and contention, and `elab cache`.

use std::fs::{self, File};
use std::io::{BufRead, BufReader};
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::time::{Duration, SystemTime};

use crate::support::scratch::{HIGH, Run, Scratch, Stopped, project};

/// The files in one folder of the cache.
fn stored(project: &Scratch, area: &str) -> Vec<PathBuf> {
    let folder = format!(".elab/{area}");
    project.files(&folder).into_iter().map(|(path, _)| project.path(&folder).join(path)).collect()
}

fn size(project: &Scratch) -> usize {
    ["ac", "cas"]
        .iter()
        .flat_map(|area| project.files(&format!(".elab/{area}")))
        .map(|(_, bytes)| bytes.len())
        .sum()
}

#[test]
fn any_one_damaged_file_is_reported_at_most_once_and_changes_no_result() {
    let damages: [fn(&mut Vec<u8>); 2] = [|bytes| bytes.truncate(bytes.len() / 2), |bytes| bytes[40] ^= 1];
    let export = |project: &Scratch| project.run(&["export", "--out", "out"]);
    let sound = project();
    export(&sound);
    let mut reports = 0;
    for (path, mut bytes) in sound.files(".elab").into_iter().skip(1) {
        for damage in damages {
            let project = project();
            project.build(&[]);
            damage(&mut bytes);
            fs::write(project.path(".elab").join(&path), &bytes).unwrap();
            let run = export(&project);
            assert!(run.status == 0 && run.warnings().len() <= 1, "{}", run.stderr);
            assert!(project.files("out") == sound.files("out"));
            assert_eq!(export(&project).warnings(), [""; 0]);
            reports += run.warnings().len();
        }
    }
    // Of each module's three records and one artifact, only the record by interfaces is not read.
    assert_eq!(reports, 3 * 3 * damages.len());
}

#[test]
fn damage_is_reported_once_even_if_the_module_then_fails() {
    let project = project();
    project.build(&[]);
    for artifact in stored(&project, "cas") {
        fs::write(&artifact, vec![0; fs::read(&artifact).unwrap().len()]).unwrap();
    }
    project.write("low.lean", "definition bad : nat := nat");
    assert_eq!(project.build(&["low"]).warnings().len(), 2);
    assert_eq!(project.build(&["low"]).warnings(), [""; 0]);
}

#[test]
fn a_record_under_another_key_is_not_believed() {
    let project = project();
    project.build(&[]);
    let records = stored(&project, "ac");
    let contents: Vec<_> = records.iter().map(|path| fs::read(path).unwrap()).collect();
    records
        .iter()
        .zip(contents.iter().cycle().skip(1))
        .for_each(|(path, bytes)| fs::write(path, bytes).unwrap());
    let run = project.build(&["--deny-warnings"]);
    assert_eq!((run.status, run.elaborated(), run.warnings().len()), (0, 3, 3));
}

#[test]
fn a_cache_that_cannot_be_created_costs_one_warning() {
    let run = project().build(&["--cache-dir", "low.lean/cache", "--deny-warnings"]);
    assert_eq!((run.status, run.warnings().len()), (0, 1), "{}", run.stderr);
}

/// A limit on file sizes makes writes fail for every user, the superuser too.
#[cfg(unix)]
fn build_with_file_limit(project: &Scratch, blocks: u32) -> Run {
    let script = format!(
        "trap '' XFSZ; ulimit -f {blocks}; exec \"$0\" build --message-format json --cache-dir .elab"
    );
    Run::of(
        Command::new("sh")
            .args(["-c", &script, env!("CARGO_BIN_EXE_elab")])
            .current_dir(project.path(""))
            .env_clear(),
    )
}

#[cfg(unix)]
#[test]
fn a_disk_that_fills_up_leaves_a_sound_cache() {
    let project = project();
    let run = build_with_file_limit(&project, 1);
    assert_eq!((run.status, run.warnings().len()), (0, 1), "{}", run.stderr);
    assert_eq!(project.run(&["cache", "verify"]).status, 0);
    assert_eq!(project.build(&[]).warnings(), [""; 0]);
}

#[cfg(unix)]
#[test]
fn a_cache_that_takes_no_writes_still_hits() {
    let project = project();
    project.build(&[]);
    assert_eq!(build_with_file_limit(&project, 0).warnings(), [""; 0]);
    project.write("high.lean", format!("{HIGH}definition two := nat.succ one"));
    let run = build_with_file_limit(&project, 0);
    assert_eq!((run.status, run.elaborated(), run.warnings().len()), (0, 1, 1));
}

#[cfg(unix)]
#[test]
fn an_interrupted_build_keeps_what_it_finished() {
    for signal in ["-KILL", "-INT"] {
        let project = Scratch::with(&[("main.lean", "")]);
        let mut command = project.command(&["build", "-j1", "--message-format", "json"]);
        let mut build = Stopped(command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap());
        let finished = BufReader::new(build.0.stdout.take().unwrap()).lines().take(3).count();
        Command::new("sh").args(["-c", &format!("kill {signal} {}", build.0.id())]).status().unwrap();
        build.0.wait().unwrap();
        assert_eq!(project.run(&["cache", "verify"]).status, 0);
        let run = project.build(&[]);
        assert_eq!((run.status, run.warnings().len()), (0, 0));
        assert!(run.modules()[..finished].iter().all(|module| module.ends_with("cached")));
    }
}

#[test]
fn builds_at_once_leave_the_cache_of_one() {
    let (alone, shared) = (project(), project());
    alone.build(&[]);
    std::thread::scope(|threads| {
        for _ in 0..6 {
            threads.spawn(|| {
                let run = shared.build(&[]);
                assert_eq!((run.status, run.warnings().len()), (0, 0), "{}", run.stderr);
            });
        }
    });
    assert!(shared.files(".elab") == alone.files(".elab"));
}

#[test]
fn verify_removes_what_is_damaged() {
    let project = project();
    project.build(&[]);
    assert!(project.run(&["cache", "stats"]).stdout.contains("Artifacts: 3 ("));
    let artifact = &stored(&project, "cas")[0];
    fs::write(artifact, vec![0; fs::read(artifact).unwrap().len()]).unwrap();
    let run = project.run(&["cache", "verify"]);
    assert_eq!((run.status, run.stdout.matches("damaged: ").count()), (1, 4));
    assert_eq!(project.run(&["cache", "verify"]).status, 0);
    assert_eq!(project.build(&[]).warnings(), [""; 0]);
}

#[test]
fn gc_by_age_keeps_what_was_used() {
    let project = project();
    project.build(&[]);
    for record in stored(&project, "ac") {
        File::open(record).unwrap().set_modified(SystemTime::now() - Duration::from_secs(9 * 86400)).unwrap();
    }
    project.build(&["low"]);
    project.run(&["cache", "gc", "--max-age", "7d"]);
    assert_eq!(stored(&project, "cas").len(), 2);
    assert_eq!(project.build(&[]).modules(), ["init.lean cached", "low.lean cached", "high.lean built"]);
}

#[test]
fn gc_by_size_leaves_a_sound_cache_that_fits() {
    let project = project();
    project.build(&[]);
    let limit = size(&project) - 1;
    assert_eq!(project.run(&["cache", "gc", "--max-size", &limit.to_string()]).status, 0);
    assert!((1..=limit).contains(&size(&project)));
    assert_eq!(project.run(&["cache", "verify"]).status, 0);
}

#[test]
fn clean_removes_only_what_the_cache_wrote() {
    let project = project();
    project.build(&[]);
    project.write(".elab/cas/notes.txt", "mine");
    project.run(&["cache", "clean"]);
    assert_eq!(size(&project), "mine".len());
}
