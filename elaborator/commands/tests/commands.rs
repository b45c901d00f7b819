//! The parser, the commands and the printer together: small modules and the messages that they give.

use std::sync::Arc;

use elab_certifier::Ledger;
use elab_commands::{Interface, Module, ModuleInput, process_module, read_header};
use elab_core::{Options, Severity};
use elab_kernel::{Mode, Name, TermBounds};

const BASE: &str = "prelude
notation `Prop` := Type.{0}
constants (N : Type.{1}) (z o : N) (add mul : N → N → N) (P : N → Prop) (p : P z)
infixl ` + `:65 := add
infixr ` * `:70 := mul
";

fn build(path: &str, text: &str, imports: &[Arc<Interface>]) -> Module {
    let (path, text, imports) = (path.to_owned(), text.into(), imports.to_vec());
    let (mode, options, term_bounds) = (Mode::Standard, Options::default(), TermBounds::On);
    process_module(
        ModuleInput {
            path,
            text,
            mode,
            options,
            term_bounds,
            imports,
            memory: None,
            cancellation: Default::default(),
        },
        &|_| {},
    )
}

/// Each message starts with the expected text. Errors are marked with `!`.
#[track_caller]
fn check_with(imports: &[Arc<Interface>], text: &str, expected: &[&str]) {
    let messages: Vec<String> = (build("main", text, imports)
        .finish(&Ledger::default(), None)
        .diagnostics
        .iter())
    .map(|found| format!("{}{}", if found.severity == Severity::Error { "!" } else { "" }, found.message))
    .collect();
    let agrees = messages.iter().zip(expected).all(|(message, start)| message.starts_with(start));
    assert!(agrees && messages.len() == expected.len(), "{messages:#?}");
}

fn base() -> Arc<Interface> {
    build("base", BASE, &[]).interface()
}

#[track_caller]
fn check(text: &str, expected: &[&str]) {
    check_with(&[base()], text, expected);
}

#[test]
fn header_lists_relative_imports() {
    let header = read_header("/- /- nested -/ -/ prelude import a.b .c\nimport ..d ...e definition");
    let imports: Vec<_> = header.imports.iter().map(|import| (import.up, import.name.to_string())).collect();
    assert!(header.is_prelude);
    assert_eq!(
        imports,
        [(None, "a.b"), (Some(0), "c"), (Some(1), "d"), (Some(2), "e")].map(|(k, n)| (k, n.into()))
    );
}

#[test]
fn operators_group_by_precedence_and_print_back() {
    check("print raw z + o + z * o * z", &["add (add z o) (mul z (mul o z))"]);
    check("check (z + o) * (z * o) check z + (o + z)", &["(z + o) * z * o : N", "z + (o + z) : N"]);
}

#[test]
fn folds_expand_and_print_back() {
    let list = "constant cons : N → N → N notation `[` l:(foldr `, ` (h t, cons h t) z `]`) := l ";
    check(&format!("{list} print raw [o, z] check [o, o]"), &["cons o (cons z z)", "[o, o] : N"]);
}

#[test]
fn scoped_notation_wraps_each_binder() {
    let sum = "constant sum : (N → N) → N notation `∑` binders `, ` r:(scoped f, sum f) := r ";
    check(&format!("{sum} check ∑ x y, x + y"), &["∑ x y, x + y : N"]);
}

#[test]
fn a_template_binder_captures_no_argument() {
    check("notation `K ` a := λ x : N, a eval (K (K z)) o eval λ x : N, (K x) z", &["λ x, z", "λ x, x"]);
}

#[test]
fn notation_belongs_to_its_namespace() {
    let text =
        "namespace a infix ` ⊕ `:60 := add end a check z ⊕ o check (#a z ⊕ o) open [notation] a check z ⊕ o";
    check(text, &["!unknown symbol", "z + o : N", "z ⊕ o : N"]);
}

#[test]
fn local_notation_ends_with_its_section() {
    check("section local infix + := mul print raw z + o end print raw z + o", &["mul z o", "add z o"]);
    check("variable x : N notation `X` := x", &["!this mentions variables"]);
}

#[test]
fn reserved_notation_fixes_the_shape() {
    check("reserve infixl ` ⊗ `:70 postfix ⊗ := P", &["!'⊗' is reserved"]);
}

#[test]
fn open_sees_only_what_was_declared_before() {
    let text = "definition a.x := z open a definition a.y := z check x check y";
    check(text, &["x : N", "!unknown identifier 'y'; did you mean 'a.y'?"]);
}

#[test]
fn open_hides_and_renames() {
    let text = "constants a.x a.y a.w : N open a (hiding x) (renaming y → v) print raw v print raw w check x";
    check(text, &["a.y", "a.w", "!unknown identifier 'x'"]);
}

#[test]
fn protected_names_need_their_namespace() {
    let text = "namespace a namespace b protected definition x := z print raw b.x check x end b end a";
    check(text, &["a.b.x", "!unknown identifier 'x'"]);
}

#[test]
fn private_names_stay_in_their_module() {
    let module = build("one", "private definition x := z definition y := x", &[base()]);
    check_with(&[module.interface()], "eval y check x", &["z", "!unknown identifier 'x'"]);
}

#[test]
fn a_declaration_takes_the_variables_that_it_uses() {
    let text = "section variables (a b : N) {h : P a} definition f := h include b definition g := z end check @f check @g";
    check(text, &["f : ∀ a {h}, P a", "g : N → N"]);
}

#[test]
fn parameters_are_supplied_until_their_section_ends() {
    let text = "section parameter a : N section parameter b : N definition f := a + b check f end check f end check f";
    check(text, &["f : N", "f : N → N", "f : N → N → N"]);
}

#[test]
fn explicit_universes_come_before_those_of_the_section() {
    let text = "universe variables u v definition f.{w} (B : Type.{v}) (C : Type.{w}) (A : Type.{u}) (D : Type) := A";
    let (_, slot) = build("main", text, &[]).interface().declarations()[0].clone();
    assert_eq!(slot.declared.get().unwrap().constant.level_params(), ["w", "u", "v", "l_1"].map(Name::new));
}

#[test]
fn a_theorem_is_opaque_until_revealed() {
    check("theorem t : N := z eval t reveal t eval t", &["t", "z"]);
    check("theorem t : P z := t", &["!unknown identifier 't'"]);
}

#[test]
fn one_mistake_gives_one_error() {
    check("definition d : N := p example : P d := p", &["!type mismatch"]);
    check("theorem t : P o := p example : P o := t", &["!type mismatch"]);
    check("section definition d : nowhere := begin x end end check z", &["!unknown identifier", "z : N"]);
    check("theorem t : P o := ) check t", &["!expected a term, found ')'", "t : P o"]);
}

#[test]
fn abstract_makes_a_definition_over_its_variables() {
    check("definition f (a b : N) : N := b + abstract a * a end eval f_1 z", &["z * z"]);
    check("theorem t : P z := abstract p end", &["!'abstract' can only"]);
}

#[test]
fn computability_must_be_declared_truly() {
    check("axiom c : N definition d := c", &["!'d' depends on 'c'"]);
    check("axiom c : N noncomputable definition d := c definition e := d", &["!'e' depends on 'd'"]);
    check("noncomputable definition d := z", &["!'d' is computable"]);
}

#[test]
fn sorry_warns_and_may_come_from_two_imports() {
    let base = [base()];
    let modules = ["one", "two"].map(|name| build(name, &format!("theorem {name} : P o := sorry"), &base));
    assert!(modules[0].finish(&Ledger::default(), None).uses_sorry);
    check_with(&modules.map(|module| module.interface()), "example : P o := sorry", &["'sorry'"]);
}

#[test]
fn two_imports_cannot_declare_one_name() {
    let ledger = Ledger::default();
    let modules = ["one", "two"].map(|name| build(name, "prelude constant c : Type.{0}", &[]));
    let certified = modules.each_ref().map(|module| module.finish(&ledger, Some(&[])).certified.unwrap());
    let main = build("main", "prelude", &modules.each_ref().map(Module::interface));
    let diagnostics = main.finish(&ledger, Some(&certified.each_ref())).diagnostics;
    let messages: Vec<_> = diagnostics.iter().map(|it| it.message.as_str()).collect();
    assert_eq!(messages, ["two of the imported modules declare 'c'"]);
}

#[test]
fn types_that_print_alike_get_more_detail() {
    let text = "constants (Q : Π {n : N}, Prop) (q : @Q z) example : @Q o := q";
    let message =
        build("main", text, &[base()]).finish(&Ledger::default(), None).diagnostics.remove(0).message;
    assert!(message.contains("@Q z") && message.contains("@Q o"), "{message}");
}

#[test]
fn nesting_and_numerals_are_bounded() {
    let limited = |term: String| format!("set_option parser.max_depth 50 definition d := {term}");
    check(&limited("(".repeat(100_000)), &["!this is nested more than 50 deep"]);
    check(&limited("z + ".repeat(100_000) + "z"), &["!this is nested more than 50 deep"]);
    check(&limited("9".repeat(100_000)), &["!this numeral has more than"]);
}

#[test]
fn unclosed_text_is_an_error() {
    check("/- /- -/", &["!this comment is never closed"]);
    check("namespace a", &["!the file ends without 'end a'"]);
}

#[test]
fn abstracted_terms_are_numbered_from_the_right() {
    check("definition f : N := abstract z end + abstract o end eval f_1 eval f_2", &["o", "z"]);
}

#[test]
fn inferred_universes_of_a_maximum_are_numbered_from_the_right() {
    let text = "definition F := Π (A : Type) (B : Type), A → B set_option pp.all true print F";
    let message = build("main", text, &[]).finish(&Ledger::default(), None).diagnostics.remove(0).message;
    assert!(message.contains("(A : Type.{l_2}) (B : Type.{l_1})"), "{message}");
}
