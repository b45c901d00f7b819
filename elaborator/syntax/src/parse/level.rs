//! Universe levels.

use elab_core::{Error, PreLevel, Span, Table};
use elab_kernel::Name;

use crate::{Lexeme, Parse, Parser};

const MAX_PRECEDENCE: u32 = 5;
const OFFSET_PRECEDENCE: u32 = 10;

impl Parser<'_> {
    /// Reads `.{u v}` if it is there, and brings the parameters into scope.
    pub fn level_params(&mut self) -> Parse<Vec<Name>> {
        let mut params = Vec::new();
        if self.eat(".{") {
            while !self.eat("}") {
                let (name, span) = self.expect_identifier()?;
                self.add_level(name, span)?;
                params.push(name);
            }
        }
        Ok(params)
    }

    pub fn add_level(&mut self, name: Name, span: Span) -> Parse<()> {
        if self.levels.contains(&name) || !self.env.rows(Table::Universe, name).is_empty() {
            return Err(Error::new(format!("the universe '{name}' has already been declared")).at(span));
        }
        self.admit_binders(self.levels.len())?;
        self.levels.push(name);
        Ok(())
    }

    /// Reads `.{1 u+1}` if it is there.
    pub(crate) fn level_arguments(&mut self) -> Parse<Vec<PreLevel>> {
        let mut levels = Vec::new();
        if self.eat(".{") {
            while !self.eat("}") {
                levels.push(self.level(0)?);
            }
        }
        Ok(levels)
    }

    pub(crate) fn level(&mut self, precedence: u32) -> Parse<PreLevel> {
        self.nested(|this| {
            let mut level = this.level_operand()?;
            loop {
                level = if precedence < MAX_PRECEDENCE && this.eat("⊔") {
                    PreLevel::Max(Box::new(level), Box::new(this.level(MAX_PRECEDENCE)?))
                } else if precedence < OFFSET_PRECEDENCE && this.eat("+") {
                    PreLevel::Add(Box::new(level), this.level_number()?)
                } else {
                    return Ok(level);
                };
                this.deepen(1)?;
            }
        })
    }

    /// A level `n` is a chain of `n` successors, so it counts as nesting.
    fn level_number(&mut self) -> Parse<u32> {
        let number = self.expect_small_number()?;
        self.deepen(number as usize)?;
        Ok(number)
    }

    fn level_operand(&mut self) -> Parse<PreLevel> {
        if self.eat_word("max") {
            self.level_maximum(PreLevel::Max)
        } else if self.eat_word("imax") {
            self.level_maximum(PreLevel::IMax)
        } else if self.eat("_") {
            Ok(PreLevel::Hole)
        } else if self.eat("(") {
            let level = self.level(0)?;
            self.expect(")").map(|_| level)
        } else if let Lexeme::Numeral(_) = self.lexeme() {
            self.level_number().map(PreLevel::Numeral)
        } else if let Some((id, span)) = self.eat_identifier() {
            if self.levels.contains(&id) {
                return Ok(PreLevel::Param(id));
            }
            let global = self.scope.universe(&self.env, id).map(PreLevel::Global);
            global.ok_or_else(|| Error::new(format!("unknown universe '{id}'")).at(span))
        } else {
            Err(self.expected("a universe level"))
        }
    }

    fn level_maximum(&mut self, join: fn(Box<PreLevel>, Box<PreLevel>) -> PreLevel) -> Parse<PreLevel> {
        let mut operands = vec![self.level(0)?];
        let mut last = self.level(0)?;
        while matches!(self.lexeme(), Lexeme::Identifier(_) | Lexeme::Numeral(_)) || self.at("(") {
            operands.push(std::mem::replace(&mut last, self.level(0)?));
        }
        self.deepen(operands.len())?;
        Ok(operands.into_iter().rfold(last, |right, left| join(Box::new(left), Box::new(right))))
    }
}
