//! One walk over a command's preterms, for all that the module's thread must know of them.

use elab_core::{LocalId, Pre, PreKind, Sight, Span};
use elab_kernel::Name;
use elab_syntax::{for_each_level_param, for_each_node};

/// Section variables and universes count only where they stand outside tactics.
#[derive(Default)]
pub(crate) struct Survey {
    pub constants: Vec<Name>,
    /// Each at its first place.
    pub variables: Vec<(LocalId, Span)>,
    pub levels: Vec<Name>,
    pub abstracts: Abstracts,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Abstracts {
    #[default]
    None,
    Plain,
    /// One has a name or an attribute.
    Adorned,
}

impl Survey {
    pub fn of<'p>(terms: impl IntoIterator<Item = &'p Pre>) -> Survey {
        let mut survey = Survey::default();
        terms.into_iter().for_each(|term| survey.add(term));
        survey
    }

    pub fn add(&mut self, term: &Pre) {
        let mut tactics = Vec::new();
        for_each_node(term, &mut |node| {
            match *node.kind() {
                PreKind::By(_, ref tactic, Sight::Visible) => {
                    tactics.push(tactic);
                    return false;
                }
                PreKind::Local(id, _) if id < LocalId::FIRST_BINDER && !self.mentions(id) => {
                    self.variables.push((id, node.span()));
                }
                _ => for_each_level_param(node, &mut |level| add_new(&mut self.levels, level)),
            }
            self.note(node)
        });
        tactics.into_iter().for_each(|tactic| for_each_node(tactic, &mut |node| self.note(node)));
    }

    pub fn mentions(&self, variable: LocalId) -> bool {
        self.variables.iter().any(|&(id, _)| id == variable)
    }

    /// Notes what counts inside tactics too, and goes on.
    fn note(&mut self, node: &Pre) -> bool {
        match node.kind() {
            PreKind::Const(name, _) => add_new(&mut self.constants, *name),
            PreKind::Abstract { name: None, attributes, .. } if attributes.list.is_empty() => {
                self.abstracts = self.abstracts.max(Abstracts::Plain);
            }
            PreKind::Abstract { .. } => self.abstracts = Abstracts::Adorned,
            _ => {}
        }
        true
    }
}

fn add_new(names: &mut Vec<Name>, name: Name) {
    if !names.contains(&name) {
        names.push(name);
    }
}
