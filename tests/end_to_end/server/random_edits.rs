//! After any edit, the server says what a build of the same text says, and survives any question.

use std::ops::Range;

use fastrand::Rng;
use serde_json::{Value, json};

use crate::support::editor::{Editor, position};
use crate::support::scratch::{Scratch, repository};

const FILES: [&str; 6] = [
    "tests/lean/terms/syntax.lean",
    "tests/lean/tactics/reasoning.lean",
    "tests/lean/equations/recursion.lean",
    "tests/lean/mistakes/consequences.lean",
    "tests/lean/paper/6_coercions.lean",
    "tests/lean/paper/2_higher_order_unification.hlean",
];
const PIECES: [&str; 16] = [
    "_",
    " ",
    "\n",
    "(",
    "`",
    "\"",
    "«",
    "/-",
    "-/",
    "-- ",
    "sorry",
    "end\n",
    "section\n",
    "exit\n",
    "import data.nat\n",
    "\ninfix ` + ` := and\n",
];
const QUESTIONS: [&str; 5] = [
    "textDocument/hover",
    "textDocument/definition",
    "textDocument/completion",
    "$/lean/plainGoal",
    "$/lean/plainTermGoal",
];

fn setting(variable: &str, default: u64) -> u64 {
    std::env::var(variable).map_or(default, |value| value.parse().unwrap())
}

fn boundary(text: &str, random: &mut Rng) -> usize {
    elab_engine::floor_boundary(text, random.usize(..=text.len()))
}

fn position_at(text: &str, offset: usize) -> Value {
    position(&text[..offset].replace('|', " "), &format!("{}|", text[..offset].replace('|', " ")))
}

/// A range and what replaces it.
fn edit(text: &str, random: &mut Rng) -> (Range<usize>, String) {
    let start = boundary(text, random);
    let line = text[..start].rfind('\n').map_or(0, |it| it + 1)
        ..text[start..].find('\n').map_or(text.len(), |it| start + it + 1);
    let near = start..elab_engine::floor_boundary(text, start + random.usize(..8));
    match random.u8(..6) {
        0 => (line, String::new()),
        1 => (
            line.start..line.start,
            random.choice(text.lines().collect::<Vec<_>>()).unwrap_or_default().to_owned() + "\n",
        ),
        2 => {
            (near, random.choice(text.split_whitespace().collect::<Vec<_>>()).unwrap_or_default().to_owned())
        }
        3 => (near, String::new()),
        _ => (start..start, random.choice(PIECES).unwrap().to_owned()),
    }
}

/// As `Run::diagnostics` has them, which counts columns in characters.
fn as_built(file: &str, text: &str, diagnostic: &Value) -> String {
    let [line, units] =
        ["line", "character"].map(|it| diagnostic["range"]["start"][it].as_u64().unwrap() as usize);
    let before: Vec<u16> = text.split('\n').nth(line).unwrap().encode_utf16().take(units).collect();
    let severity = ["error", "warning", "info"][diagnostic["severity"].as_u64().unwrap() as usize - 1];
    let column = char::decode_utf16(before).count();
    format!("{file}:{}:{column}: {severity}: {}", line + 1, diagnostic["message"].as_str().unwrap())
}

#[test]
fn after_each_random_edit_the_diagnostics_are_those_of_a_build() {
    let scratch = Scratch::with(&[("edited/elab.toml", ""), ("built/elab.toml", "")]);
    let seed = setting("ELAB_TEST_SEED", 1);
    let (editor, random) = (&mut Editor::start(&scratch), &mut Rng::with_seed(seed));
    for source in FILES {
        let (original, name) =
            (std::fs::read_to_string(repository().join(source)).unwrap(), source.rsplit('/').next().unwrap());
        let (file, mut text) = (&format!("edited/{name}"), original.clone());
        editor.type_in(file, &text);
        for round in 0..setting("ELAB_TEST_EDITS", 15) {
            if round % 5 == 4 {
                text.clone_from(&original);
                editor.type_in(file, &text);
            }
            // Several edits in a row cancel one another's work.
            for _ in 0..random.usize(1..=2) {
                let (replaced, new) = edit(&text, random);
                let range = json!({ "start": position_at(&text, replaced.start), "end": position_at(&text, replaced.end) });
                text.replace_range(replaced, &new);
                editor.change(file, json!([{ "range": range, "text": new }]), &text);
            }
            let served: Vec<_> = editor.settled(file).iter().map(|it| as_built(name, &text, it)).collect();
            scratch.write(&format!("built/{name}"), &text);
            let built = scratch.build(&["-C", "built", name]).diagnostics();
            let served: Vec<_> = served.iter().map(|it| it.replace("/edited", "/built")).collect();
            assert_eq!(served, built, "seed {seed}, round {round}, on\n{text}");
            for question in QUESTIONS {
                let place = json!({ "textDocument": { "uri": editor.uri(file) }, "position": position_at(&text, boundary(&text, random)) });
                let response = editor.request(question, place.clone());
                assert!(response.get("result").is_some(), "{question} {place}: {response} on\n{text}");
            }
        }
        editor.close(file);
    }
    assert!(editor.heard.iter().all(|it| it["method"] != "window/logMessage"));
}
