//! The steps of `rewrite` and its relatives, and the locations after `at`.

use elab_core::{Error, Location, Occurrences, Pre, Repetition, RewriteStep, TacticData};
use elab_kernel::Name;

use crate::{Lexeme, Meaning, Parse, Parser, Unresolved};

/// A step and the terms that go with it.
type Step = (RewriteStep, Vec<Pre>);

impl Parser<'_> {
    /// The steps that follow `keyword`.
    pub(crate) fn rewrite_steps(&mut self, keyword: &str) -> Parse<Vec<Pre>> {
        let step: fn(&mut Self) -> Parse<Step> = match keyword {
            "unfold" => return Ok(vec![self.located(|this| this.unfold_step(true))?]),
            "esimp" => return Ok(vec![self.located(Self::esimp_step)?]),
            "fold" => Self::fold_step,
            _ if self.at("[") => |this| this.rewrite_step(false),
            _ => |this| this.rewrite_step(true),
        };
        if !self.eat("[") {
            return Ok(vec![self.located(step)?]);
        }
        let mut steps = Vec::new();
        while !self.at("]") {
            steps.push(self.located(step)?);
            if !self.eat(",") {
                break;
            }
        }
        self.expect("]").map(|_| steps)
    }

    pub(crate) fn location(&mut self) -> Parse<Location> {
        if !self.eat("at") {
            return Ok(Location::GOAL);
        }
        if self.eat("*") {
            return Ok(if self.eat("⊢") && !self.eat("*") {
                Location::AllHypotheses
            } else {
                Location::Everywhere
            });
        }
        let hypothesis = |this: &mut Self| {
            let (name, _) = this.expect_identifier()?;
            this.note_meaning(name, || Meaning::Hypothesis);
            Ok((name, this.occurrences()?))
        };
        let (hypotheses, has_goal) = match self.token() {
            "{" | "-" => (Vec::new(), true),
            "(" => {
                self.advance();
                let hypotheses = self.comma_separated(hypothesis)?;
                self.expect(")")?;
                (hypotheses, self.eat("⊢"))
            }
            _ => (vec![hypothesis(self)?], false),
        };
        Ok(Location::Chosen { hypotheses, goal: if has_goal { Some(self.occurrences()?) } else { None } })
    }

    fn occurrences(&mut self) -> Parse<Occurrences> {
        let is_negated = self.eat("-");
        if !is_negated && !self.at("{") {
            return Ok(Occurrences::All);
        }
        self.expect("{")?;
        let numbers = self.comma_separated(|this| this.position().map(|index| index + 1))?;
        self.expect("}")?;
        Ok(if is_negated { Occurrences::Except(numbers) } else { Occurrences::Only(numbers) })
    }

    fn located(&mut self, step: impl FnOnce(&mut Self) -> Parse<Step>) -> Parse<Pre> {
        let start = self.span();
        let (step, terms) = step(self)?;
        let location = self.location()?;
        Ok(self.tactic_data(TacticData::Rewrite(step, location), terms, start))
    }

    fn esimp_step(&mut self) -> Parse<Step> {
        if self.eat("↑") || self.eat("^") || self.at("[") {
            return self.unfold_step(false);
        }
        Ok((RewriteStep::Reduce, Vec::new()))
    }

    fn fold_step(&mut self) -> Parse<Step> {
        Ok((RewriteStep::Fold, vec![self.tactic_term(0)?]))
    }

    fn unfold_step(&mut self, forced: bool) -> Parse<Step> {
        let written = if self.eat("[") {
            let written = self.comma_separated(Self::unfoldable)?;
            self.expect("]").map(|_| written)?
        } else {
            vec![self.unfoldable()?]
        };
        let names = written.iter().map(|(_, meanings)| meanings[0]).collect();
        let overloaded = written.into_iter().filter(|(_, meanings)| meanings.len() > 1).collect();
        Ok((RewriteStep::Unfold { names, forced, overloaded }, Vec::new()))
    }

    /// An identifier and its meanings, of which the first is unfolded.
    fn unfoldable(&mut self) -> Parse<(Name, Vec<Name>)> {
        let (id, span) = self.expect_identifier()?;
        let meanings = self.resolve_constants(id, span)?;
        let name = meanings[0];
        if self.env.slot(name).is_some_and(|slot| slot.proof.is_some() && !slot.is_revealed) {
            let message =
                format!("the theorem '{id}' cannot be unfolded in its own file before 'reveal {id}'");
            return Err(Error::new(message).at(span));
        }
        Ok((id, meanings))
    }

    /// Outside brackets, a lemma must be an identifier or stand in parentheses.
    fn rewrite_step(&mut self, is_bare: bool) -> Parse<Step> {
        if self.eat("↑") || self.eat("^") {
            return self.unfold_step(true);
        }
        if self.eat("<d") || self.eat("↓") {
            return self.fold_step();
        }
        let reversed = self.eat("-");
        if self.eat("▸") || self.eat(">") {
            if self.eat("*") {
                return Ok((RewriteStep::Reduce, Vec::new()));
            }
            return Ok((RewriteStep::ReduceTo, vec![self.tactic_term(0)?]));
        }
        let repetition = match self.lexeme() {
            Lexeme::Numeral(_) => {
                let count = self.expect_small_number()?;
                if self.eat(">") { Repetition::AtMost(count) } else { Repetition::Exactly(count) }
            }
            _ if self.eat("*") => Repetition::ZeroOrMore,
            _ if self.eat("+") => Repetition::OneOrMore,
            _ => Repetition::Once,
        };
        self.with_unresolved(Unresolved::Hypothesis, |this| {
            let pattern = if this.eat("{") { Some(this.term_until("}")?) } else { None };
            let lemma = if !is_bare {
                this.term()?
            } else if this.eat("(") {
                this.term_until(")")?
            } else {
                let (id, span) = this.expect_identifier()?;
                this.resolve(id, span)?
            };
            Ok((RewriteStep::Lemma { reversed, repetition }, [lemma].into_iter().chain(pattern).collect()))
        })
    }
}
