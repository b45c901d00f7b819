//! What a module's thread leaves to jobs, and what jobs share, must look as if everything had run in order.

use serde_json::Value;

use crate::support::scratch::Scratch;

const PRELUDE: &str = "prelude
inductive eq.{u} {A : Type.{u}} (a : A) : A → Type.{u} := refl : eq a a
inductive nat : Type.{0} := zero : nat | succ : nat → nat
";

const CLASSES: &str = "structure chosen [class] (A : Type.{0}) := (value : A)
definition pick {A : Type.{0}} [h : chosen A] : A := chosen.value A
definition first [instance] : chosen nat := chosen.mk nat.zero
definition second : chosen nat := chosen.mk (nat.succ nat.zero)
";

fn hott(files: &[(&str, &str)]) -> Scratch {
    Scratch::with(&[&[("init.hlean", PRELUDE)], files].concat())
}

/// The diagnostics of `high`, which are the same for every `-j`, and whether its import is built or cached.
fn said_after(low: &str, high: &str) -> Vec<String> {
    let high = format!("import low\n{high}");
    let project = hott(&[("low.hlean", low), ("high.hlean", &high)]);
    let said = project.build(&["-j", "4"]).diagnostics();
    assert_eq!(project.build(&["-j", "1", "--no-cache"]).diagnostics(), said);
    project.write("high.hlean", format!("{high}\ndefinition later := nat.zero"));
    let again = project.build(&[]);
    assert!(again.modules().contains(&"low.hlean cached".to_owned()), "{}", again.stdout);
    assert_eq!(again.diagnostics(), said);
    said
}

#[test]
fn a_closed_goal_is_answered_by_what_is_in_force_where_it_stands() {
    let high = "example : eq (pick : nat) nat.zero := eq.refl _
section
local attribute second [instance]
example : eq (pick : nat) (nat.succ nat.zero) := eq.refl _
end
example : eq (pick : nat) nat.zero := eq.refl _
example [h : chosen nat] : eq (pick : nat) (@chosen.value nat h) := eq.refl _
attribute second [instance]
example : eq (pick : nat) (nat.succ nat.zero) := eq.refl _";
    assert_eq!(said_after(CLASSES, high), [""; 0]);
}

#[test]
fn a_closed_goal_that_failed_succeeds_once_it_has_an_instance() {
    let high = "inductive unit : Type.{0} := star : unit
definition early : unit := pick
definition only [instance] : chosen unit := chosen.mk unit.star
definition late : unit := pick";
    let said = said_after(CLASSES, high);
    assert!(matches!(&said[..], [only] if only.starts_with("high.hlean:3:")), "{said:?}");
}

#[test]
fn every_declaration_that_takes_a_shared_answer_depends_on_it_and_is_charged_alike() {
    let uses: String = (0..20).map(|index| format!("definition use{index} : nat := pick\n")).collect();
    let project = hott(&[("low.hlean", CLASSES), ("high.hlean", &format!("import low\n{uses}"))]);
    assert_eq!(project.build(&["--timings=out", "-j", "4"]).status, 0);
    let timings: Value = serde_json::from_str(&project.read("out/timings.json")).unwrap();
    let high = timings["modules"].as_array().unwrap().iter().find(|it| it["file"] == "high.hlean").unwrap();
    let counters: Vec<&Value> =
        high["declarations"].as_array().unwrap().iter().map(|it| &it["counters"]).collect();
    assert_eq!(counters, [counters[0]; 20]);

    project.write("low.hlean", format!("{CLASSES}attribute second [instance]\n"));
    assert_eq!(project.build(&[]).elaborated(), 20);
}

#[test]
fn a_helper_of_abstract_is_found_by_its_full_name_and_through_open() {
    let low = "namespace low\ndefinition two : nat := nat.succ (abstract nat.succ nat.zero end)\nend low\n";
    let high = "example : eq low.two (nat.succ low.two_1) := eq.refl _
open low
example : eq two (nat.succ two_1) := eq.refl _
definition low.two_1 := nat.zero
definition missing := two_2";
    let said = said_after(low, high);
    let [taken, unknown] = &said[..] else { panic!("{said:?}") };
    assert!(taken.starts_with("high.hlean:5:") && taken.contains("already been declared"), "{taken}");
    assert!(unknown.starts_with("high.hlean:6:") && unknown.contains("two_2"), "{unknown}");
}

#[test]
fn members_and_compositions_of_structures_serve_the_next_command() {
    let low =
        "structure a := (x : nat)\nstructure b extends a := (y : nat)\nstructure c extends b := (z : nat)\n";
    let high = "example (s : c) : eq (a.x s) (c.x s) := eq.refl _
example (s : c) : a := c._trans_of_to_b s
example (s : c) : nat := c.cases_on s (λ x y z, z)";
    assert_eq!(said_after(low, high), [""; 0]);
    assert_eq!(said_after("", &format!("{low}{high}")), [""; 0]);
}

#[test]
fn a_structure_whose_member_has_a_taken_name_is_refused() {
    let said = said_after("definition box.rec_on := nat.zero\n", "structure box := (x : nat)");
    assert!(matches!(&said[..], [only] if only.contains("box.rec_on")), "{said:?}");
}

#[test]
fn an_attribute_that_fails_is_reported_once_and_takes_no_effect() {
    let high = "attribute nat.zero [coercion]\nexample : eq (pick : nat) nat.zero := eq.refl _";
    let said = said_after(CLASSES, high);
    assert!(matches!(&said[..], [only] if only.starts_with("high.hlean:2:")), "{said:?}");
}

#[test]
fn an_instance_is_filed_under_the_class_that_its_type_unfolds_to() {
    let high = "definition chosen_nat [reducible] := chosen nat
definition third [instance] : chosen_nat := chosen.mk (nat.succ (nat.succ nat.zero))
example : eq (pick : nat) (nat.succ (nat.succ nat.zero)) := eq.refl _";
    assert_eq!(said_after(CLASSES, high), [""; 0]);
}
