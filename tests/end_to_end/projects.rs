//! Finding the project, its files and their imports.

use crate::support::scratch::{PRELUDE, Run, Scratch};

#[test]
fn imports_may_be_folders_or_relative() {
    let project = Scratch::with(&[
        ("init.lean", PRELUDE),
        ("a/default.lean", "import .b\n"),
        ("a/b.lean", "import ..c\n"),
        ("c.lean", ""),
        ("my main-1.0.lean", "import a\n"),
    ]);
    let modules = project.build(&["my main-1.0.lean"]).modules();
    assert_eq!(
        modules,
        [
            "init.lean built",
            "c.lean built",
            "a/b.lean built",
            "a/default.lean built",
            "my main-1.0.lean built"
        ]
    );
}

#[test]
fn a_module_may_import_its_namesake_from_another_root() {
    let project = Scratch::with(&[
        ("base/init.lean", PRELUDE),
        ("base/same.lean", "definition first := nat.zero\n"),
        ("own/same.lean", "import same\ndefinition second := first\n"),
    ]);
    assert_eq!(project.build(&["-C", "own", "--path", "../base"]).status, 0);
    assert_eq!(
        Run::of(project.command(&["build", "-C", "own"]).env("LEAN_PATH", project.path("base"))).status,
        0
    );
    assert!(!project.path("base/.elab").exists());
}

#[test]
fn project_files_choose_the_sources() {
    let project = Scratch::with(&[
        (".project", "+ *.lean\n- draft*.lean\n"),
        ("elab.toml", "exclude = [\"old\"]\n"),
        ("init.lean", PRELUDE),
        ("deep/draft1.lean", "nonsense"),
        ("old/x.lean", "nonsense"),
    ]);
    assert_eq!(project.build(&["-C", "deep"]).modules(), ["init.lean built"]);
}

#[test]
fn a_missing_import_is_an_error_at_its_name() {
    let run = Scratch::with(&[("init.lean", PRELUDE), ("a.lean", "\nimport nowhere\n")]).build(&[]);
    assert_eq!(run.status, 1);
    assert!(
        run.diagnostics()[0].starts_with("a.lean:2:7: error: cannot find the module 'nowhere'"),
        "{}",
        run.stdout
    );
}

#[test]
fn a_cycle_is_shown_whole() {
    let project = Scratch::with(&[
        ("init.lean", PRELUDE),
        ("a.lean", "import b"),
        ("b.lean", "import c"),
        ("c.lean", "import a"),
    ]);
    let run = project.build(&[]);
    assert!(
        run.diagnostics().iter().any(|it| it.ends_with("a.lean → b.lean → c.lean → a.lean")),
        "{}",
        run.stdout
    );
}

#[test]
fn text_that_is_not_utf8_is_a_located_error_unless_it_is_in_a_comment() {
    let project = Scratch::with(&[("init.lean", PRELUDE)]);
    project.write("a.lean", b"-- caf\xe9 \0\n/- /- \xc3 -/ \" \xff-/ check nat --\xe2");
    assert!(project.build(&[]).expect(0, "").diagnostics()[0].contains("info: nat : "));
    for text in [&b"-- \xe9\n/- -/ \xe9"[..], b"\nx \"-- \xe9\""] {
        project.write("a.lean", text);
        let errors = project.build(&[]).diagnostics();
        assert!(errors[0].starts_with("a.lean:2:6: error: the file is not valid UTF-8"), "{errors:?}");
    }
}

#[test]
fn a_wrong_call_exits_with_2() {
    let project = Scratch::with(&[("init.lean", PRELUDE)]);
    for arguments in [&["nowhere"][..], &["-D", "no.such=1"], &["--path", "nowhere"], &["-j", "0"]] {
        assert_eq!(project.build(arguments).status, 2, "{arguments:?}");
    }
}

#[test]
fn an_ignored_option_gets_advice_wherever_it_is_set() {
    let project = Scratch::with(&[
        ("elab.toml", "[options]\npp.all = true\n\"simplify.fuse\" = true\n"),
        ("init.lean", "prelude\nset_option pp.beta true\nset_option trace.anything true\n"),
    ]);
    for _ in ["cold", "cached"] {
        let run = project.build(&["--deny-warnings", "-Dverbose=true"]);
        let expected = [
            "elab.toml:3:0: warning: elab ignores the option 'simplify.fuse'",
            "<command line>:1:0: warning: elab ignores the option 'verbose'",
            "init.lean:3:11: warning: elab ignores the option 'trace.anything'",
        ];
        assert_eq!((run.status, run.diagnostics()), (0, expected.map(str::to_owned).to_vec()));
        assert!(run.lines("diagnostic").iter().all(|line| line["advice"] == true));
    }
}
