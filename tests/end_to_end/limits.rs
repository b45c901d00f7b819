//! Each limit gives a located error that names its option, and the option moves it.

use crate::support::scratch::Scratch;

/// `source` must build with `option` at `high`, and must not at `low`.
#[track_caller]
fn assert_limits(option: &str, [low, high]: [u32; 2], source: &str) {
    let scratch = Scratch::with(&[("a.lean", &format!("set_option {option} {low}\n{source}"))]);
    let errors = scratch.build(&[]).diagnostics();
    assert!(errors.len() == 1 && errors[0].contains(&format!("(option {option})")), "{errors:#?}");
    assert!(!errors[0].starts_with("a.lean:1:"), "{errors:#?}");
    scratch.write("a.lean", format!("set_option {option} {high}\n{source}"));
    assert_eq!(scratch.build(&[]).diagnostics(), [""; 0]);
}

const SLOW_EQUATION: &str = "open nat example : (40 * 40 : ℕ) = 80 * 20 := rfl";

#[test]
fn nesting() {
    let source = format!("example : true := {}trivial{}", "(".repeat(3000), ")".repeat(3000));
    assert_limits("parser.max_depth", [2048, 10_000], &source);
}

#[test]
fn patterns_and_variables_count_as_nesting() {
    assert_limits("parser.max_depth", [50, 200], "open nat definition f : ℕ → ℕ | f 100 := 0 | f n := 1");
    assert_limits("parser.max_depth", [5, 10], "variables a b c d e f g : num");
    assert_limits("parser.max_depth", [5, 10], "universe variables a b c d e f g h");
}

#[test]
fn constructors_and_fields() {
    assert_limits("inductive.max_size", [3, 4], "inductive a := x | y with b := z | w");
    assert_limits(
        "inductive.max_size",
        [3, 4],
        "structure a := (x y : num) structure b extends a := (z w : num)",
    );
}

#[test]
fn cases_of_equations() {
    assert_limits("equations.max_cases", [10, 1000], "open nat definition f : ℕ → ℕ | f 20 := 0 | f n := 1");
}

#[test]
fn rewrite_repetitions() {
    let source =
        "constant f : num → num axiom step (x) : f x = x example (a) : f (f (f a)) = a := by rewrite *step";
    assert_limits("rewriter.max_iter", [2, 10], source);
}

#[test]
fn simp_steps() {
    let source = "constant f : num → num axiom step (x) : f x = x attribute step [simp] \
        example (a) : f (f (f a)) = a := by simp";
    assert_limits("simplify.max_steps", [1, 100], source);
}

#[test]
fn a_level_cannot_double_without_end() {
    let doublings: String =
        (1..40).map(|n| format!("definition t{n}.{{u}} := t{}.{{imax (u+1) u}}\n", n - 1)).collect();
    let scratch =
        Scratch::with(&[("a.lean", &format!("prelude definition t0.{{u}} := Type.{{u}}\n{doublings}"))]);
    let errors = scratch.build(&[]).diagnostics();
    assert!(
        errors.len() == 1 && errors[0].ends_with("a universe level has more than 10000 nodes"),
        "{errors:#?}"
    );
}

#[test]
fn the_kernel_alone_takes_its_limits_from_the_call() {
    let scratch = Scratch::with(&[("a.lean", "open nat theorem slow : (40 * 40 : ℕ) = 80 * 20 := rfl")]);
    assert_eq!(scratch.run(&["export", "--all", "all.export"]).status, 0);
    assert_eq!(scratch.run(&["check", "--export", "all.export"]).status, 0);
    let run = scratch.run(&["check", "--export", "all.export", "-Delaborator.max_reduction_steps=10000"]);
    assert!(
        run.status == 1 && run.stderr.contains("'slow': the work takes too many steps"),
        "{}",
        run.stderr
    );
}

#[test]
fn expanded_size() {
    let source = "notation `twice` p:max := and p p\nexample : Prop := twice (twice (twice (twice true)))";
    assert_limits("parser.max_size", [40, 100], source);
}

#[test]
fn errors_and_namespaces() {
    let (errors, namespaces) = ("check no ".repeat(9), "namespace a ".repeat(300));
    let scratch = Scratch::with(&[
        ("a.lean", &format!("prelude {errors}")),
        ("b.lean", &format!("prelude {namespaces}")),
    ]);
    let messages = scratch.build(&["-Dparser.max_errors=2"]).diagnostics();
    assert!(messages.len() == 4 && messages[2].ends_with("(option parser.max_errors)"), "{messages:#?}");
    assert!(messages[3].ends_with("nest more than 256 deep"), "{messages:#?}");
}

#[test]
fn numeral_size() {
    assert_limits("parser.max_digits", [10, 20], "example : num := 123456789012345");
}

#[test]
fn solver_steps() {
    assert_limits("unifier.max_steps", [2, 1000], "example : ∃ n : num, n = n := exists.intro num.zero rfl");
}

#[test]
fn class_depth() {
    let source = "example : decidable (true ∧ true ∧ true ∧ true ∧ true) := _";
    assert_limits("class.instance_max_depth", [2, 8], source);
}

#[test]
fn tactic_steps() {
    assert_limits("tactic.max_steps", [3, 100], "example : true ∧ true ∧ true := by repeat constructor");
}

#[test]
fn reduction_steps() {
    assert_limits("elaborator.max_reduction_steps", [2000, 30_000_000], SLOW_EQUATION);
}

#[test]
fn eval_prints_no_half_reduced_term() {
    let source = "open nat set_option elaborator.max_reduction_steps 2000\neval (40 * 40 : ℕ)";
    let errors = Scratch::with(&[("a.lean", source)]).build(&[]).diagnostics();
    assert_eq!(
        errors,
        ["a.lean:2:0: error: the work takes too many steps (option elaborator.max_reduction_steps)"]
    );
}

#[test]
fn reduction_depth() {
    assert_limits("elaborator.max_depth", [100, 20_000], SLOW_EQUATION);
}

#[test]
fn memory() {
    assert_limits("max_memory", [1, 0], SLOW_EQUATION);
}

#[test]
fn file_size() {
    let scratch = Scratch::with(&[("a.lean", &format!("prelude{}", " ".repeat(1 << 20)))]);
    let message = "a.lean:1:0: error: the file is larger than 1 MB (option parser.max_file_size)";
    assert_eq!(scratch.build(&["-Dparser.max_file_size=1"]).diagnostics(), [message]);
    assert_eq!(scratch.build(&["-Dparser.max_file_size=2"]).status, 0);
}
