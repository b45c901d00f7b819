//! What must never end the server, and how it does end.

use serde_json::{Value, json};

use crate::support::editor::Editor;
use crate::support::scratch::{HIGH, project};

#[test]
fn malformed_messages_get_errors_and_the_server_goes_on() {
    let scratch = project();
    let mut editor = Editor::launch(&scratch, scratch.command(&["server"]));
    assert_eq!(editor.request("textDocument/hover", json!({}))["error"]["code"], -32002);
    editor.initialize(json!("nonsense"));
    let bodies = [
        ("{", -32700),
        ("", -32700),
        ("[1]", -32600),
        ("{\"method\":7}", -32600),
        (&"[".repeat(99_999), -32700),
    ];
    for (body, code) in bodies {
        editor.send(body);
        assert_eq!(editor.response(&Value::Null)["error"]["code"], code);
    }
    editor.write(b"\xff\xfe noise\r\nContent-Length: many\r\n\r\nContent-Length: 99999999999999\r\n\r\n");
    editor.write("Content-Length: 2\r\n\r\n{}too long");
    editor.notify("textDocument/didOpen", json!({ "textDocument": 3 }));
    editor.notify("no/such/thing", json!(null));
    assert_eq!(editor.request("no/such/method", json!({}))["error"]["code"], -32601);
    assert_eq!(editor.request("textDocument/hover", json!({ "position": "here" }))["error"]["code"], -32602);

    assert_eq!(editor.check("high.lean", HIGH), [""; 0]);
    let far = json!({ "line": 99, "character": 4_000_000_000u32 });
    for file in ["high.lean", "not-open.lean"] {
        let place = json!({ "textDocument": { "uri": editor.uri(file) }, "position": far });
        assert_eq!(editor.request("textDocument/hover", place).get("result"), Some(&Value::Null));
    }
    let backwards = json!({ "start": far, "end": { "line": 1, "character": 0 } });
    editor.change("high.lean", json!([{ "range": backwards, "text": "check one" }]), "");
    assert_eq!(editor.problems("high.lean"), ["1:0 3 one : nat"]);
}

#[test]
fn it_exits_with_0_only_after_shutdown() {
    let scratch = project();
    for (shuts_down, status) in [(true, 0), (false, 1)] {
        let mut editor = Editor::start(&scratch);
        editor.check("high.lean", HIGH);
        if shuts_down {
            assert_eq!(editor.request("shutdown", Value::Null).get("result"), Some(&Value::Null));
            assert_eq!(editor.request("workspace/symbol", json!({ "query": "" }))["error"]["code"], -32600);
        }
        editor.notify("exit", Value::Null);
        assert_eq!(editor.process.0.wait().unwrap().code(), Some(status));
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_dead_worker_is_replaced_with_the_unsaved_texts() {
    let scratch = project();
    let mut editor = Editor::start(&scratch);
    editor.check("low.lean", "definition unsaved := nat.zero");
    for round in 0..5 {
        assert_eq!(
            editor.check("high.lean", &format!("import low check unsaved -- {round}")),
            ["0:11 3 unsaved : nat"]
        );
        let killed = std::process::Command::new("kill").args(["-9", &editor.worker().unwrap()]).status();
        assert!(killed.unwrap().success());
        assert!(editor.hover("high.lean", "uns|aved").contains("unsaved : nat"));
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_worker_that_has_grown_is_replaced_without_the_editor_noticing() {
    let scratch = project();
    let mut editor = Editor::start(&scratch);
    let text = |round: usize| -> String {
        (0..300)
            .map(|it| format!("definition d{round}_{it} := nat.zero\n"))
            .chain(["check nat".to_owned()])
            .collect()
    };
    editor.check("a.lean", &text(0));
    let first = editor.worker();
    let is_replaced = (1..300).any(|round| {
        assert_eq!(editor.check("a.lean", &text(round)), ["300:0 3 nat : Type"]);
        editor.worker() != first
    });
    assert!(is_replaced && editor.heard.iter().all(|it| it["method"] != "window/logMessage"));
}
