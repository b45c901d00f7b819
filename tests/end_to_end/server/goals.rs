//! Goals, hovers and completions, on the shipped library.

use serde_json::{Value, json};

use crate::support::editor::Editor;
use crate::support::scratch::Scratch;

const FILE: &str = "a.lean";
const PROOFS: &str = "open nat
-- Swaps the `sides`,
-- ``` and <b>more</b>.
theorem swap (p q : Prop) (both : p ∧ q) : q ∧ p :=
begin
  cases both with hp hq,
  apply and.intro,
  { exact hq },
  exact hp
end
example (a b c : ℕ) (h : a = b) (k : b = c) : a + 0 = c + 0 := by rewrite [h, k]
example (p q : Prop) (hp : p) : p → q → p := by intro x; intro y; exact x
example (p : Prop) (hp : p) : p ∧ p := and.intro _ (swap2 hp)
example (p q : Prop) (hq : q) : (p ∧ q) ∧ q :=
begin
  split,
  { split, exact hq, exact sorry },
  assumption
end
variable {A : Type}
definition twice (f : A → A) (x : A) := f (f x)
check twice succ (2 + 3)
";

#[track_caller]
fn goals(editor: &mut Editor<'_>, marked: &str) -> Vec<String> {
    let answer = editor.ask("$/lean/plainGoal", FILE, marked);
    let goals = answer["goals"].as_array().unwrap_or_else(|| panic!("no goals at {marked}"));
    goals.iter().map(|goal| goal.as_str().unwrap().split_whitespace().collect::<Vec<_>>().join(" ")).collect()
}

#[track_caller]
fn targets(editor: &mut Editor<'_>, marked: &str) -> Vec<String> {
    goals(editor, marked).iter().map(|goal| goal.split_once("⊢ ").unwrap().1.to_owned()).collect()
}

#[track_caller]
fn completions(editor: &mut Editor<'_>, text: &str, marked: &str) -> Vec<String> {
    editor.type_in(FILE, text);
    let answer = editor.ask("textDocument/completion", FILE, marked);
    let shown = |it: &Value| {
        format!("{} : {}", it["textEdit"]["newText"].as_str().unwrap(), it["detail"].as_str().unwrap())
    };
    answer["items"].as_array().unwrap().iter().map(shown).collect()
}

#[test]
fn goals_follow_the_cursor_through_whole_failing_and_half_written_proofs() {
    let scratch = Scratch::with(&[]);
    let editor = &mut Editor::start(&scratch);
    editor.check(FILE, PROOFS);
    assert_eq!(goals(editor, "begin|\n  cases"), ["p q : Prop, both : p ∧ q ⊢ q ∧ p"]);
    assert_eq!(goals(editor, "|apply and"), ["p q : Prop, hp : p, hq : q ⊢ q ∧ p"]);
    assert_eq!(targets(editor, "apply and.intro,|"), ["q", "p"]);
    assert_eq!(targets(editor, "{ ex|act hq }"), ["q"]);
    assert_eq!(targets(editor, "|exact hp"), ["p"]);
    assert_eq!(
        editor.ask("$/lean/plainGoal", FILE, "exact hp|"),
        json!({ "goals": [], "rendered": "no goals" })
    );
    assert_eq!(editor.ask("$/lean/plainGoal", FILE, "op|en nat"), Value::Null);
    assert_eq!(targets(editor, "b|y rewrite"), ["a + 0 = c + 0"]);
    assert_eq!(targets(editor, "[h,| k]"), ["b + 0 = c + 0"]);
    assert_eq!(targets(editor, "intro x; |intro y"), ["q → p"]);
    assert_eq!(goals(editor, "and.intro |_ (swap2"), ["p : Prop, hp : p ⊢ p"]);

    assert_eq!(targets(editor, "{ split, |exact hq"), ["p", "q"]);
    assert_eq!(targets(editor, "|assumption"), ["q"]);

    let start = "example (p q : Prop) : p → q → p ∧ q :=\n";
    for rest in [
        "begin\n  intros hp hq,\n  @\nend\n",
        "begin\n  intros hp hq,\n  app@\nend\n",
        "begin\n  intros hp hq,\n  @",
        "begin\n  intros hp hq,\n  @\ntheorem next : true := trivial",
        "begin\n  intros hp hq,\n  exact (and.intro hp @\nend",
        "assume hp, have rest : q → p ∧ q, begin intro hq, @",
    ] {
        let (before, after) = rest.split_once('@').unwrap();
        editor.type_in(FILE, &format!("{start}{before}{after}"));
        assert_eq!(
            goals(editor, &format!("{before}|{after}")),
            ["p q : Prop, hp : p, hq : q ⊢ p ∧ q"],
            "{rest}"
        );
    }
    let answer = editor.ask("$/lean/plainGoal", FILE, "|intro hq");
    assert_eq!(answer["rendered"], "```lean\np q : Prop,\nhp : p\n⊢ q → p ∧ q\n```");
    assert_eq!(editor.ask("$/lean/plainTermGoal", FILE, "rest : |q")["goal"], "p q : Prop,\nhp : p\n⊢ Prop");
}

#[test]
fn a_hover_gives_the_type_at_its_place_with_the_comment_or_the_goals() {
    let scratch = Scratch::with(&[]);
    let editor = &mut Editor::start(&scratch);
    editor.check(FILE, &PROOFS.replace("swap2 hp", "swap p p hp"));
    for (marked, wanted) in [
        ("check tw|ice", "twice : (ℕ → ℕ) → ℕ → ℕ"),
        ("check tw|ice", "twice : Π {A : Type}"),
        ("2 |+ 3", "add : ℕ → ℕ → ℕ"),
        ("|2 + 3", "2 : ℕ"),
        ("(f |x)", "x : A"),
        ("(|f : A", "f : A → A"),
        ("{|A : Type}", "A : Type"),
        ("exact h|q }", "hq : q"),
        ("apply and.in|tro", "and.intro :"),
        ("ap|ply and.intro", "hq : q\n⊢ q ∧ p"),
        ("theorem sw|ap", "swap : ∀"),
        ("(sw|ap p p", "````text\nSwaps the `sides`,\n``` and <b>more</b>.\n````"),
        ("swap p p h|p", "hp : p"),
        ("split, exact h|q", "hq : q"),
    ] {
        let hover = editor.hover(FILE, marked);
        assert!(hover.contains(wanted), "{marked}: {hover}");
    }
    assert_eq!(editor.ask("textDocument/hover", FILE, "-- Sw|aps"), Value::Null);
}

#[test]
fn names_in_scope_and_abbreviations_are_completed() {
    let scratch = Scratch::with(&[]);
    let editor = &mut Editor::start(&scratch);
    let names = "namespace zoo\ndefinition zebra := tt\nprotected definition zebu := ff\nend zoo\n";
    let names = format!("open bool\n{names}variable (zeal : bool)\n");
    let found = completions(editor, &format!("{names}check ze\ndefinition zero_later := tt"), "check ze|");
    assert!(found[0] == "zeal : bool" && found.contains(&"zoo.zebra : bool".to_owned()), "{found:?}");
    assert!(!found.iter().any(|it| it.starts_with("zero_later")));
    assert_eq!(
        completions(editor, &format!("{names}open zoo check zeb"), "check zeb|"),
        ["zebra : bool", "zoo.zebu : bool"]
    );
    assert_eq!(
        completions(editor, &format!("{names}check zoo."), "check zoo.|"),
        ["zoo.zebra : bool", "zoo.zebu : bool"]
    );
    let in_term = "example (p : Prop) (hyp_one : p) : p := (λ hyp_two : p ∧ p, id (hyp_";
    assert_eq!(completions(editor, in_term, "id (hyp_|"), ["hyp_two : p ∧ p", "hyp_one : p"]);
    let in_tactic = "example (p : Prop) : p → p := begin intro hyp_new, exact hyp_ end";
    assert_eq!(completions(editor, in_tactic, "exact hyp_|"), ["hyp_new : p"]);
    assert!(
        completions(editor, "example : true := begin assump end", "assump|")[0].starts_with("assumption :")
    );

    for (typed, symbol) in [("\\to", "→"), ("\\all", "∀"), ("\\-1", "⁻¹"), ("\\<", "⟨"), ("\\_1", "₁")]
    {
        assert!(
            completions(editor, &format!("check 𝔸{typed} "), &format!("{typed}|"))[0].starts_with(symbol)
        );
        let edit =
            editor.ask("textDocument/completion", FILE, &format!("{typed}|"))["items"][0]["textEdit"].clone();
        assert_eq!(
            [&edit["range"]["start"]["character"], &edit["range"]["end"]["character"]],
            [8, 8 + typed.len()]
        );
    }
}
