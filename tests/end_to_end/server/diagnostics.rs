//! Diagnostics and progress: on unsaved text, across imports and projects, and at the right positions.

use serde_json::json;

use crate::support::editor::{Editor, position, start};
use crate::support::scratch::{HIGH, LOW, PRELUDE, Scratch, project};

const UNKNOWN: &str = "unknown identifier";

#[test]
fn unsaved_text_is_checked_and_queries_answer_in_place() {
    let scratch = project();
    let mut editor = Editor::start(&scratch);
    assert_eq!(editor.check("high.lean", HIGH), [""; 0]);
    let problems = editor.check(
        "high.lean",
        "import low\ncheck one\neval nat.succ one\n  check xyzzy\nexample : nat := sorry\n",
    );
    assert_eq!(problems[..2], ["1:0 3 one : nat", "2:0 3 2"]);
    assert!(problems[2].starts_with("3:8 1 unknown identifier 'xyzzy'"), "{problems:?}");
    assert!(problems[3].starts_with("4:17 2 'sorry'"), "{problems:?}");
    assert_eq!(editor.check("high.lean", HIGH), [""; 0]);
    editor.check("high.lean", "check xyzzy");
    editor.close("high.lean");
    editor.wait_for(|it| it["params"]["diagnostics"] == json!([]));
}

#[test]
fn an_unsaved_edit_to_an_import_reaches_its_importers_and_never_the_cache() {
    let scratch = project();
    scratch.write("elab.toml", "");
    scratch.write("top.lean", "import high\n");
    scratch.build(&[]).expect(0, "");
    let cached = scratch.files(".elab");
    let mut editor = Editor::start(&scratch);
    let top = "import high\ncheck two\n";
    assert!(editor.check("top.lean", top)[0].contains(UNKNOWN));
    editor.check("low.lean", &format!("{LOW}definition two := nat.succ one\n"));
    assert_eq!(editor.problems("top.lean"), ["1:0 3 two : nat"]);

    editor.check("low.lean", &format!("{LOW}definition two := xyzzy\n"));
    let problems = editor.problems("top.lean");
    assert_eq!(problems[0], "0:7 1 the import 'high' does not build, because low.lean has errors");

    editor.close("low.lean");
    assert!(editor.problems("top.lean")[0].contains(UNKNOWN));
    assert!(scratch.files(".elab") == cached);
}

#[test]
fn changes_on_the_disk_are_noticed_without_being_announced() {
    let scratch = project();
    let mut editor = Editor::start(&scratch);
    assert!(editor.check("top.lean", "import extra.more\ncheck two\n")[0].contains("extra.more"));
    scratch.write("extra/more.lean", "import low\n");
    assert!(editor.problems("top.lean")[0].contains(UNKNOWN));
    scratch.write("low.lean", "definition two := nat.zero\n");
    assert_eq!(editor.problems("top.lean"), ["1:0 3 two : nat"]);
    scratch.write("elab.toml", "path = 3");
    assert!(editor.problems("top.lean")[0].contains("this file cannot be checked"));
    scratch.write("elab.toml", "");
    assert_eq!(editor.problems("top.lean"), ["1:0 3 two : nat"]);
}

#[test]
fn several_projects_loose_files_and_unnamed_buffers_are_served_at_once() {
    let scratch = Scratch::with(&[
        ("my project #1/elab.toml", ""),
        ("my project #1/init.lean", PRELUDE),
        ("my project #1/low.lean", LOW),
        ("other/elab.toml", "allow_axioms = []"),
        ("other/init.lean", PRELUDE),
        ("other/low.lean", "constant one : Type.{0}\n"),
        ("loose/init.lean", PRELUDE),
    ]);
    let mut editor = Editor::start(&scratch);
    let text = "import low\ncheck one\ndefinition same_one := one\n";
    assert_eq!(editor.check("my project #1/sub é/a.lean", text), ["1:0 3 one : nat"]);
    let problems = editor.check("other/a.lean", text);
    assert_eq!(problems[0], "1:0 3 one : Prop");
    assert!(problems[1].contains("rests on the axiom 'one'"), "{problems:?}");
    assert_eq!(editor.check("loose/a.lean", "check nat.zero"), ["0:0 3 0 : nat"]);
    assert!(!scratch.path("loose/.elab").exists());
    assert_eq!(editor.check("untitled:Untitled-1", "prelude\ncheck Type.{0}"), ["1:0 3 Prop : Type"]);
    assert!(editor.check("loose/notes.txt", "")[0].contains("not a .lean or .hlean file"));
}

#[test]
fn columns_count_utf_16_unless_the_editor_offers_another_encoding() {
    let (scratch, text) = (project(), "-- a\r\n/- 𝔸→ -/ check xyzzy\r\n");
    for (offered, chosen, column) in [
        (json!(null), "utf-16", 16),
        (json!(["utf-8"]), "utf-8", 20),
        (json!(["koi8", "utf-32"]), "utf-32", 15),
    ] {
        let mut editor = Editor::launch(&scratch, scratch.command(&["server", "--stdio"]));
        let capabilities = editor.initialize(json!({ "general": { "positionEncodings": offered } }));
        assert_eq!(capabilities["positionEncoding"], chosen);
        editor.type_in("a.lean", text);
        let range = editor.settled("a.lean")[0]["range"].clone();
        assert_eq!((start(&range), &range["end"]["character"]), (format!("1:{column}"), &json!(column + 5)));
        editor.change("a.lean", json!([{ "range": range, "text": "nat\r\ncheck eq.refl" }]), "");
        let problems = editor.problems("a.lean");
        assert!(
            problems[0].ends_with("3 nat : Type") && problems[1].starts_with("2:0 3 eq.refl"),
            "{problems:?}"
        );
    }
}

/// A command that runs for hours unless it is cancelled.
const ENDLESS: &str = "set_option tactic.max_steps 4000000000
set_option elaborator.max_reduction_steps 4000000000
example : false := by do 500 (try (do 500 (try (do 500 (try (do 500 id; fail)); fail)); fail)); now
";

#[test]
fn diagnostics_come_as_declarations_end_and_a_newer_edit_cancels_older_work() {
    let scratch = Scratch::with(&[]);
    let mut editor = Editor::start(&scratch);
    let text = format!("check xyzzy\n{ENDLESS}example : true := 0\n");
    editor.type_in("a.lean", &text);
    editor.wait_for(|it| it["params"]["diagnostics"].as_array().is_some_and(|all| all.len() == 2));
    let progress = editor.wait_for(|it| it["method"] == "$/lean/fileProgress");
    let processing = progress["params"]["processing"].as_array().unwrap();
    assert_eq!(processing.len(), 1);
    assert_eq!(processing[0]["range"]["start"], position(&text, "|example : false"));
    assert!(editor.hover("a.lean", "example : tr|ue").contains("true : Prop"));

    let asked = editor.pose("$/lean/plainGoal", editor.place("a.lean", "; now|"));
    editor.notify("$/cancelRequest", json!({ "id": asked }));
    assert_eq!(editor.response(&asked)["error"]["code"], -32800);
    // More of these than there are threads would block all others if they ran on.
    for spaces in 1..40 {
        let asked = editor.pose("$/lean/plainGoal", editor.place("a.lean", "; now|"));
        editor.type_in("a.lean", &text.replace("by do", &format!("by{}do", " ".repeat(spaces))));
        assert_eq!(editor.response(&asked)["error"]["code"], -32801);
    }
    assert_eq!(editor.check("a.lean", "check true"), ["0:0 3 true : Prop"]);
    assert!(editor.hover("a.lean", "tr|ue").contains("true : Prop"));
}

#[test]
fn a_proof_that_loops_ends_at_its_limit() {
    let scratch = Scratch::with(&[]);
    let problems = Editor::start(&scratch).check("a.lean", "example : true := by repeat id\ncheck true");
    assert!(problems[0].contains("loop") && problems[1] == "1:0 3 true : Prop", "{problems:?}");
}
