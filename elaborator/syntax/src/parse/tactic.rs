//! Tactics, which are applications of the constants in `tactic`. A constant's type directs its parsing.

use elab_core::{Change, ClosingToken, Pre, PreKind, Span, TacticData, known};
use elab_kernel::{Expr, Name, name};

use crate::notation::grammar::Group;
use crate::{Lexeme, MAX_PRECEDENCE, Meaning, Parse, Parser, Unresolved};

/// How an argument is written, as its type says.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Parameter {
    Tactic,
    Terms,
    OptionalTerms,
    Identifier,
    Identifiers,
    OptionalIdentifiers,
    Using,
    With,
    Location,
    OptionalNumber,
    Term,
}

impl Parameter {
    fn of(ty: Expr<'_>) -> Parameter {
        let Some((name, _)) = ty.as_const() else {
            let is_number =
                ty.match_app(*known::OPTION).is_some_and(|[a]| a.head_name() == Some(*known::NUM));
            return if is_number { Parameter::OptionalNumber } else { Parameter::Term };
        };
        match name.last_text() {
            "tactic" if name.is_atomic() => Parameter::Tactic,
            _ if name.prefix() != *known::TACTIC => Parameter::Term,
            "expr_list" => Parameter::Terms,
            "opt_expr_list" => Parameter::OptionalTerms,
            "identifier" => Parameter::Identifier,
            "identifier_list" => Parameter::Identifiers,
            "opt_identifier_list" => Parameter::OptionalIdentifiers,
            "using_expr" => Parameter::Using,
            "with_expr" => Parameter::With,
            "location" => Parameter::Location,
            _ => Parameter::Term,
        }
    }

    /// Whether a keyword sets it off from a term before it.
    fn has_keyword(self) -> bool {
        matches!(
            self,
            Parameter::OptionalIdentifiers | Parameter::Using | Parameter::With | Parameter::Location
        )
    }
}

fn identifier((name, span): (Name, Span)) -> Pre {
    Pre::new(PreKind::Local(Pre::UNBOUND, name), span)
}

impl Parser<'_> {
    pub fn tactic(&mut self) -> Parse<Pre> {
        self.tactic_above(0)
    }

    pub(crate) fn tactic_above(&mut self, precedence: u32) -> Parse<Pre> {
        self.nested(|this| {
            let start = this.span();
            let mut left = this.leading_tactic()?;
            while matches!(this.lexeme(), Lexeme::Token(token) if precedence < token.tactic_precedence) {
                let state = this.notation_start(Group::Tactic, true).ok_or_else(|| this.expected("','"))?;
                left = this.notation(state, Group::Tactic, Some(left), start)?;
                this.deepen(1)?;
            }
            Ok(left)
        })
    }

    /// The rest of `begin … end` or `{ … }`.
    pub(crate) fn block(&mut self, closing: &str, start: Span) -> Parse<Pre> {
        let read = |this: &mut Self| {
            let mut tactics = Vec::new();
            while !this.at(closing) && !this.at_cut() {
                this.nested(|this| this.block_element(&mut tactics))?;
                if !this.eat(",") && !this.at(closing) && !this.at_cut() {
                    return Err(this.expected(&format!("',' or '{closing}'")));
                }
            }
            if tactics.is_empty() {
                tactics.push(Pre::constant(*known::TACTIC_ID, start));
            }
            let end = this.advance();
            Ok(this.node(PreKind::Block(tactics, ClosingToken(end)), start))
        };
        if closing == "end" { self.closed_by_end(read) } else { read(self) }
    }

    /// The rest of the tactic whose keyword, at `start`, has been consumed.
    pub(crate) fn builtin_tactic(&mut self, keyword: &str, start: Span) -> Parse<Pre> {
        let (function, arguments) = match keyword {
            "let" | "note" => {
                let name = self.expect_atomic_identifier()?;
                self.expect(":=")?;
                let value = self.tactic_term(0)?;
                if keyword == "let" && self.has(Change::TransparentLet) {
                    self.define_local(name.0, value);
                    return Ok(Pre::constant(*known::TACTIC_ID, start));
                }
                let is_declared = |name| self.env.contains(name);
                let note = known::in_dialect(*known::TACTIC_NOTE_TAC, self.options.dialect, is_declared);
                (note, vec![identifier(name), value])
            }
            "generalize" => {
                let term = self.tactic_term(0)?;
                let name = match term.kind() {
                    _ if self.eat("as") => self.expect_atomic_identifier()?,
                    PreKind::Const(name, _) | PreKind::Local(_, name) => (*name, start),
                    _ => (name!("x"), start),
                };
                (*known::TACTIC_GENERALIZE_TAC, vec![term, identifier(name)])
            }
            "with_options" => {
                self.expect("[")?;
                let options = self.comma_separated(Self::option_setting)?;
                self.expect("]")?;
                let options = self.tactic_data(TacticData::Options(options), Vec::new(), start);
                (*known::TACTIC_WITH_OPTIONS_TAC, vec![options, self.tactic_above(MAX_PRECEDENCE)?])
            }
            "with_attributes" | "with_attrs" => {
                let constants = self.expect_constants()?.into_iter().map(identifier).collect();
                let constants = self.tactic_list(constants, start)?;
                let attributes = self.attributes()?;
                let attributes = self.tactic_data(TacticData::Attributes(attributes), Vec::new(), start);
                let tactic = self.tactic_above(MAX_PRECEDENCE)?;
                (*known::TACTIC_WITH_ATTRIBUTES_TAC, vec![attributes, constants, tactic])
            }
            _ => {
                let function = match keyword {
                    "xrewrite" => *known::TACTIC_XREWRITE_TAC,
                    "krewrite" => *known::TACTIC_KREWRITE_TAC,
                    _ => *known::TACTIC_REWRITE_TAC,
                };
                let steps = self.rewrite_steps(keyword)?;
                (function, vec![self.tactic_list(steps, start)?])
            }
        };
        Ok(Pre::constant(function, start).apps(arguments))
    }

    /// A term in which unknown identifiers are hypotheses of the goal.
    pub(crate) fn tactic_term(&mut self, precedence: u32) -> Parse<Pre> {
        self.with_unresolved(Unresolved::Hypothesis, |this| this.term_above(precedence))
    }

    pub(crate) fn tactic_data(&self, data: TacticData, terms: Vec<Pre>, start: Span) -> Pre {
        self.node(PreKind::TacticArg(Box::new(data), terms), start)
    }

    fn leading_tactic(&mut self) -> Parse<Pre> {
        let start = self.span();
        match self.lexeme() {
            Lexeme::Identifier(id) => {
                let name = if id.is_atomic() { known::TACTIC.join(id) } else { id };
                let ty = self.env.constant(name).map(|constant| constant.ty());
                match ty.filter(|ty| Parameter::of(ty.conclusion()) == Parameter::Tactic) {
                    Some(ty) => self.tactic_application(name, ty),
                    None if self.unresolved == Unresolved::Error && self.is_unknown(id) => Err(self
                        .former_name(id, start, true)
                        .unwrap_or_else(|| self.unknown_tactic(id, start))),
                    None => self.term(),
                }
            }
            Lexeme::Numeral(_) | Lexeme::Decimal(..) => self.term(),
            _ => match self.notation_start(Group::Tactic, false) {
                Some(state) => self.notation(state, Group::Tactic, None, start),
                None if self.at_cut() => Ok(Pre::constant(*known::TACTIC_ID, start)),
                None => Err(self.expected("a tactic")),
            },
        }
    }

    fn tactic_application(&mut self, name: Name, ty: Expr<'_>) -> Parse<Pre> {
        let (id, start) = self.expect_identifier()?;
        self.note_meaning(id, || Meaning::Constants(vec![name]));
        let binders = ty.pi_binders();
        let parameters: Vec<Parameter> = binders.map(|binder| Parameter::of(binder.domain)).collect();
        let mut tactic = Pre::constant(name, start);
        for (index, &parameter) in parameters.iter().enumerate() {
            let is_alone = parameters.len() == 1;
            let argument = match parameter {
                Parameter::OptionalNumber if !is_alone => self.tactic_term(MAX_PRECEDENCE)?,
                Parameter::Term if is_alone || parameters.get(index + 1).is_some_and(|p| p.has_keyword()) => {
                    self.tactic_term(0)?
                }
                _ => self.tactic_argument(parameter, start)?,
            };
            tactic = self.node(PreKind::App(tactic, argument), start);
        }
        Ok(tactic)
    }

    fn tactic_argument(&mut self, parameter: Parameter, start: Span) -> Parse<Pre> {
        let at_identifier = self.identifier().is_some() || self.at("_");
        match parameter {
            Parameter::Tactic => self.tactic_above(MAX_PRECEDENCE),
            Parameter::Term => self.tactic_term(MAX_PRECEDENCE),
            Parameter::Identifier => self.expect_identifier().map(identifier),
            Parameter::OptionalTerms if !self.at("[") && !self.eat("with") => {
                self.tactic_list(Vec::new(), start)
            }
            Parameter::Terms | Parameter::OptionalTerms => self.bracketed_list(|this| this.tactic_term(0)),
            Parameter::OptionalIdentifiers if !at_identifier && !self.at("[") && !self.eat("with") => {
                self.tactic_list(Vec::new(), start)
            }
            Parameter::Identifiers | Parameter::OptionalIdentifiers if self.at("[") => {
                self.bracketed_list(Self::identifier_or_hole)
            }
            Parameter::Identifiers | Parameter::OptionalIdentifiers => {
                let mut names = vec![self.identifier_or_hole()?];
                while self.identifier().is_some() || self.at("_") {
                    names.push(self.identifier_or_hole()?);
                }
                self.tactic_list(names, start)
            }
            Parameter::Using if self.eat("using") => self.tactic_term(0),
            Parameter::Using => Ok(Pre::constant(*known::TACTIC_NONE_EXPR, start)),
            Parameter::With => self.expect("with").and_then(|_| self.tactic_term(0)),
            Parameter::Location => {
                let location = self.location()?;
                Ok(self.tactic_data(TacticData::Location(location), Vec::new(), start))
            }
            Parameter::OptionalNumber => match self.lexeme() {
                Lexeme::Numeral(digits) => {
                    let (value, span) = self.numeral(digits)?;
                    Ok(Pre::constant(*known::OPTION_SOME, span).app(Pre::new(PreKind::Numeral(value), span)))
                }
                _ => Ok(Pre::constant(*known::OPTION_NONE, start)),
            },
        }
    }

    fn identifier_or_hole(&mut self) -> Parse<Pre> {
        if self.at("_") { Ok((name!("_"), self.advance())) } else { self.expect_identifier() }.map(identifier)
    }

    fn bracketed_list(&mut self, item: impl FnMut(&mut Self) -> Parse<Pre>) -> Parse<Pre> {
        let start = self.expect("[")?;
        let items = self.comma_separated(item)?;
        self.expect("]")?;
        self.tactic_list(items, start)
    }

    fn tactic_list(&mut self, items: Vec<Pre>, start: Span) -> Parse<Pre> {
        self.deepen(items.len())?;
        let span = self.span_from(start);
        let cons = Pre::constant(*known::TACTIC_EXPR_LIST_CONS, span);
        let nil = Pre::constant(*known::TACTIC_EXPR_LIST_NIL, span);
        Ok(items.into_iter().rfold(nil, |rest, item| cons.clone().apps([item, rest])))
    }

    fn block_element(&mut self, tactics: &mut Vec<Pre>) -> Parse<()> {
        let start = self.span();
        let assert = |name: Name, ty: Pre| {
            Pre::constant(*known::TACTIC_ASSERT_HYPOTHESIS, start).apps([identifier((name, start)), ty])
        };
        let tactic = match self.token() {
            "begin" => self.expect("begin").and_then(|_| self.block("end", start))?,
            "{" => self.expect("{").and_then(|_| self.block("}", start))?,
            "assert" => {
                self.advance();
                let (name, _) = self.expect_identifier()?;
                self.expect(":")?;
                assert(name, self.tactic_term(0)?)
            }
            "have" => {
                self.advance();
                let (name, ty) = self.with_unresolved(Unresolved::Hypothesis, Self::hypothesis)?;
                tactics.push(assert(name, ty.clone()));
                self.have_justification(name, ty)?
            }
            "match" | "assume" | "take" | "fun" | "calc" | "show" | "obtain" | "suppose" => {
                Pre::constant(*known::TACTIC_EXACT, start).app(self.tactic_term(0)?)
            }
            _ => self.tactic()?,
        };
        tactics.push(tactic);
        Ok(())
    }

    /// The tactic that closes the goal which `have name : ty` opens in a block.
    fn have_justification(&mut self, name: Name, ty: Pre) -> Parse<Pre> {
        if !self.at("|") {
            self.expect(",")?;
        }
        let start = self.span();
        let (closer, proof) = if self.at("|") {
            let equations = |this: &mut Self| this.local_equations(name, ty);
            (*known::TACTIC_REXACT, self.with_unresolved(Unresolved::Hypothesis, equations)?)
        } else if self.eat("from") {
            (*known::TACTIC_EXACT, self.tactic_term(0)?)
        } else if self.eat("proof") {
            (
                *known::TACTIC_REXACT,
                self.with_unresolved(Unresolved::Hypothesis, |this| this.term_until("qed"))?,
            )
        } else if self.eat("begin") || self.at_cut() {
            return self.block("end", start);
        } else if self.eat("by") {
            return self.tactic();
        } else {
            return Err(self.expected("'from', 'by', 'begin' or 'proof'"));
        };
        Ok(self
            .node(PreKind::Block(vec![Pre::constant(closer, start).app(proof)], ClosingToken(start)), start))
    }
}
