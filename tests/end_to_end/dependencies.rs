//! `[dependencies]`, `elab.lock`, `elab update`, and what projects share under `ELAB_HOME`.

use std::fs;
use std::os::unix::fs::{PermissionsExt, symlink};
use std::process::Stdio;

use crate::support::git::Repository;
use crate::support::scratch::{HIGH, LOW, PRELUDE, Run, Scratch};

const BROKEN_LOW: &str = "definition one := nat.zero\n";

/// A repository `lib` with a root in `src`, and its first commit.
fn library(scratch: &Scratch) -> (Repository<'_>, String) {
    let repository = Repository::new(scratch, "lib");
    let commit = repository.commit(&[("src/init.lean", PRELUDE), ("src/low.lean", LOW)]);
    (repository, commit)
}

fn entry(name: &str, repository: &Repository<'_>, rev: &str) -> String {
    format!("{name} = {{ git = '{}', rev = '{rev}', dir = 'src' }}\n", repository.url())
}

fn project(scratch: &Scratch, folder: &str, entries: &str) {
    scratch.write(&format!("{folder}/elab.toml"), format!("[dependencies]\n{entries}"));
    scratch.write(&format!("{folder}/high.lean"), HIGH);
}

fn statuses(run: &Run) -> Vec<String> {
    run.modules().iter().map(|module| module.rsplit('/').next().unwrap().to_owned()).collect()
}

/// `elab build -C p` where there is no git.
fn build_without_git(scratch: &Scratch) -> Run {
    Run::of(scratch.command(&["build", "-C", "p"]).env("PATH", scratch.path("nothing")))
}

#[test]
fn a_locked_build_moves_only_with_update() {
    let scratch = Scratch::with(&[]);
    let (library, first) = library(&scratch);
    project(&scratch, "p", &entry("lib", &library, "main"));
    let run = scratch.build(&["-C", "p"]).expect(0, &format!("Fetching {}", library.url()));
    assert_eq!(statuses(&run), ["init.lean built", "low.lean built", "high.lean built"]);
    let lock = scratch.read("p/elab.lock");
    assert!(lock.contains(&first), "{lock}");
    let second = library.commit(&[("src/low.lean", BROKEN_LOW)]);
    build_without_git(&scratch).expect(0, "3 cached");
    fs::remove_dir_all(scratch.path(".home")).unwrap();
    scratch.build(&["-C", "p", "--locked"]).expect(0, "Fetching");
    scratch.run(&["update", "-C", "p", "--locked"]).expect(2, "elab.lock would change");
    assert_eq!(scratch.read("p/elab.lock"), lock);
    scratch.run(&["update", "-C", "p"]).expect(0, &format!("Moved lib from {first:.10} to {second:.10}"));
    assert_eq!(scratch.build(&["-C", "p"]).status, 1);
}

#[test]
fn update_moves_only_what_it_names() {
    let scratch = Scratch::with(&[]);
    let ((library, first), other) = (library(&scratch), Repository::new(&scratch, "other"));
    other.commit(&[("src/x.lean", "")]);
    project(&scratch, "p", &(entry("lib", &library, "main") + &entry("other", &other, "main")));
    scratch.run(&["update", "-C", "p"]).expect(0, "Pinned lib");
    let (_, moved) = (library.commit(&[]), other.commit(&[]));
    scratch.run(&["update", "-C", "p", "other"]).expect(0, "Moved other");
    let lock = scratch.read("p/elab.lock");
    assert!(lock.contains(&first) && lock.contains(&moved), "{lock}");
    scratch.run(&["update", "-C", "p", "absent"]).expect(2, "no dependency named 'absent'");
}

#[test]
fn a_revision_is_a_commit_a_tag_a_branch_or_left_out() {
    let scratch = Scratch::with(&[]);
    let (library, first) = library(&scratch);
    library.git(&["tag", "-a", "v1", "-m", "First"]);
    library.git(&["branch", "topic/old"]);
    let second = library.commit(&[]);
    let unreachable = library.commit(&[]);
    library.git(&["update-ref", "refs/pull/1/head", "HEAD"]);
    library.git(&["reset", "--hard", &second]);
    let bare = "lib = { git = '../lib', dir = './src/' }".to_owned();
    let cases = [&first[..8], &first, "v1", "topic/old"].map(|rev| (entry("lib", &library, rev), &first));
    for (entries, commit) in
        cases.into_iter().chain([(bare, &second), (entry("lib", &library, &unreachable), &unreachable)])
    {
        project(&scratch, "p", &entries);
        scratch.build(&["-C", "p"]).expect(0, "Finished");
        assert!(scratch.read("p/elab.lock").contains(&format!("commit = \"{commit}\"")), "{entries}");
    }
}

#[test]
fn offline_locked_and_dry_run_hold_back() {
    let scratch = Scratch::with(&[]);
    let (library, _) = library(&scratch);
    project(&scratch, "p", &entry("lib", &library, "main"));
    scratch.build(&["-C", "p", "--offline"]).expect(2, "--offline forbids");
    scratch.build(&["-C", "p", "--locked"]).expect(2, "--locked forbids");
    scratch.build(&["-C", "p", "--dry-run"]).expect(1, "3 of 3 modules");
    assert_eq!(scratch.files("p").len(), 2);
    fs::remove_dir_all(scratch.path("lib")).unwrap();
    scratch.build(&["-C", "p", "--offline"]).expect(0, "Pinned lib");
    scratch.write("p/elab.toml", "");
    scratch.build(&["-C", "p", "--locked"]).expect(2, "elab.lock would change");
}

#[test]
fn a_second_project_elaborates_nothing_of_a_dependency() {
    let scratch = Scratch::with(&[]);
    let (library, commit) = library(&scratch);
    let entries = entry("lib", &library, &commit);
    project(&scratch, "p", &entries);
    project(&scratch, "q", &format!("{entries}[options]\npp.all = true\n"));
    for private in [&["--cache-dir", "../elsewhere"][..], &["--no-cache"]] {
        scratch.build(&[&["-C", "p"], private].concat()).expect(0, "3 built");
    }
    assert!(!scratch.path(".home/cache").exists() && !scratch.path("p/.elab").exists());
    scratch.build(&["-C", "p"]).expect(0, "3 built");
    assert_eq!(
        statuses(&scratch.build(&["-C", "q"])),
        ["init.lean cached", "low.lean cached", "high.lean built"]
    );
    for private in [&["--cache-dir", "../another"][..], &["--no-cache"]] {
        scratch.build(&[&["-C", "q"], private].concat()).expect(0, "3 built");
    }
    scratch.run(&["cache", "clean", "--shared"]);
    scratch.build(&["-C", "q"]).expect(0, "2 elaborated");
}

#[test]
fn what_a_remote_cache_gives_stays_with_the_project() {
    let scratch = Scratch::with(&[]);
    let (library, commit) = library(&scratch);
    for folder in ["p", "q"] {
        project(&scratch, folder, &entry("lib", &library, &commit));
    }
    scratch.build(&["-C", "p", "--remote", "../remote", "--remote-write"]).expect(0, "3 built");
    fs::remove_dir_all(scratch.path(".home/cache")).unwrap();
    scratch.build(&["-C", "q", "--remote", "../remote", "--trust-remote"]).expect(0, "3 cached");
    scratch.build(&["-C", "q"]).expect(0, "3 cached");
    assert!(!scratch.path(".home/cache").exists());
}

#[test]
fn a_dependency_brings_its_own_dependencies_options_and_modules() {
    let scratch = Scratch::with(&[]);
    let (library, _) = library(&scratch);
    let middle = Repository::new(&scratch, "middle");
    let settings = format!(
        "options.parser.max_digits = 77\n[dependencies]\n{}near.path = '../near'",
        entry("lib", &library, "main")
    );
    middle.commit(&[
        ("src/elab.toml", &settings),
        ("src/low.lean", "import low near util\ndefinition two := nat.succ (keep one)\nprint options"),
        ("src/util.lean", "definition keep (n : nat) := n"),
        ("src/mid.lean", "import .low"),
        ("near/near.lean", ""),
    ]);
    project(&scratch, "p", &format!("zed.path = 'vendor'\n{}", entry("middle", &middle, "main")));
    scratch.write("p/vendor/util.lean", "definition first := nat.zero");
    scratch.write("p/vendor/unused.lean", "nonsense");
    scratch.write("p/high.lean", "import mid util\ndefinition both : eq first first := eq.refl _\ncheck two");
    let run = scratch.build(&["-C", "p"]).expect(0, "Pinned lib");
    assert!(run.stdout.contains("max_digits"), "{}", run.stdout);
}

#[test]
fn two_revisions_are_an_error_that_names_who_wants_each() {
    let scratch = Scratch::with(&[]);
    let (library, first) = library(&scratch);
    let second = library.commit(&[]);
    project(&scratch, "p", &format!("{}mine.path = '../mine'", entry("lib", &library, "main")));
    for name in ["lib", "renamed"] {
        project(&scratch, "mine", &entry(name, &library, &first));
        let run = scratch.build(&["-C", "p"]).expect(2, "two revisions of 'lib'");
        run.expect(2, "the project wants 'main'").expect(2, &format!("'mine' wants '{first}'"));
    }
    project(&scratch, "mine", &format!("{}back.path = '../p'", entry("lib", &library, &second)));
    scratch.build(&["-C", "p"]).expect(0, "3 built");
}

#[test]
fn each_mistake_gets_one_clear_error() {
    let scratch = Scratch::with(&[]);
    let (library, _) = library(&scratch);
    let url = library.url();
    for (fields, complaint) in [
        (format!("git = '{url}-absent'"), "cannot fetch"),
        (format!("git = '{url}', rev = 'absent'"), "does not have the revision 'absent'"),
        (format!("git = '{url}', rev = '{}'", "0123456789".repeat(4)), "does not have the revision '0123"),
        (format!("git = '{url}', dir = 'absent'"), "has no folder 'absent'"),
        ("path = 'absent'".to_owned(), "there is no folder"),
        (format!("git = '{url}', path = '.'"), "elab.toml:2:0: the dependency 'lib' is wrong"),
        ("rev = 'main'".to_owned(), "needs 'git' or 'path'"),
    ] {
        project(&scratch, "p", &format!("lib = {{ {fields} }}"));
        let run = scratch.build(&["-C", "p"]).expect(2, complaint);
        assert_eq!(
            run.stderr.lines().filter(|line| !line.starts_with("Fetching")).count(),
            1,
            "{}",
            run.stderr
        );
    }
    project(&scratch, "p", &entry("lib", &library, "main"));
    build_without_git(&scratch).expect(2, "needs git, which is not installed");
    assert!(!scratch.path("p/elab.lock").exists());
}

#[test]
fn no_value_becomes_an_option_or_a_helper() {
    let scratch = Scratch::with(&[]);
    for (fields, complaint) in [
        ("git = '--upload-pack=true'", "is not the address of a repository"),
        ("git = 'ext::true'", "is not the address of a repository"),
        ("git = 'helper:///lib'", "is not the address of a repository"),
        ("git = 'ssh://-V/lib'", "is not the address of a repository"),
        ("git = '../lib', rev = '--all'", "'--all' cannot be one"),
        ("git = '../lib', rev = 'main:refs/heads/other'", "cannot be one"),
        ("git = '../lib', dir = 'src/../..'", "must stay inside"),
        ("git = '../lib', dir = '/src'", "must stay inside"),
    ] {
        project(&scratch, "p", &format!("lib = {{ {fields} }}"));
        build_without_git(&scratch).expect(2, complaint);
    }
    project(&scratch, "p", "lib = { git = '../lib' }");
    scratch
        .write("p/elab.lock", "version = 1\n[[dependency]]\nname = 'lib'\ngit = '../lib'\ncommit = '../..'");
    build_without_git(&scratch).expect(2, "is not a full id");
}

#[test]
fn a_fetched_repository_reaches_nothing_outside_itself() {
    let scratch = Scratch::with(&[("outside/init.lean", PRELUDE), ("outside/low.lean", LOW)]);
    let (library, _) = library(&scratch);
    symlink(scratch.path("outside"), scratch.path("lib/away")).unwrap();
    symlink("src", scratch.path("lib/alias")).unwrap();
    let leaving = format!("dependencies.out.path = '{}'", scratch.path("outside").display());
    library.commit(&[("leaves/elab.toml", &leaving)]);
    for (dir, status, said) in
        [("away", 2, "has no folder"), ("leaves", 2, "leads out"), ("alias", 0, "3 built")]
    {
        project(&scratch, "p", &format!("lib = {{ git = '../lib', dir = '{dir}' }}"));
        scratch.build(&["-C", "p"]).expect(status, said);
    }
}

#[test]
fn several_fetches_at_once_agree() {
    let scratch = Scratch::with(&[]);
    let (library, commit) = library(&scratch);
    let folders = ["p", "p", "q", "r"];
    folders.iter().for_each(|folder| project(&scratch, folder, &entry("lib", &library, "main")));
    let builds =
        folders.map(|it| scratch.command(&["build", "-C", it]).stderr(Stdio::piped()).spawn().unwrap());
    for (build, folder) in builds.into_iter().zip(folders) {
        let output = build.wait_with_output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        assert!(scratch.read(&format!("{folder}/elab.lock")).contains(&commit));
    }
}

#[test]
fn a_fetch_that_is_killed_at_any_step_damages_nothing() {
    // It stands in for git. At the chosen step it leaves what a killed git does, and kills the elab that ran it.
    let stand_in = "#!/bin/sh\nPATH=$REAL_PATH\ncase \" $* \" in *\" $STEP \"*)\n\
        mkdir -p \"$2/repository/refs/heads\"; touch \"$2/repository/config.lock\" \"$2/repository/refs/heads/main.lock\"\n\
        kill -9 $PPID; exit 1;; esac\nexec git \"$@\"\n";
    for step in ["init", "fetch", "ls-tree", "cat-file", "log"] {
        let scratch = Scratch::with(&[("bin/git", stand_in)]);
        fs::set_permissions(scratch.path("bin/git"), fs::Permissions::from_mode(0o755)).unwrap();
        project(&scratch, "p", &entry("lib", &library(&scratch).0, "main"));
        let mut killed = scratch.command(&["build", "-C", "p"]);
        killed
            .env("PATH", scratch.path("bin"))
            .env("REAL_PATH", std::env::var_os("PATH").unwrap())
            .env("STEP", step);
        assert_eq!(killed.output().unwrap().status.code(), None, "{step}");
        scratch.build(&["-C", "p"]).expect(0, "3 built");
    }
}

#[test]
fn the_files_read_the_same_from_windows_and_a_merge_conflict_is_named() {
    let scratch = Scratch::with(&[]);
    let (library, _) = library(&scratch);
    project(&scratch, "p", &entry("lib", &library, "main"));
    scratch.build(&["-C", "p"]);
    library.commit(&[("src/low.lean", BROKEN_LOW)]);
    for file in ["p/elab.toml", "p/elab.lock"] {
        scratch.write(file, format!("\u{feff}{}", scratch.read(file).replace('\n', "\r\n")));
    }
    let lock = scratch.read("p/elab.lock");
    for flags in [&["--locked", "--offline"][..], &[]] {
        scratch.build(&[&["-C", "p"], flags].concat()).expect(0, "3 cached");
    }
    assert_eq!(scratch.read("p/elab.lock"), lock);
    scratch.write("p/elab.lock", "version = 2");
    scratch.build(&["-C", "p"]).expect(2, "has format 2");
    scratch.write(
        "p/elab.lock",
        lock.replace("commit =", "<<<<<<< HEAD\r\n=======\r\n>>>>>>> other\r\ncommit ="),
    );
    scratch.build(&["-C", "p"]).expect(2, "elab.lock:8:0: the file has a merge conflict");
    scratch.run(&["update", "-C", "p"]).expect(0, "Pinned lib");
}

#[test]
fn a_home_inside_the_project_is_no_part_of_it() {
    let scratch = Scratch::with(&[]);
    let (library, _) = library(&scratch);
    library.commit(&[("tests/wrong.lean", "nonsense")]);
    project(&scratch, "p", &entry("lib", &library, "main"));
    Run::of(scratch.command(&["build", "-C", "p"]).env("ELAB_HOME", scratch.path("p/home")))
        .expect(0, "3 built");
}
