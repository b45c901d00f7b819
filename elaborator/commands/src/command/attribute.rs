//! `attribute` and `tactic_hint`.

use elab_core::{
    Attribute, Attributes, Change, DEFAULT_PRIORITY, Deferred, Error, Fact, Facts, Helpers, Instance, Output,
    Reducibility, Row, Span, Table, composition_bases, known,
};
use elab_kernel::{Name, name};
use elab_syntax::{Parse, Reach};

use crate::job::request::Request;
use crate::module::exports::Effect;
use crate::session::Session;

impl Session<'_> {
    /// Gives `name` the attributes, as members of the present namespace.
    pub fn apply_attributes(&mut self, name: Name, attributes: &Attributes) -> Parse<()> {
        self.apply_attributes_in(name, attributes, self.namespace(), Reach::Exported)
    }

    pub fn attribute(&mut self, reach: Reach) -> Parse<()> {
        let leading = self.parser.attributes()?;
        let constants = self.parser.expect_constants()?;
        let attributes = if leading.list.is_empty() { self.parser.attributes()? } else { leading };
        let mut namespace = self.namespace();
        if self.parser.at("at") {
            if reach == Reach::Local {
                return Err(self
                    .parser
                    .error("a local attribute belongs to no namespace, so it takes no 'at'"));
            }
            self.parser.advance();
            let (id, _) = self.parser.expect_identifier()?;
            namespace = if id == name!("_root_") { Name::ANONYMOUS } else { id };
            self.add_namespace(namespace);
        }
        for (name, span) in constants {
            let attributes = self.admit_unfolding_hints(name, &attributes, span)?;
            self.apply_attributes_in(name, &attributes, namespace, reach).map_err(|error| error.at(span))?;
        }
        Ok(())
    }

    pub fn tactic_hint(&mut self) -> Parse<()> {
        let (name, span) = self.parser.expect_constant()?;
        let is_tactic = self.with_cx(|cx| Ok(cx.get(name)?.ty().match_app::<0>(*known::TACTIC).is_some()))?;
        if !is_tactic {
            return Err(Error::new(format!("'{name}' is not a tactic without arguments")).at(span));
        }
        self.add_fact(Fact::new(Table::TacticHint, Name::ANONYMOUS, Row::new(name)));
        Ok(())
    }

    /// It waits for the declaration only if the next command may need what an attribute finds there.
    fn apply_attributes_in(
        &mut self,
        name: Name,
        attributes: &Attributes,
        namespace: Name,
        reach: Reach,
    ) -> Parse<()> {
        let priority = attributes.priority.unwrap_or(DEFAULT_PRIORITY);
        for attribute in &attributes.list {
            // In an old dialect, the names of compositions have no known form.
            let can_wait = !attribute.composes() || self.parser.has(Change::CompositionsNamedAfterParts);
            let awaited = attribute.awaited_tables().filter(|_| can_wait);
            let at_once = match awaited {
                Some(_) => (*attribute == Attribute::TransInstance).then_some(&Attribute::Instance),
                None => Some(attribute),
            };
            if let Some(attribute) = at_once {
                match self.evident_facts(name, attribute, priority) {
                    Some(facts) => self.add_effects(facts.into_iter().map(Effect::from), namespace, reach),
                    None => {
                        _ =
                            self.perform(&Request::Attribute { name, attribute, priority }, namespace, reach)?
                    }
                }
            }
            if let Some(tables) = awaited {
                let job = self.spawn_attribute(name, attribute.clone(), priority);
                let scoped = tables & Table::of_metaclasses(|_| true);
                let facts = [scoped, tables - scoped].into_iter().filter_map(|it| Facts::awaited(&job, it));
                self.add_effects(facts.map(Effect::Facts), namespace, reach);
            }
        }
        Ok(())
    }

    fn spawn_attribute(&mut self, name: Name, attribute: Attribute, priority: u32) -> Deferred<Output> {
        let (span, composes) = (self.command, attribute.composes());
        let job = self.spawn_draft(span, &[name], move |snapshot| {
            snapshot.draft(span, &Request::Attribute { name, attribute: &attribute, priority })
        });
        if composes {
            self.declare_helpers(Helpers::new(&job, name, composition_bases(name).to_vec()));
        }
        job
    }

    /// The facts that an attribute's job would give, if they can be told without waiting for `name`.
    fn evident_facts(&self, name: Name, attribute: &Attribute, priority: u32) -> Option<Vec<Fact>> {
        if *attribute != Attribute::Instance {
            return attribute.marks(name);
        }
        let slot = self.parser.env.slot(name)?;
        let (class, is_definition) = (self.evident_class(slot.written_head?)?, slot.proof.is_none());
        Some(Instance { name, class, priority, is_definition }.facts(self.parser.options.dialect))
    }

    /// The class that a type with this `head` unfolds to, whatever its arguments are.
    fn evident_class(&self, mut head: Name) -> Option<Name> {
        let env = &self.parser.env;
        // Anything else would be coerced.
        env.constant(head)?.ty().conclusion().as_sort()?;
        loop {
            let row = |table| env.rows(table, head).first().copied();
            let is_irreducible =
                row(Table::Reducibility).map(Reducibility::of) == Some(Reducibility::Irreducible);
            match [Table::Abbreviation, Table::Projection, Table::Class].map(|table| row(table).is_some()) {
                [false, false, true] => return Some(head),
                [_, false, false] if !is_irreducible => {}
                _ => return None,
            }
            head = env.constant(head)?.value()?.lambda_body().conclusion().head_name()?;
        }
    }

    /// Gives the attributes to apply. Unfolding hints are added unseen, so a job checks that `name` is something
    /// to unfold. In an old dialect they are dropped if it is not.
    pub fn admit_unfolding_hints(
        &mut self,
        name: Name,
        attributes: &Attributes,
        span: Span,
    ) -> Parse<Attributes> {
        let is_hint = |attribute: &Attribute| attribute.unfolding_hint(name).is_some();
        let mut attributes = attributes.clone();
        let Some(hint) = attributes.list.iter().find(|it| is_hint(it)).cloned() else {
            return Ok(attributes);
        };
        if self.parser.has(Change::HintsNeedDefinitions) {
            let snapshot = self.snapshot();
            let job = self.defer(span, move || {
                snapshot.run_job(span, |cx, _| cx.apply_attribute(name, &hint, DEFAULT_PRIORITY).map(drop))
            });
            self.spawn(job.task(), &[name]);
        } else if !self.with_cx(|cx| cx.takes_unfolding_hints(name))? {
            attributes.list.retain(|attribute| !is_hint(attribute));
        }
        Ok(attributes)
    }
}
