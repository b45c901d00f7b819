//! Files in each format that a release has read or written. The samples in `released/` are never edited.

use serde_json::Value;

use crate::support::git::Repository;
use crate::support::scratch::Scratch;

const PRELUDE: &str = include_str!("released/init.lean");

/// The project in `p` that the samples were made from.
fn project() -> Scratch {
    Scratch::with(&[
        ("p/elab.toml", include_str!("released/elab.toml")),
        ("p/sample.lean", include_str!("released/sample.lean")),
        ("lib/init.lean", PRELUDE),
    ])
}

#[test]
fn every_key_of_elab_toml_keeps_its_meaning() {
    let scratch = project();
    for (file, text) in
        [("p/old/a.lean", "!"), ("p/sub/a_draft.lean", "!"), ("p/shown.lean", "check eq.refl nat.zero")]
    {
        scratch.write(file, text);
    }
    let run = scratch.build(&["-C", "p", "--remote-write"]).expect(0, "3 built");
    assert!(run.diagnostics()[0].contains("@eq.refl nat"), "{}", run.stdout);
    assert!(scratch.path("remote/ac").is_dir());
}

#[test]
fn a_text_export_is_checked() {
    let scratch = Scratch::with(&[("all.export", include_str!("released/all.export"))]);
    scratch.run(&["check", "--export", "all.export"]).expect(0, "accepted 9 declarations");
}

/// Each field of `sample` must be in `now`, with the same type.
fn assert_covers(now: &Value, sample: &Value, path: &str) {
    match sample {
        Value::Object(fields) => {
            for (key, field) in fields {
                assert_covers(
                    now.get(key).unwrap_or_else(|| panic!("{path}.{key} is gone")),
                    field,
                    &format!("{path}.{key}"),
                );
            }
        }
        Value::Array(items) => items.first().into_iter().for_each(|item| assert_covers(&now[0], item, path)),
        // Which task held another up differs from run to run.
        Value::Null => {}
        _ => assert_eq!(std::mem::discriminant(now), std::mem::discriminant(sample), "{path}"),
    }
}

#[test]
fn timings_json_keeps_every_field_of_format_1() {
    let scratch = project();
    scratch.build(&["-C", "p", "-j1", "--timings=.."]).expect(0, "");
    let [now, sample]: [Value; 2] = [&scratch.read("timings.json"), include_str!("released/timings.json")]
        .map(|it| serde_json::from_str(it).unwrap());
    assert_eq!(now["format_version"], 1);
    assert_covers(&now, &sample, "");
}

#[test]
fn a_saved_benchmark_of_format_1_is_a_baseline() {
    let scratch = project();
    scratch.write("saved.json", include_str!("released/bench.json"));
    scratch.write("p/sample.lean", "definition one := nat.succ nat.zero");
    let run = scratch
        .run(&["bench", "-C", "p", "--runs=1", "--baseline=../saved.json", "--format=json"])
        .expect(0, "");
    let result: Value = serde_json::from_str(&run.stdout).unwrap();
    let removed = result["comparisons"][0]["declarations"]["removed"].as_array().unwrap();
    assert!(
        removed.iter().any(|it| it["name"] == "same") && removed.iter().all(|it| it["name"] != "one"),
        "{result}"
    );
}

#[test]
fn a_lock_file_of_format_1_pins_its_commit() {
    let scratch = project();
    let library = Repository::new(&scratch, "lib");
    library.commit(&[]);
    library.commit(&[("init.lean", "prelude")]);
    scratch.write("p/elab.toml", "dependencies.lib = { git = '../lib', rev = 'main' }");
    scratch.write("p/elab.lock", include_str!("released/elab.lock"));
    scratch.build(&["-C", "p", "--locked"]).expect(0, "2 built");
}
