//! Identifiers: a local, else a member of an enclosing namespace, else the root's constant and every alias.

use elab_core::{Error, ErrorKind, Pre, PreKind, PreLevel, Span, is_spelt_alike, offer};
use elab_kernel::{BinderInfo, Name, NamePart, name};

use crate::term::choice;
use crate::{Parse, Parser, Unresolved, template};

impl Parser<'_> {
    /// What the identifier `id`, which has just been consumed, stands for. It reads any `.{levels}`.
    pub fn resolve(&mut self, id: Name, span: Span) -> Parse<Pre> {
        let levels = self.level_arguments()?;
        let span = self.span_from(span);
        if let Some(index) = self.locals.iter().rposition(|binding| binding.name == id) {
            if !levels.is_empty() && self.unresolved != Unresolved::Constant {
                let message = format!(
                    "'{id}' takes no universe levels here: it is a variable, or is tied to \
                    the parameters of a section"
                );
                return Err(Error::new(message).at(span));
            }
            if id.is_atomic() && self.pattern.as_ref().is_some_and(|(_, outer)| index < *outer) {
                return Ok(self.pattern_variable(id, span));
            }
            let value = &self.locals[index].value;
            return Ok(match value.kind() {
                PreKind::LetValue(..) => value.clone(),
                _ => template::expand(value, &[], span, span, &mut self.next_id),
            });
        }
        let constants = self.scope.constants(&self.env, id);
        if self.pattern.is_some() && id.is_atomic() {
            let is_constructor = |&name: &Name| self.env.slot(name).is_some_and(|slot| slot.is_constructor);
            if !constants.iter().any(is_constructor) {
                return Ok(self.pattern_variable(id, span));
            }
        }
        let constant = |name: Name, levels: Vec<PreLevel>| Pre::new(PreKind::Const(name, levels), span);
        match (&constants[..], self.unresolved) {
            ([], Unresolved::Error) => Err(self.unknown_identifier(id, span)),
            ([], Unresolved::Constant) => Ok(constant(self.scope.namespace().join(id), levels)),
            ([], Unresolved::Hypothesis) if self.is_lost(id) => Err(self.unknown_identifier(id, span)),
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
        Ok((self.resolve_constants(id, span)?[0], span))
    }

    /// Reads one or more constants.
    pub fn expect_constants(&mut self) -> Parse<Vec<(Name, Span)>> {
        let mut constants = vec![self.expect_constant()?];
        while self.identifier().is_some() {
            constants.push(self.expect_constant()?);
        }
        Ok(constants)
    }

    /// Notes the names that the present command, which failed at `culprit`, was to declare.
    pub fn lose_names(&mut self, declares_several: bool, culprit: Option<Span>) {
        let read = self.identifiers_read.iter().take(if declares_several { usize::MAX } else { 1 });
        let is_unknown = |id| self.local(id).is_none() && self.scope.constants(&self.env, id).is_empty();
        let lost: Vec<_> = read
            .filter(|&&(id, span)| is_unknown(id) && !(declares_several && Some(span) == culprit))
            .collect();
        self.lost_names.extend(lost.iter().map(|(id, _)| id.last_text()));
    }

    /// Whether `id` may be unknown only because a command failed. That has been reported.
    pub fn is_lost(&self, id: Name) -> bool {
        let is_lost =
            |part: &NamePart<'_>| matches!(part, NamePart::Text(text) if self.lost_names.contains(text));
        !self.lost_names.is_empty() && id.parts().iter().any(is_lost)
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

    /// Suggests the constants that lack only an `open`, or else the names in scope that are spelt alike.
    fn unknown_identifier(&self, id: Name, span: Span) -> Error<'static> {
        let (written, last) = (id.to_string(), id.last_text());
        let mut near: Vec<Name> = self.env.names().filter(|name| name.last_text() == last).collect();
        near.retain(|name| !name.starts_with(name!("private")) && name.to_string().ends_with(&written));
        if near.is_empty() {
            let is_alike = |other: &&str| is_spelt_alike(last, other);
            let names = self.env.names().chain(self.locals.iter().map(|binding| binding.name));
            near =
                names.map(Name::last_text).filter(is_alike).map(|other| id.prefix().child(other)).collect();
            near.retain(|&name| {
                self.local(name).is_some() || !self.scope.constants(&self.env, name).is_empty()
            });
        }
        let is_own_name = self.identifiers_read.first().is_some_and(|&(first, at)| first == id && at != span);
        let hint = match offer(&written, near) {
            _ if id == name!("def") => "; a definition starts with 'definition'".to_owned(),
            _ if is_own_name => "; only a definition by equations can call itself".to_owned(),
            hint => hint,
        };
        let is_lost = self.has_opened_lost_names || self.is_lost(id);
        let kind = if is_lost { ErrorKind::Consequence } else { ErrorKind::Failure };
        Error::new(format!("unknown identifier '{id}'{hint}")).of_kind(kind).at(span)
    }
}
