//! `namespace`, `section` and `end`, and what survives an `end`.

use std::sync::Arc;

use elab_core::Error;
use elab_kernel::Name;
use elab_syntax::{ModuleState, Parse, Parser, Reach};

use crate::module::exports::Effect;
use crate::session::Session;
use crate::session::section::Section;

/// An open namespace or section, with the state at its start.
#[derive(Clone)]
pub(crate) struct Frame {
    pub header: Name,
    is_section: bool,
    /// The namespace in force inside it.
    namespace: Name,
    outer: ModuleState,
    section: Section,
    /// What is put in force again after its end.
    kept_effects: Vec<Effect>,
    kept_aliases: Vec<(Name, Name)>,
}

impl Frame {
    pub fn unclosed(&self, parser: &Parser<'_>) -> Error<'static> {
        parser.error(format!("the file ends without '{}'", self.closing()))
    }

    fn closing(&self) -> String {
        if self.header.is_anonymous() { "end".to_owned() } else { format!("end {}", self.header) }
    }
}

impl Session<'_> {
    pub fn in_section(&self) -> bool {
        self.frames.last().is_some_and(|frame| frame.is_section)
    }

    /// Makes `alias` stand for `constant` until the end of the namespace.
    pub fn add_alias(&mut self, alias: Name, constant: Name) {
        if alias != constant {
            self.parser.scope.aliases.add(alias, constant);
            let sections = self.frames.iter_mut().rev().take_while(|frame| frame.is_section);
            sections.for_each(|frame| frame.kept_aliases.push((alias, constant)));
        }
    }

    /// Lets `effect` outlive the scopes inside `namespace`. False if that is not an enclosing namespace.
    pub fn keep_until_end_of(&mut self, namespace: Name, effect: &Effect) -> bool {
        let own = self.frames.iter().rposition(|frame| !frame.is_section && frame.namespace == namespace);
        let Some(first) = own.map(|index| index + 1).or(namespace.is_anonymous().then_some(0)) else {
            return false;
        };
        self.frames[first..].iter_mut().for_each(|frame| frame.kept_effects.push(effect.clone()));
        true
    }

    /// A section that is refused is still opened, so that its `end` closes nothing else.
    pub fn begin_section(&mut self) -> Parse<()> {
        let header = self.parser.identifier();
        self.push_frame(header.unwrap_or(Name::ANONYMOUS), true, self.namespace());
        header.map_or(Ok(()), |_| self.parser.expect_atomic_identifier().map(drop))
    }

    pub fn begin_namespace(&mut self) -> Parse<()> {
        let (header, _) = self.parser.expect_new_name()?;
        if self.in_section() {
            self.push_frame(header, true, self.namespace());
            return Err(Error::new("a namespace cannot start inside a section"));
        }
        let namespace = self.namespace().join(header);
        self.push_frame(header, false, namespace);
        self.add_namespace(namespace);
        Arc::make_mut(&mut self.parser.scope.namespaces).push(namespace);
        self.use_effects(namespace, Reach::Local, &|_| true);
        Ok(())
    }

    pub fn end_scope(&mut self) -> Parse<()> {
        let header = self.parser.eat_identifier().map_or(Name::ANONYMOUS, |(header, _)| header);
        let frame = self.frames.pop().ok_or_else(|| Error::new("there is no namespace or section to end"))?;
        if frame.header != header {
            self.report(&Error::new(format!("expected '{}'", frame.closing())));
        }
        let state = &mut self.parser.state;
        state.restore_scope(frame.outer);
        Effect::apply_all(frame.kept_effects, &mut state.env, &mut state.scope);
        frame.kept_aliases.iter().for_each(|&(alias, constant)| state.scope.aliases.add(alias, constant));
        let ended = std::mem::replace(&mut self.section, frame.section);
        self.inherit_references(ended);
        Ok(())
    }

    fn push_frame(&mut self, header: Name, is_section: bool, namespace: Name) {
        self.frames.push(Frame {
            header,
            is_section,
            namespace,
            outer: self.parser.state.clone(),
            section: self.section.clone(),
            kept_effects: Vec::new(),
            kept_aliases: Vec::new(),
        });
    }
}
