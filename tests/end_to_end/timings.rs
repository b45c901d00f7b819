//! `elab build --timings`.

use std::fs;

use serde_json::{Value, json};

use crate::support::browser::{self, HOSTILE};
use crate::support::scratch::{PRELUDE, Scratch, project};

const PROOFS: &str = "open nat
structure point := (x y : ℕ)
theorem rewritten (a b : ℕ) (h : a = b) : a + 1 = b + 1 := by rewrite h
example : 2 + 2 = (4 : ℕ) := rfl
example : true := trivial
";

fn read(scratch: &Scratch, file: &str) -> Value {
    serde_json::from_slice(&fs::read(scratch.path(file)).unwrap()).unwrap()
}

fn timings(scratch: &Scratch, jobs: &str) -> Value {
    assert_eq!(scratch.build(&["--no-cache", "--timings=out", "-j", jobs]).status, 0);
    read(scratch, "out/timings.json")
}

fn list<'v>(value: &'v Value, key: &str) -> &'v [Value] {
    value[key].as_array().unwrap()
}

#[test]
fn declarations_have_phases_and_counters_that_do_not_depend_on_the_schedule() {
    let scratch = Scratch::with(&[("a.lean", PROOFS)]);
    let [one, four] = ["1", "4"].map(|jobs| timings(&scratch, jobs));
    let counted = |timings: &Value| -> Vec<Value> {
        let modules = list(timings, "modules").iter();
        let items = modules.flat_map(|module| list(module, "declarations").iter().chain([module]));
        items.map(|item| json!([item["name"], item["counters"]])).collect()
    };
    assert_eq!(counted(&one), counted(&four));
    let module = list(&one, "modules").iter().find(|module| module["file"] == "a.lean").unwrap();
    let places: Vec<_> =
        list(module, "declarations").iter().map(|it| json!([it["name"], it["line"]])).collect();
    assert_eq!(json!(places), json!([["point", 2], ["rewritten", 3], ["example 1", 4], ["example 2", 5]]));
    let theorem = &module["declarations"][1];
    for phase in ["preprocessing", "solving", "classes", "tactics", "kernel"] {
        assert_ne!(theorem["phases"][phase], 0.0, "{phase}");
    }
    for counter in ["pattern", "reduction_steps", "nodes_visited", "nodes_skipped"] {
        assert_ne!(theorem["counters"][counter].as_u64().unwrap(), 0, "{counter}");
    }
    assert_eq!(module["declarations"][3]["phases"]["tactics"], 0.0);
    assert_ne!(module["phases"]["parsing"], 0.0);
}

#[test]
fn the_trace_nests_and_the_terminal_names_the_slowest() {
    let scratch = project();
    let run = scratch.run(&["build", "--timings", "-j", "2"]);
    assert!(run.stderr.contains("  same  low.lean:2\n"), "{}", run.stderr);
    let trace = read(&scratch, ".elab/trace.json");
    let events = list(&trace, "traceEvents");
    assert_eq!(events.iter().filter(|it| it["name"] == "again" && it["ph"] == "X").count(), 2);
    assert!(events.iter().any(|it| it["args"]["critical"] == true));
    let ends =
        |it: &Value| [0, it["dur"].as_u64().unwrap()].map(|length| it["ts"].as_u64().unwrap() + length);
    for (a, b) in events.iter().flat_map(|a| events.iter().map(move |b| (a, b))) {
        let ([a_began, a_ended], [b_began, b_ended]) = (ends(a), ends(b));
        assert!(a["tid"] != b["tid"] || !(a_began < b_began && b_began < a_ended && a_ended < b_ended));
    }
}

#[test]
fn the_page_sorts_and_filters_ten_thousand_declarations() {
    let many: String = (0..10_000).map(|index| format!("constant c{index} : nat\n")).collect();
    let odd = format!("definition {HOSTILE} := nat.zero\ndefinition «</script><img>» := nat.zero");
    let scratch = Scratch::with(&[("init.lean", PRELUDE), ("big/many.lean", &many), ("odd.lean", &odd)]);
    timings(&scratch, "2");
    let probe = "
        const names = () => all('tbody td:first-child').map((cell) => cell.textContent);
        const type = (text) => { byId('filter').value = text; byId('filter').dispatchEvent(new Event('input')); };
        const answer = { count: byId('count').textContent };
        type('C999 many');
        all('th button')[0].click();
        answer.ascending = names().slice(0, 2);
        all('th button')[0].click();
        answer.descending = names()[0];
        type('odd.lean');
        answer.odd = names().map((name) => name.replace(/[«»]/g, '')).sort();
        const canvas = byId('timeline');
        const pixels = new Uint32Array(canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height).data.buffer);
        answer.marksCriticalPath = pixels.includes(0xff2d18e0);
        answer.folders = all('summary > :first-child').map((it) => it.textContent);
        answer.foreign = all('img, [src], [href]').length;
        return answer;";
    let page = fs::read_to_string(scratch.path("out/timings.html")).unwrap();
    let Some(answer) = browser::ask(&page, probe) else { return };
    let expected = json!({
        "count": "200 of 10004 shown", "ascending": ["c999", "c9990"], "descending": "c9999",
        "odd": ["</script><img>", "<script>"], "marksCriticalPath": true, "folders": ["big"], "foreign": 0,
    });
    assert_eq!(answer, expected);
}
