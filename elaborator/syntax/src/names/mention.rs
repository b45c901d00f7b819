//! What the identifiers of a command stand for. The parser notes this only for an editor.

use elab_core::{LocalId, Pre, PreKind, Span};
use elab_kernel::Name;

use crate::Parser;

/// An identifier in the text.
#[derive(Clone)]
pub struct Mention {
    pub id: Name,
    pub span: Span,
    pub meaning: Meaning,
}

/// As far as the parser can tell.
#[derive(Clone, PartialEq)]
pub enum Meaning {
    /// Only elaboration chooses among overloads.
    Constants(Vec<Name>),
    Variable(LocalId),
    /// A tactic looks it up in its goal.
    Hypothesis,
    /// It is the name that a variable is bound under.
    Binder(LocalId),
    /// It is not looked up: a name that is declared or that a tactic introduces, a namespace, an option.
    Label,
}

impl Mention {
    /// Whether it refers to something that got its name elsewhere.
    pub fn is_use(&self) -> bool {
        !matches!(self.meaning, Meaning::Binder(_) | Meaning::Label)
    }
}

impl Parser<'_> {
    /// Every identifier of the present command, in order. Meanings need [`Parser::meanings`] to be set.
    pub fn take_mentions(&mut self) -> Vec<Mention> {
        let mut meanings = self.meanings.take().unwrap_or_default();
        let mention = |(place, &(id, span))| Mention {
            id,
            span,
            meaning: meanings.remove(&place).unwrap_or(Meaning::Label),
        };
        self.identifiers_read.iter().enumerate().map(mention).collect()
    }

    /// Gives a meaning to the last identifier `id` that has none yet.
    #[inline]
    pub fn note_meaning(&mut self, id: Name, meaning: impl FnOnce() -> Meaning) {
        let Some(meanings) = &mut self.meanings else { return };
        let mut read = self.identifiers_read.iter().enumerate();
        if let Some((place, _)) = read.rfind(|(place, it)| it.0 == id && !meanings.contains_key(place)) {
            meanings.insert(place, meaning());
        }
    }
}

/// The meaning of an identifier that has been resolved to `pre`.
pub(crate) fn meaning_of(pre: &Pre) -> Meaning {
    match pre.head().kind() {
        PreKind::WithArgs(_, inner) => meaning_of(inner),
        PreKind::Local(Pre::UNBOUND, _) => Meaning::Hypothesis,
        PreKind::Local(id, _) | PreKind::LetValue(id, _) => Meaning::Variable(*id),
        PreKind::Const(name, _) => Meaning::Constants(vec![*name]),
        PreKind::Choice(overloads) => {
            let name = |pre: &Pre| if let PreKind::Const(name, _) = pre.kind() { Some(*name) } else { None };
            Meaning::Constants(overloads.iter().filter_map(name).collect())
        }
        _ => Meaning::Label,
    }
}
