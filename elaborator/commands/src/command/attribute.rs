//! `attribute` and `tactic_hint`.

use elab_core::{Attribute, Attributes, Change, DEFAULT_PRIORITY, Error, Fact, Row, Span, Table, known};
use elab_kernel::{Name, name};
use elab_syntax::{Parse, Reach};

use crate::job::request::Request;
use crate::module::interface::Effect;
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

    /// It waits for the declaration only if an attribute has to look at it.
    fn apply_attributes_in(
        &mut self,
        name: Name,
        attributes: &Attributes,
        namespace: Name,
        reach: Reach,
    ) -> Parse<()> {
        let priority = attributes.priority.unwrap_or(DEFAULT_PRIORITY);
        for attribute in &attributes.list {
            if let Some(hint) = attribute.unfolding_hint(name) {
                self.add_effect(Effect::Fact(hint), namespace, reach);
                continue;
            }
            self.perform(&Request::Attribute { name, attribute, priority }, namespace, reach)?;
        }
        Ok(())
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
            self.spawn(job.task(), &[], vec![name]);
        } else if !self.with_cx(|cx| cx.takes_unfolding_hints(name))? {
            attributes.list.retain(|attribute| !is_hint(attribute));
        }
        Ok(attributes)
    }
}
