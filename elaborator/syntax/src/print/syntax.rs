//! Preterms and notation declarations as text, for `print raw` and `print notation`.

use elab_core::{ArgMode, Pre, PreKind};

use crate::notation::grammar::{Action, Extension, Group, Notation};
use crate::{Grammar, Lexeme, Parser};

const MAX_DEPTH: u32 = 32;
const MAX_LENGTH: usize = 20_000;

/// `pre` without notation.
pub fn preterm_text(pre: &Pre) -> String {
    template_text(pre, 0)
}

/// The `count` arguments of a notation are `#0`, `#1`, …, from the right, as in Lean 2.
fn template_text(template: &Pre, count: u32) -> String {
    let mut text = String::new();
    write_preterm(&mut text, template, count, 0, false);
    text
}

fn write_preterm(text: &mut String, pre: &Pre, count: u32, depth: u32, is_argument: bool) {
    if depth > MAX_DEPTH || text.len() > MAX_LENGTH {
        return text.push('…');
    }
    let (opening, separator, closing) = match pre.kind() {
        PreKind::Local(_, name) | PreKind::Const(name, _) => (name.to_string(), "", ""),
        PreKind::Sort(_) => ("Type".to_owned(), "", ""),
        PreKind::Hole => ("_".to_owned(), "", ""),
        PreKind::Numeral(value) => (value.to_string(), "", ""),
        PreKind::String(value) => (format!("{value:?}"), "", ""),
        PreKind::NotationArg(index) => (format!("#{}", count.saturating_sub(index + 1)), "", ""),
        PreKind::Term(term) => (format!("{term:?}"), "", ""),
        PreKind::App(..) if is_argument => ("(".to_owned(), " ", ")"),
        PreKind::App(..) => (String::new(), " ", ""),
        PreKind::Lambda(binder, _) => (format!("(λ {} : ", binder.name), ", ", ")"),
        PreKind::Pi(binder, _) => (format!("(Π {} : ", binder.name), ", ", ")"),
        PreKind::Choice(_) => ("[choice ".to_owned(), " | ", "]"),
        PreKind::WithArgs(ArgMode::Explicit, _) => ("@".to_owned(), "", ""),
        PreKind::WithArgs(ArgMode::HigherOrderExplicit, _) => ("@@".to_owned(), "", ""),
        PreKind::WithArgs(ArgMode::Consume, _) => ("!".to_owned(), "", ""),
        PreKind::Typed { .. } => ("(".to_owned(), " : ", ")"),
        PreKind::Let { name, .. } => (format!("(let {name} := "), " in ", ")"),
        PreKind::By(..) => ("(by ".to_owned(), "", ")"),
        PreKind::Block(..) => ("begin ".to_owned(), ", ", " end"),
        PreKind::StructureInstance(_) => ("⦃".to_owned(), ", ", "⦄"),
        _ => ("(".to_owned(), ", ", ")"),
    };
    text.push_str(&opening);
    let mut is_first = true;
    pre.for_each_child(|child| {
        text.push_str(if is_first { "" } else { separator });
        let is_argument = matches!(pre.kind(), PreKind::WithArgs(..)) || separator == " " && !is_first;
        write_preterm(text, child, count, depth + 1, is_argument);
        is_first = false;
    });
    text.push_str(closing);
}

impl Parser<'_> {
    /// Reads any number of tokens, and lists the notation that uses one of them, or else all notation.
    pub fn notation_listing(&mut self) -> Vec<String> {
        let mut wanted = Vec::new();
        while matches!(self.lexeme(), Lexeme::Token(_)) && !self.at_end_of_command() {
            wanted.push(self.token());
            self.advance();
        }
        let grammar = &self.scope.grammar;
        let mut lines: Vec<String> = Vec::new();
        for entry in &grammar.declared {
            let Extension::Notation { notation, .. } = &entry.0 else { continue };
            let is_wanted =
                wanted.is_empty() || notation.steps.iter().any(|s| wanted.contains(&s.symbol.last_text()));
            if is_wanted && notation.group == Group::Term {
                lines.push(notation_text(grammar, notation));
            }
        }
        lines.sort();
        lines.dedup();
        lines
    }
}

fn notation_text(grammar: &Grammar, notation: &Notation) -> String {
    let mut words: Vec<String> = notation.is_trailing.then(|| "_".to_owned()).into_iter().collect();
    let mut count = u32::from(notation.is_trailing);
    for step in &notation.steps {
        count += u32::from(step.action.yields_argument());
        let precedence = grammar.tokens.get(step.symbol.last_text()).map_or(0, |token| token.term_precedence);
        words.push(format!("`{}`:{precedence}", step.symbol.last_text()));
        words.push(match &step.action {
            Action::Skip | Action::Builtin => continue,
            Action::Term(precedence) => format!("_:{precedence}"),
            Action::Binder(_) => "binder".to_owned(),
            Action::Binders(_) => "binders".to_owned(),
            Action::Scoped { wrap, .. } => format!("(scoped {})", template_text(wrap, count)),
            Action::Fold(fold) => {
                let direction = if fold.is_right { "foldr" } else { "foldl" };
                format!("({direction} `{}` {})", fold.separator, template_text(&fold.combine, count + 1))
            }
        });
    }
    format!("{} := {}", words.join(" "), template_text(&notation.template, count))
}
