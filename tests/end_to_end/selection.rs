//! Which files a build takes, which module an import finds, and what is said when that may surprise.

use crate::support::scratch::{PRELUDE, Run, Scratch};

const FALSE_PROOF: &str = "theorem wrong : eq nat.zero (nat.succ nat.zero) := eq.refl _";

fn with_prelude(files: &[(&str, &str)]) -> Scratch {
    Scratch::with(&[&[("init.lean", PRELUDE)], files].concat())
}

#[track_caller]
fn assert_advice(run: &Run, part: &str) {
    let lines = run.lines("diagnostic");
    assert!(
        lines.len() == 1 && lines[0]["advice"] == true && run.diagnostics()[0].contains(part),
        "{}",
        run.stdout
    );
}

#[test]
fn the_project_file_is_read_as_linja_reads_it() {
    let scratch = with_prelude(&[("a.lean", ""), ("src/b.lean", ""), ("src/old/a.lean", "")]);
    for (lines, built, left_out) in [
        ("+ src/", "src/b src/old/a", None),
        ("+ a.lean", "a src/old/a", None),
        ("+ ./\n- src/old/", "a src/b", None),
        ("+ *.lean\n- old\n- src", "a src/b src/old/a", None),
        ("+ src/*.lean\n- src/old", "src/b", None),
        ("+ b.lean\n+ [", "src/b", None),
        (
            "+ *.lean\n- src/",
            "a",
            Some(".project:2:0: warning: as linja reads it, this line leaves out src/b.lean, src/old/a.lean"),
        ),
        ("- a*\n+ *.lean", "src/b", Some("leaves out a.lean, src/old/a.lean")),
        ("+ a.lean\n+ src", "a src/old/a", Some("no '+' line takes in src/b.lean,")),
    ] {
        scratch.write(".project", lines);
        let run = scratch.build(&["--deny-warnings"]).expect(0, "Finished");
        let stems: Vec<_> =
            run.modules()[1..].iter().map(|it| it.split('.').next().unwrap().to_owned()).collect();
        assert_eq!(stems.join(" "), built, "{lines}");
        match left_out {
            Some(advice) => assert_advice(&run, advice),
            None => assert_eq!(run.diagnostics(), [""; 0], "{lines}"),
        }
    }
    scratch.write("elab.toml", "exclude = ['src/b.lean']");
    assert_eq!(scratch.build(&[]).diagnostics(), [""; 0]);
}

#[test]
fn a_false_proof_is_not_passed_over() {
    for (file, lines) in [("src/a.lean", "+ init.lean\n+ src/"), ("B.LEAN", "+ *.lean"), ("B.LEAN", "")] {
        let run = with_prelude(&[(file, FALSE_PROOF), (".project", lines)]).build(&[]);
        assert_eq!((run.status, &run.modules()[1..]), (1, &[format!("{file} failed")][..]));
    }
}

#[test]
fn editors_copies_and_exclusions_are_left_out() {
    let scratch = with_prelude(&[
        ("elab.toml", "exclude = ['./old', './top.lean']"),
        ("flycheck_a.lean", "!"),
        ("old/a.lean", "!"),
        ("top.lean", "!"),
        ("sub/top.lean", ""),
    ]);
    assert_eq!(scratch.build(&[]).modules(), ["init.lean built", "sub/top.lean built"]);
    assert_eq!(scratch.build(&["flycheck_a.lean"]).status, 1);
}

#[cfg(unix)]
#[test]
fn one_file_is_one_module_however_it_is_reached() {
    let scratch = with_prelude(&[
        ("elab.toml", "path = ['src']"),
        ("src/one.lean", "definition one := nat.zero"),
        ("main.lean", "import one src.one alias linked.one"),
    ]);
    std::os::unix::fs::symlink("src/one.lean", scratch.path("alias.lean")).unwrap();
    std::os::unix::fs::symlink("src", scratch.path("linked")).unwrap();
    scratch.build(&[]).expect(0, "3 built");
    scratch.build(&["main", "--no-cache"]).expect(0, "3 built");
}

#[test]
fn a_file_that_no_import_reaches_gets_advice() {
    let run = with_prelude(&[("a.lean", ""), ("a/default.lean", "")]).build(&["--deny-warnings"]);
    assert_advice(
        &run.expect(0, ""),
        "a.lean:1:0: warning: no import reaches this file, because a/default.lean",
    );
    assert_advice(&with_prelude(&[("B.LEAN", "")]).build(&[]), "B.LEAN:1:0: warning: an import finds only");
}

#[test]
fn the_order_of_the_targets_changes_no_verdict() {
    let scratch = Scratch::with(&[
        ("init.lean", PRELUDE),
        ("a.lean", "import sub.c"),
        ("sub/b.lean", "import c a\ncheck near"),
        ("sub/c.lean", "definition near := nat.zero"),
        ("x/init.lean", PRELUDE),
        ("x/d.lean", "import e\ncheck of_x"),
        ("x/e.lean", "definition of_x := nat.zero"),
        ("y/init.lean", PRELUDE),
        ("y/d.lean", "import e\ncheck of_y"),
        ("y/e.lean", "definition of_y := nat.zero"),
    ]);
    for [first, second] in [["a.lean", "sub/b.lean"], ["x/d.lean", "y/d.lean"]] {
        let [mut forth, mut back] = [[first, second], [second, first]]
            .map(|targets| scratch.build(&[&["--no-cache"], &targets[..]].concat()).expect(0, "").modules());
        forth.sort();
        back.sort();
        assert_eq!(forth, back);
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_file_with_a_latin1_name_is_built() {
    use std::os::unix::ffi::OsStrExt;
    let scratch = with_prelude(&[]);
    std::fs::write(scratch.path("").join(std::ffi::OsStr::from_bytes(b"caf\xe9.lean")), FALSE_PROOF).unwrap();
    assert_eq!(scratch.build(&[]).modules(), ["init.lean built", "caf%E9.lean failed"]);
}

#[test]
fn a_dot_in_a_files_name_is_no_folder() {
    let run = with_prelude(&[
        ("a.lean", include_str!("cases/imports/import_dotted_file.lean")),
        ("one.two.lean", ""),
    ])
    .build(&[]);
    let message =
        "cannot find the module 'one.two'; one.two.lean exists, but the module must be one/two.lean";
    assert_eq!(run.diagnostics(), [format!("a.lean:3:7: error: {message}")]);
}

#[test]
fn an_import_of_the_other_kind_says_so() {
    let run = with_prelude(&[
        ("a.lean", include_str!("cases/imports/import_other_kind.lean")),
        ("points.hlean", "prelude"),
    ])
    .build(&[]);
    let message =
        "cannot find the module 'points'; points.hlean exists, but a .lean file imports only .lean files";
    assert_eq!(run.diagnostics(), [format!("a.lean:3:7: error: {message}")]);
}

#[test]
fn a_module_that_another_root_hides_gets_advice() {
    let scratch = Scratch::with(&[
        ("lib/init.lean", PRELUDE),
        ("lib/helpers.lean", "definition answer := nat.zero"),
        ("p/helpers.lean", "definition answer := nat.succ nat.zero"),
        ("p/a.lean", include_str!("cases/imports/import_shadowed_by_path.lean")),
    ]);
    let build = || {
        let mut command = scratch.command(&["build", "-C", "p", "--deny-warnings"]);
        Run::of(command.env("LEAN_PATH", scratch.path("lib"))).expect(0, "")
    };
    build()
        .expect(0, "a.lean:3:7: warning: 'helpers' is taken from")
        .expect(0, "own helpers.lean is passed over");
    scratch.write("p/b.lean", "import .helpers");
    assert!(!build().stderr.contains("passed over"));
}

#[test]
fn a_module_of_lean_2s_library_points_to_init_once() {
    let scratch = Scratch::with(&[
        ("a.hlean", "import homotopy.susp algebra.homotopy_group"),
        ("b.hlean", "import homotopy.hopf no"),
    ]);
    let errors = scratch.build(&[]).diagnostics();
    assert_eq!(
        (errors.len(), errors.iter().filter(|it| it.contains("`elab init`")).count()),
        (4, 1),
        "{errors:#?}"
    );
}
