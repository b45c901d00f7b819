//! Attributes, such as `[reducible]`, `[unfold 2 3]` and `[priority 100]`.

use elab_core::{Attribute, Attributes, Change, Error};

use crate::{Parse, Parser};

/// The attributes that are a single token.
pub(crate) const PLAIN: [(&str, Attribute); 25] = [
    ("[reducible]", Attribute::Reducible),
    ("[quasireducible]", Attribute::Quasireducible),
    ("[semireducible]", Attribute::Semireducible),
    ("[irreducible]", Attribute::Irreducible),
    ("[class]", Attribute::Class),
    ("[multiple_instances]", Attribute::MultipleInstances),
    ("[instance]", Attribute::Instance),
    ("[trans_instance]", Attribute::TransInstance),
    ("[coercion]", Attribute::Coercion),
    ("[unify]", Attribute::Unify),
    ("[unfold_full]", Attribute::UnfoldFull),
    ("[constructor]", Attribute::Constructor),
    ("[refl]", Attribute::Refl),
    ("[symm]", Attribute::Symm),
    ("[trans]", Attribute::Trans),
    ("[subst]", Attribute::Subst),
    ("[simp]", Attribute::Simp),
    ("[congr]", Attribute::Congr),
    ("[defeq]", Attribute::Defeq),
    ("[forward]", Attribute::Forward),
    ("[no_pattern]", Attribute::NoPattern),
    ("[backward]", Attribute::Intro),
    ("[intro]", Attribute::Intro),
    ("[intro!]", Attribute::IntroEager),
    ("[elim]", Attribute::Elim),
];

impl Parser<'_> {
    /// Reads any number of attributes.
    pub fn attributes(&mut self) -> Parse<Attributes> {
        self.attributes_after(Attributes::default(), false)
    }

    /// As [`Parser::attributes`]. An abbreviation is reducible, and may be `[parsing_only]`.
    pub fn abbreviation_attributes(&mut self) -> Parse<Attributes> {
        self.attributes_after(Attributes { list: vec![Attribute::Reducible], priority: None }, true)
    }

    /// Reads `[priority n]` if it is there.
    pub(crate) fn priority(&mut self) -> Parse<Option<u32>> {
        if !self.eat("[priority") {
            return Ok(None);
        }
        let term = self.term_until("]")?;
        (self.evaluate)(self, &term).map(Some)
    }

    /// Reads a position that counts from one, and gives it from zero.
    pub(crate) fn position(&mut self) -> Parse<u32> {
        let span = self.span();
        self.expect_small_number()?
            .checked_sub(1)
            .ok_or_else(|| Error::new("positions count from 1").at(span))
    }

    fn attributes_after(&mut self, mut attributes: Attributes, is_abbreviation: bool) -> Parse<Attributes> {
        loop {
            let start = self.span();
            if let Some(priority) = self.priority()? {
                if !attributes.list.iter().any(has_priority) {
                    let message = "a priority must follow an attribute that takes one, such as [instance]";
                    return Err(Error::new(message).at(self.span_from(start)));
                }
                attributes.priority = Some(priority);
                continue;
            }
            let Some(attribute) = self.attribute()? else { return Ok(attributes) };
            if attribute == Attribute::ParsingOnly && !is_abbreviation {
                return Err(Error::new("only an abbreviation or a notation can be [parsing_only]").at(start));
            }
            let conflicts = |other: &Attribute| is_reducibility(other) && *other != attribute;
            if is_reducibility(&attribute) && attributes.list.iter().any(conflicts) {
                return Err(
                    Error::new("this conflicts with the reducibility that is already given").at(start)
                );
            }
            attributes.list.push(attribute);
        }
    }

    fn attribute(&mut self) -> Parse<Option<Attribute>> {
        if !self.at_command() {
            return self.refuse_former_attribute().map(|()| None);
        }
        if self.eat("[parsing_only]") {
            return Ok(Some(Attribute::ParsingOnly));
        }
        if !self.has(Change::NoBackward) && self.eat("[intro]") {
            return Ok(Some(Attribute::IntroEager));
        }
        let attribute = if self.eat("[unfold") {
            let mut positions = vec![self.position()?];
            while !self.at("]") {
                positions.push(self.position()?);
            }
            Attribute::Unfold(positions)
        } else if self.eat("[recursor") {
            Attribute::Recursor(if self.at("]") { None } else { Some(self.position()?) })
        } else if self.eat("[light") {
            Attribute::Light(self.position()?)
        } else {
            return Ok(PLAIN
                .iter()
                .find(|(token, _)| self.eat(token))
                .map(|(_, attribute)| attribute.clone()));
        };
        self.expect("]").map(|_| Some(attribute))
    }
}

fn is_reducibility(attribute: &Attribute) -> bool {
    use Attribute::*;
    matches!(attribute, Reducible | Quasireducible | Semireducible | Irreducible)
}

fn has_priority(attribute: &Attribute) -> bool {
    use Attribute::*;
    matches!(
        attribute,
        Instance | TransInstance | Unify | Simp | Congr | Defeq | Forward | Intro | IntroEager | Elim
    )
}
