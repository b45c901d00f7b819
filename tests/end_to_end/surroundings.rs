//! What surrounds a run: limits on memory, a log in place of a terminal, a full disk, and Lean 2's habits.

use std::fs::File;
use std::process::Command;

use crate::support::scratch::{PRELUDE, Run, Scratch, project};

fn under_limit(scratch: &Scratch, kilobytes: u32, call: &str) -> Run {
    let script = format!("ulimit -v {kilobytes} && exec \"$0\" {call}");
    Run::of(Command::new("sh").current_dir(scratch.path("")).args([
        "-c",
        &script,
        env!("CARGO_BIN_EXE_elab"),
    ]))
}

#[test]
fn two_gigabytes_of_address_space_suffice_for_the_deepest_input() {
    let deepest = "set_option parser.max_depth 50000 set_option elaborator.max_depth 50000";
    let nested = format!("{deepest} example : true := {}trivial{}", "(".repeat(49_000), ")".repeat(49_000));
    let endless = format!("{deepest} open nat eval (300 * 300 : ℕ)");
    let scratch = Scratch::with(&[("nested.lean", &nested), ("endless.lean", &endless)]);
    under_limit(&scratch, 2_000_000, "check -j 8 nested").expect(0, "Finished");
    under_limit(&scratch, 2_000_000, "build -j 8 endless").expect(1, "(option elaborator.max_depth)");
    under_limit(&scratch, 180_000, "build").expect(2, "ulimit -v");
}

#[test]
fn a_build_with_nothing_to_do_logs_one_line() {
    let project = project();
    project.run(&["build"]).expect(0, "built low.lean");
    assert_eq!(project.run(&["build"]).expect(0, "3 cached").stderr.lines().count(), 1);
}

#[test]
fn results_that_cannot_be_written_are_a_failure() {
    let project = project();
    let mut command = project.command(&["build", "--message-format", "json"]);
    Run::of(command.stdout(File::create("/dev/full").unwrap())).expect(2, "cannot write to standard output");
}

#[test]
fn a_file_in_place_of_a_command_is_answered_with_what_to_type() {
    let scratch = Scratch::with(&[("a.lean", PRELUDE)]);
    for call in [&["a.lean"][..], &["-o", "a.olean", "a.lean"]] {
        scratch.run(call).expect(2, "type: elab build a.lean");
    }
}
