//! The syntax of an option's value.

use elab_core::{Error, OptionKind, OptionValue, option};

use crate::{Parse, Parser};

impl Parser<'_> {
    /// Reads an option's name and its value.
    pub fn option_setting(&mut self) -> Parse<(String, OptionValue)> {
        let (name, span) = self.expect_identifier()?;
        let name = name.to_string();
        let kind = match option::FORMER.into_iter().find(|(former, _)| *former == name) {
            Some((_, change)) => self
                .require_before(change, &format!("the option '{name}'"), span)
                .map(|()| OptionKind::Bool)?,
            None => option::kind(&name).map_err(|reason| Error::new(reason).at(span))?,
        };
        let value = match kind {
            OptionKind::Bool if self.eat_word("true") => OptionValue::Bool(true),
            OptionKind::Bool if self.eat_word("false") => OptionValue::Bool(false),
            OptionKind::Bool => return Err(self.expected("'true' or 'false'")),
            OptionKind::Number => OptionValue::Number(self.expect_small_number()?),
            OptionKind::Text => {
                OptionValue::Text(self.eat_string().ok_or_else(|| self.expected("a string"))?)
            }
        };
        self.advice.extend(option::advice(&name).map(|advice| (span, advice)));
        Ok((name, value))
    }
}
