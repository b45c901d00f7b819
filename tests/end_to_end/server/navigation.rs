//! Definitions, references and symbols.

use serde_json::{Value, json};

use crate::support::editor::Editor;
use crate::support::git::Repository;
use crate::support::scratch::{LOW, PRELUDE, Scratch};

const SHAPES: &str = "import low
namespace shapes
structure point := (x : nat) (y : nat)
section
variable (size : nat)
inductive shape := dot : point → shape | line : shape
definition square := point.mk size size
end
definition count : nat → nat | count nat.zero := one | count (nat.succ n) := count n
infix ` ⊞ `:50 := point.mk
end shapes
namespace other
definition square := shapes.shape.line
end other
";
const USER: &str = "import shapes
open shapes other
definition a : point := square one
definition b : shape := square
definition c (one : nat) := λ n, point.x (one ⊞ n)
check point.rec_on
";

fn workspace() -> Scratch {
    Scratch::with(&[
        ("elab.toml", ""),
        ("init.lean", PRELUDE),
        ("low.lean", LOW),
        ("shapes.lean", SHAPES),
        ("user.lean", USER),
        ("apart.lean", "definition one := nat.zero\ncheck one"),
    ])
}

#[track_caller]
fn definition(editor: &mut Editor<'_>, file: &str, marked: &str) -> String {
    let found = editor.ask("textDocument/definition", file, marked);
    editor.places(&found).join(" ")
}

#[track_caller]
fn references(editor: &mut Editor<'_>, file: &str, marked: &str, with_declaration: bool) -> Vec<String> {
    let mut parameters = editor.place(file, marked);
    parameters["context"] = json!({ "includeDeclaration": with_declaration });
    let found = editor.request("textDocument/references", parameters);
    let mut places = editor.places(&found["result"]);
    places.sort();
    places
}

#[test]
fn a_name_leads_to_its_definition() {
    let scratch = workspace();
    let editor = &mut Editor::start(&scratch);
    editor.type_in("user.lean", USER);
    for (marked, place) in [
        ("import sh|apes", "shapes.lean:0:0"),
        ("square o|ne", "low.lean:0:11"),
        ("squ|are one", "shapes.lean:6:11"),
        ("shape := squ|are", "shapes.lean:12:11"),
        ("point.|x", "shapes.lean:2:20"),
        ("point.rec|_on", "shapes.lean:2:10"),
        ("(o|ne ⊞", "user.lean:4:14"),
        ("⊞ |n", "user.lean:4:30"),
        ("one |⊞", "shapes.lean:2:10"),
        ("op|en", ""),
    ] {
        assert_eq!(definition(editor, "user.lean", marked), place, "{marked}");
    }
    editor.type_in("shapes.lean", &format!("-- moved\n{SHAPES}"));
    assert_eq!(definition(editor, "user.lean", "squ|are one"), "shapes.lean:7:11");
    assert_eq!(definition(editor, "shapes.lean", "mk s|ize"), "shapes.lean:5:10");
}

#[test]
fn definitions_lead_into_the_shipped_library_and_into_dependencies_which_check_there() {
    let scratch = Scratch::with(&[("mine/elab.toml", "")]);
    let library = Repository::new(&scratch, "library");
    library.commit(&[("elab.toml", ""), ("far.lean", "/- From afar. -/\ntheorem far : true := trivial\n")]);
    scratch.write("mine/elab.toml", format!("[dependencies]\nfar = {{ git = \"{}\" }}\n", library.url()));
    let text = "import far\nexample : true ∧ true := begin note h := far, exact and.intro h h end";
    let editor = &mut Editor::start(&scratch);
    assert!(editor.check("mine/a.lean", text)[0].contains("`elab build` does that"));
    assert_eq!(scratch.run(&["update", "-C", "mine"]).status, 0);
    assert_eq!(editor.problems("mine/a.lean"), [""; 0]);
    assert!(editor.hover("mine/a.lean", ":= f|ar").contains("From afar."));
    assert_eq!(definition(editor, "mine/a.lean", "intro |h"), "mine/a.lean:1:36");

    for (marked, folder, name) in
        [(":= f|ar", ".home/checkouts/", "far"), ("and.in|tro", ".home/shipped/", "intro")]
    {
        let place = definition(editor, "mine/a.lean", marked);
        let [file, line, column] = place.split(':').collect::<Vec<_>>()[..] else { panic!("{place}") };
        let text = scratch.read(file);
        let there: String =
            text.lines().nth(line.parse().unwrap()).unwrap().chars().skip(column.parse().unwrap()).collect();
        assert!(file.starts_with(folder) && there.starts_with(name), "{place}: {there}");
        let before = scratch.files(folder);
        assert_eq!(editor.check(file, &text), [""; 0]);
        assert!(scratch.files(folder) == before);
    }
}

#[test]
fn references_cover_closed_files_and_tell_namesakes_apart() {
    let scratch = workspace();
    let editor = &mut Editor::start(&scratch);
    editor.type_in("low.lean", LOW);
    let uses = ["low.lean:1:18", "low.lean:2:10", "shapes.lean:8:49", "user.lean:2:31"];
    assert_eq!(references(editor, "low.lean", "definition o|ne", false), uses);
    editor.type_in("shapes.lean", SHAPES);
    assert_eq!(
        references(editor, "shapes.lean", "squ|are := point", true),
        ["shapes.lean:6:11", "user.lean:2:24"]
    );
    assert_eq!(references(editor, "shapes.lean", "(s|ize", false), ["shapes.lean:6:30", "shapes.lean:6:35"]);
    assert!(
        references(editor, "shapes.lean", "definition c|ount", false)
            .contains(&"shapes.lean:8:77".to_owned())
    );
}

#[test]
fn symbols_are_listed_by_document_and_found_by_name() {
    fn outline(symbols: &Value) -> String {
        let shown = |it: &Value| {
            format!("{}({})", it["name"].as_str().unwrap(), outline(&it["children"])).replace("()", "")
        };
        symbols.as_array().into_iter().flatten().map(shown).collect::<Vec<_>>().join(" ")
    }
    let scratch = workspace();
    for (nests, wanted) in [
        (true, "shapes(point(x y) section(shape(dot line) square) count) other(square)"),
        (false, "shapes point x y section shape dot line square count other square"),
    ] {
        let mut editor = Editor::launch(&scratch, scratch.command(&["server"]));
        editor.initialize(
            json!({ "textDocument": { "documentSymbol": { "hierarchicalDocumentSymbolSupport": nests } } }),
        );
        let found = editor.request("workspace/symbol", json!({ "query": "SQUA" }))["result"].clone();
        assert_eq!(outline(&found), "other.square shapes.square");
        assert_eq!(editor.places(&json!([found[0]["location"]])), ["shapes.lean:12:11"]);
        editor.type_in("shapes.lean", SHAPES);
        assert_eq!(outline(&editor.ask("textDocument/documentSymbol", "shapes.lean", "|")), wanted);
    }
}
