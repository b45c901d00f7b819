//! Seeded random projects that mix the features which stand between the kernel and the verdict.
//!
//! `ELAB_TEST_SEED` chooses the first project, and `ELAB_TEST_PROJECTS` how many follow.

mod project;

use std::fs;
use std::path::PathBuf;

use crate::support::scratch::{Run, Scratch};
use project::{BASE, Project};

#[derive(PartialEq, Debug)]
struct Verdict {
    status: i32,
    modules: Vec<String>,
    diagnostics: Vec<String>,
    axioms: Vec<String>,
    export: Option<blake3::Hash>,
}

/// A folder whose caches start with the modules that all the projects import.
struct Workshop {
    folder: Scratch,
    base: Vec<(PathBuf, Vec<u8>)>,
}

impl Workshop {
    fn new() -> Workshop {
        let folder = Scratch::with(&[("base.lean", BASE)]);
        assert_eq!(folder.build(&[]).diagnostics(), [""; 0]);
        Workshop { base: folder.files(".elab"), folder }
    }

    fn reset(&self, cache: &str) {
        fs::remove_dir_all(self.folder.path(cache)).ok();
        self.base
            .iter()
            .for_each(|(path, bytes)| self.folder.write(&format!("{cache}/{}", path.display()), bytes));
    }

    fn run(&self, arguments: &[&str]) -> Run {
        let run = self.folder.run(&[arguments, &["--message-format", "json"]].concat());
        assert!(
            run.warnings().is_empty() && !run.stdout.contains("the kernel rejects"),
            "{}{}",
            run.stdout,
            run.stderr
        );
        assert!(!run.stdout.contains("internal error") && !run.stderr.contains("panicked"), "{}", run.stdout);
        run
    }

    /// Builds with `options`, and holds a success to `elab check` and to its own export.
    fn verdict(&self, options: &[&str]) -> Verdict {
        fs::remove_file(self.folder.path(".export")).ok();
        let build = self.run(&[&["export", "--all", ".export", Project::TOP], options].concat());
        let (modules, diagnostics) = (build.modules(), build.diagnostics());
        assert_eq!(
            build.status,
            i32::from(diagnostics.iter().any(|it| it.contains(": error: "))),
            "{}",
            build.stderr
        );
        let mut axioms = Vec::new();
        if build.status == 0 {
            let checks =
                [&[&["check", Project::TOP], options].concat(), &vec!["check", "--export", ".export"]];
            let [stored, exported] = checks.map(|arguments| {
                let run = self.run(arguments);
                assert_eq!(run.status, 0, "{}{}", run.stdout, run.stderr);
                run.lines("axiom")
                    .iter()
                    .map(|it| format!("{} : {}", it["name"], it["type"]))
                    .collect::<Vec<_>>()
            });
            assert_eq!(stored, exported);
            axioms = stored;
        }
        let modules = modules.iter().map(|module| module.replace(" cached", " built")).collect();
        let export = fs::read(self.folder.path(".export")).ok().map(|bytes| blake3::hash(&bytes));
        Verdict { status: build.status, modules, diagnostics, axioms, export }
    }

    /// Says whether the project builds.
    fn compare(&self, project: &Project) -> bool {
        project.files().for_each(|(path, text)| self.folder.write(&path, text));
        [".clean", ".fresh"].into_iter().for_each(|cache| self.reset(cache));
        let clean = self.verdict(&["--cache-dir", ".clean"]);
        assert!(clean.status == 1 || !project.is_false(), "a false claim was accepted");
        // The remote and the lasting cache still hold the project as it was before its edit.
        assert_eq!(
            self.verdict(&["--cache-dir", ".fresh", "--remote", ".remote"]),
            clean,
            "from an older remote"
        );
        self.run(&["build", "m0"]);
        assert_eq!(self.verdict(&["--remote", ".remote", "--remote-write"]), clean, "cached");
        self.reset(".fresh");
        assert_eq!(self.verdict(&["--cache-dir", ".fresh", "--remote", ".remote"]), clean, "from the remote");
        clean.status == 0
    }
}

/// Shows the project that a failed assertion was about.
struct Witness<'p>(u64, &'p Project);

impl Drop for Witness<'_> {
    fn drop(&mut self) {
        if std::thread::panicking() {
            self.1.files().for_each(|(path, text)| eprintln!("-- seed {}, {path}\n{text}", self.0));
        }
    }
}

#[test]
fn every_way_to_build_a_project_gives_one_verdict() {
    let setting = |name, default| std::env::var(name).map_or(default, |text| text.parse().unwrap());
    let (first, count) = (setting("ELAB_TEST_SEED", 1), setting("ELAB_TEST_PROJECTS", 10));
    let (workshop, mut verdicts) = (Workshop::new(), [0, 0]);
    for seed in first..first + count {
        workshop.reset(".elab");
        fs::remove_dir_all(workshop.folder.path(".remote")).ok();
        fs::create_dir(workshop.folder.path(".remote")).unwrap();
        for project in [Project::generate(seed, false), Project::generate(seed, true)] {
            let _witness = Witness(seed, &project);
            verdicts[usize::from(workshop.compare(&project))] += 1;
        }
    }
    println!("failures and successes: {verdicts:?}");
    assert!(verdicts.iter().all(|&it| 3 * it >= count), "failures and successes: {verdicts:?}");
}
