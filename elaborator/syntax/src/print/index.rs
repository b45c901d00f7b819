//! The notation that may be printed, by the head of what it denotes.

use elab_core::{Pre, PreKind};
use elab_kernel::Name;
use rustc_hash::FxHashMap;

use crate::Grammar;
use crate::notation::grammar::{Action, Extension, Group, Notation};

/// Newest first. Sorts have the anonymous name. A grammar makes its index when it is first printed with.
#[derive(Default)]
pub(crate) struct NotationIndex(FxHashMap<Name, Vec<Extension>>);

impl NotationIndex {
    pub fn new(grammar: &Grammar) -> NotationIndex {
        let mut index = NotationIndex::default();
        for entry in grammar.declared.iter().rev() {
            let template = match &entry.0 {
                Extension::Numeral { value, template, is_parsing_only: false, .. } => {
                    grammar.numeral_templates(value).contains(template).then_some(template)
                }
                Extension::Notation { notation, .. } if is_printable(grammar, notation) => {
                    outermost(notation)
                }
                _ => None,
            };
            if let Some(head) = template.and_then(head_name) {
                index.0.entry(head).or_default().push(entry.0.clone());
            }
        }
        index
    }

    pub(super) fn with_head(&self, head: Name) -> &[Extension] {
        self.0.get(&head).map_or(&[], Vec::as_slice)
    }
}

/// Notation that a later one has replaced would be read back as something else.
fn is_printable(grammar: &Grammar, notation: &Notation) -> bool {
    let start =
        notation.steps.first().and_then(|it| grammar.start(Group::Term, notation.is_trailing, it.symbol));
    let mut states: Vec<_> = start.into_iter().collect();
    for step in &notation.steps {
        states = states.iter().flat_map(|state| state.edges_of(step.symbol)).map(|(_, next)| next).collect();
    }
    let mut accepted = states.iter().flat_map(|state| &state.accepted);
    notation.group == Group::Term
        && !notation.is_parsing_only
        && accepted.any(|it| it.template == notation.template)
}

/// The template that makes the outermost node of what the notation denotes.
fn outermost(notation: &Notation) -> Option<&Pre> {
    let PreKind::NotationArg(index) = notation.template.kind() else { return Some(&notation.template) };
    match actions(notation).get(*index as usize)? {
        Action::Fold(fold) => Some(&fold.combine),
        Action::Scoped { wrap, .. } => Some(wrap),
        _ => None,
    }
}

/// The action that reads each argument.
pub(super) fn actions(notation: &Notation) -> Vec<&Action> {
    let steps = notation.steps.iter().map(|step| &step.action).filter(|action| action.yields_argument());
    notation.is_trailing.then_some(&Action::Term(0)).into_iter().chain(steps).collect()
}

fn head_name(template: &Pre) -> Option<Name> {
    match template.head().kind() {
        PreKind::Const(name, _) | PreKind::Local(_, name) => Some(*name),
        PreKind::Sort(_) => Some(Name::ANONYMOUS),
        PreKind::WithArgs(_, inner) => head_name(inner),
        _ => None,
    }
}
