//! What the docs show. In `docs/tour.md` each block is a file, and a `text` block after it is its output.

use std::fs;

use crate::support::scratch::{Scratch, repository};

#[test]
fn the_examples_of_the_tour_print_what_it_says() {
    let tour = fs::read_to_string(repository().join("docs/tour.md")).unwrap();
    let blocks: Vec<_> =
        tour.split("```").skip(1).step_by(2).map(|it| it.split_once('\n').unwrap()).collect();
    let scratch = Scratch::with(&[]);
    let mut examples = Vec::new();
    for (number, &(kind, text)) in blocks.iter().enumerate().filter(|(_, block)| block.0.ends_with("lean")) {
        let file = format!("example_{number}.{kind}");
        scratch.write(&file, text);
        let output = blocks.get(number + 1).filter(|next| next.0 == "text").map_or("", |next| next.1);
        examples.push((file, output));
    }
    assert!(!examples.is_empty());
    let run = scratch.build(&["--no-cache"]);
    for (file, output) in examples {
        let own = run.lines("diagnostic").into_iter().filter(|line| line["file"] == file.as_str());
        let printed: String = own.map(|line| format!("{}\n", line["message"].as_str().unwrap())).collect();
        assert_eq!(printed, output, "{file}");
        assert!(!run.modules().contains(&format!("{file} skipped")), "an import of {file} failed");
    }
}

#[test]
fn the_workflow_for_github_keeps_its_cache_after_a_failure_and_has_the_history_for_the_gate() {
    let page = fs::read_to_string(repository().join("docs/ci.md")).unwrap();
    let steps: Vec<&str> = page.split("```").nth(1).unwrap().split("\n      - ").collect();
    let place = |part: &str| steps.iter().rposition(|step| step.contains(part)).unwrap();
    assert!(steps[place("actions/checkout")].contains("fetch-depth: 0") && !page.contains("actions/cache@"));
    assert!(
        place("elab build") < place("cache/save") && steps[place("cache/save")].starts_with("if: always()")
    );
    let scratch = Scratch::with(&[]);
    for call in
        steps.iter().filter_map(|step| step.split_once("run: elab ")).flat_map(|it| it.1.split("&& elab "))
    {
        // An unknown option is reported even before `--help`.
        scratch.run(&call.split_whitespace().chain(["--help"]).collect::<Vec<_>>()).expect(0, "");
    }
}
