//! Identifiers: a local, else a member of an enclosing namespace, else the root's constant and every alias.

use elab_core::{Change, Error, Pre, PreKind, PreLevel, Role, Span};
use elab_kernel::{BinderInfo, Name};

use crate::names::mention::{Meaning, meaning_of};
use crate::notation::template;
use crate::parse::term::choice;
use crate::{Parse, Parser, Unresolved};

impl Parser<'_> {
    /// What the identifier `id`, which has just been consumed, stands for. It reads any `.{levels}`.
    pub fn resolve(&mut self, id: Name, span: Span) -> Parse<Pre> {
        let variables = self.pattern.as_ref().map(|(variables, _)| variables.len());
        let resolved = self.look_up(id, span)?;
        if variables == self.pattern.as_ref().map(|(variables, _)| variables.len()) {
            self.note_meaning(id, || meaning_of(&resolved));
        }
        Ok(resolved)
    }

    fn look_up(&mut self, id: Name, span: Span) -> Parse<Pre> {
        let levels = self.level_arguments()?;
        let span = self.span_from(span);
        let shadows = id.is_atomic() && self.has(Change::PatternVariablesShadow);
        if let Some(index) = self.locals.iter().rposition(|binding| binding.name == id) {
            if !levels.is_empty() && self.unresolved != Unresolved::Constant {
                let message = format!(
                    "'{id}' takes no universe levels here: it is a variable, or is tied to \
                    the parameters of a section"
                );
                return Err(Error::new(message).at(span));
            }
            if shadows && self.pattern.as_ref().is_some_and(|(_, outer)| index < *outer) {
                return Ok(self.pattern_variable(id, span));
            }
            let value = &self.state.locals[index].value;
            return Ok(match value.kind() {
                PreKind::LetValue(..) => value.clone(),
                _ => template::expand(value, &[], span, span, &mut self.next_id),
            });
        }
        let constants = self.scope.constants(&self.env, id);
        if self.pattern.is_some() && (shadows || id.is_atomic() && constants.is_empty()) {
            let is_constructor =
                |&name: &Name| self.env.slot(name).is_some_and(|slot| slot.role == Role::Constructor);
            if !constants.iter().any(is_constructor) {
                return Ok(self.pattern_variable(id, span));
            }
        }
        let constant = |name: Name, levels: Vec<PreLevel>| Pre::new(PreKind::Const(name, levels), span);
        match (&constants[..], self.unresolved) {
            ([], Unresolved::Error) => {
                Err(self.former_name(id, span, false).unwrap_or_else(|| self.unknown_identifier(id, span)))
            }
            ([], Unresolved::Constant) => Ok(constant(self.scope.namespace().join(id), levels)),
            ([], Unresolved::Hypothesis) if self.loss_of(id).is_some() => {
                Err(self.unknown_identifier(id, span))
            }
            ([], Unresolved::Hypothesis) => Ok(Pre::new(PreKind::Local(Pre::UNBOUND, id), span)),
            ([only], _) => Ok(constant(*only, levels)),
            (all, _) => Ok(choice(all.iter().map(|&name| constant(name, levels.clone())).collect(), span)),
        }
    }

    /// The constants that `id` may name. There is at least one.
    pub fn resolve_constants(&self, id: Name, span: Span) -> Parse<Vec<Name>> {
        let Some(binding) = self.local(id) else {
            let constants = self.scope.constants(&self.env, id);
            return if constants.is_empty() { Err(self.unknown_identifier(id, span)) } else { Ok(constants) };
        };
        let mut head = &binding.value;
        while let PreKind::WithArgs(_, inner) = head.kind() {
            head = inner.head();
        }
        match head.kind() {
            PreKind::Const(name, _) => Ok(vec![*name]),
            _ => Err(Error::new(format!("expected a constant, but '{id}' is a variable")).at(span)),
        }
    }

    /// Reads an identifier, and gives the first constant that it may name.
    pub fn expect_constant(&mut self) -> Parse<(Name, Span)> {
        let (id, span) = self.expect_identifier()?;
        let name = self.resolve_constants(id, span)?[0];
        self.note_meaning(id, || Meaning::Constants(vec![name]));
        Ok((name, span))
    }

    /// Reads one or more constants.
    pub fn expect_constants(&mut self) -> Parse<Vec<(Name, Span)>> {
        let mut constants = vec![self.expect_constant()?];
        while self.identifier().is_some() {
            constants.push(self.expect_constant()?);
        }
        Ok(constants)
    }

    fn pattern_variable(&mut self, name: Name, span: Span) -> Pre {
        let fresh = self.new_binder(name, Pre::hole(span), BinderInfo::Explicit);
        let (variables, _) = self.pattern.get_or_insert_default();
        let id = variables.iter().find(|variable| variable.name == name).map_or(fresh.id, |old| old.id);
        if id == fresh.id {
            variables.push(fresh);
        }
        Pre::new(PreKind::Local(id, name), span)
    }
}
