//! The Pratt parser for terms: literals, application, and the notation in the tables.

use std::sync::Arc;

use elab_core::{Error, Pre, PreBinder, PreKind, Span, known, lambda_over, limits, pi_over};
use elab_kernel::Name;
use num_bigint::BigUint;
use smallvec::SmallVec;

use crate::lex::scanner::unescape;
use crate::notation::grammar::{Action, Fold, Group, Node, Notation, Step};
use crate::notation::template;
use crate::{Lexeme, MAX_PRECEDENCE, Parse, Parser};

/// What an action read. Folds and abstractions wait until it is known which notation they belong to.
enum Operand {
    Term(Pre),
    List(Vec<Pre>),
    Scoped(Vec<PreBinder>, Pre),
}

pub(crate) fn choice(mut alternatives: Vec<Pre>, span: Span) -> Pre {
    if alternatives.len() == 1 {
        alternatives.remove(0)
    } else {
        Pre::new(PreKind::Choice(alternatives), span)
    }
}

impl Parser<'_> {
    pub fn term(&mut self) -> Parse<Pre> {
        self.term_above(0)
    }

    /// A term whose operators all bind more tightly than `precedence`.
    pub fn term_above(&mut self, precedence: u32) -> Parse<Pre> {
        self.nested(|this| {
            let start = this.span();
            let left = this.leading_term()?;
            this.trailing_terms(left, start, precedence)
        })
    }

    /// The rest of a term whose first identifier has been consumed.
    pub fn term_after_identifier(&mut self, id: Name, span: Span) -> Parse<Pre> {
        self.nested(|this| {
            let left = this.resolve(id, span)?;
            this.trailing_terms(left, span, 0)
        })
    }

    /// Reads `name separator term`, or just a term.
    pub fn named_term(&mut self, separator: &str) -> Parse<(Option<Name>, Pre)> {
        match self.eat_identifier() {
            Some((id, _)) if self.eat(separator) => Ok((Some(id), self.term()?)),
            Some((id, span)) => Ok((None, self.term_after_identifier(id, span)?)),
            None => Ok((None, self.term()?)),
        }
    }

    /// Reads `` `term` ``.
    pub(crate) fn backticked(&mut self) -> Parse<Pre> {
        self.advance();
        let outer = std::mem::replace(&mut self.in_backticks, true);
        let term = self.term();
        self.in_backticks = outer;
        let term = term?;
        let Lexeme::Backtick = self.lexeme() else { return Err(self.expected("'`'")) };
        self.advance();
        Ok(term)
    }

    /// Extends `left` by one operator or argument.
    pub(crate) fn trailing_term(&mut self, left: Pre, start: Span) -> Parse<Pre> {
        if let Some(state) = self.notation_start(Group::Term, true) {
            return self.notation(state, Group::Term, Some(left), start);
        }
        let argument = self.term_above(MAX_PRECEDENCE)?;
        Ok(self.node(PreKind::App(left, argument), start))
    }

    pub(crate) fn notation_start(&self, group: Group, is_trailing: bool) -> Option<Arc<Node>> {
        match self.lexeme() {
            Lexeme::Token(token) if !token.is_command => {
                self.scope.grammar.start(group, is_trailing, token.symbol).cloned()
            }
            _ => None,
        }
    }

    /// Follows the trie from `state` as far as it goes, and expands what is accepted there.
    pub(crate) fn notation(
        &mut self,
        start_state: Arc<Node>,
        group: Group,
        left: Option<Pre>,
        start: Span,
    ) -> Parse<Pre> {
        let (mut state, token) = (&*start_state, self.span());
        let mut operands: SmallVec<[Operand; 3]> = left.into_iter().map(Operand::Term).collect();
        let (mut binders, mut binder_grammar) = (Vec::new(), None);
        while let Some((keyword, (step, next))) = self.next_edge(state) {
            match &step.action {
                Action::Skip => {}
                Action::Term(precedence) => operands.push(Operand::Term(self.operand(group, *precedence)?)),
                Action::Fold(fold) => operands.push(Operand::List(self.fold_elements(group, fold)?)),
                Action::Binder(precedence) => binders.push(self.single_binder(*precedence)?),
                Action::Binders(precedence) => {
                    let (locals, outer) = (self.locals.len(), self.scope.grammar.clone());
                    let read = self.some_binders(*precedence, false);
                    self.locals.truncate(locals);
                    binder_grammar = Some(std::mem::replace(&mut self.scope.grammar, outer));
                    binders.extend(read?);
                }
                Action::Scoped { precedence, .. } => {
                    let body = self.scoped(|this| {
                        if let Some(grammar) = &binder_grammar {
                            this.scope.grammar = grammar.clone();
                        }
                        binders.iter().for_each(|binder| this.bind(binder));
                        this.term_above(*precedence)
                    })?;
                    self.deepen(binders.len())?;
                    operands.push(Operand::Scoped(binders.clone(), body));
                }
                Action::Builtin => {
                    let form = match (&operands[..], step.symbol.last_text()) {
                        ([Operand::Term(value), Operand::Term(ty)], ")") => {
                            crate::parse::builtin::ascribe(value, ty, self.span_from(start))
                        }
                        (_, text) if group == Group::Tactic => self.builtin_tactic(text, keyword)?,
                        (_, text) => self.builtin_term(text, keyword)?,
                    };
                    operands.push(Operand::Term(form));
                }
            }
            state = next;
        }
        if state.accepted.is_empty() {
            let mut wanted: Vec<String> =
                state.edges.iter().map(|(step, _)| format!("'{}'", step.symbol.last_text())).collect();
            wanted.sort();
            wanted.dedup();
            return Err(self.expected(&wanted.join(" or ")));
        }
        let whole = self.span_from(start);
        if let [only] = &state.accepted[..] {
            return self.denotation(only, &operands, token, whole);
        }
        let meanings =
            state.accepted.iter().map(|notation| self.denotation(notation, &operands, token, whole));
        Ok(choice(meanings.collect::<Parse<_>>()?, whole))
    }

    /// Reads a numeral, without regard to notation for it.
    pub(crate) fn numeral(&mut self, digits: &str) -> Parse<(BigUint, Span)> {
        let limit = self.options.number(limits::DIGITS);
        if digits.len() > limit as usize {
            return Err(limits::DIGITS
                .exceeded(format!("this numeral has more than {limit} digits"))
                .at(self.span()));
        }
        Ok((digits.parse().map_err(|_| self.expected("a numeral"))?, self.advance()))
    }

    fn leading_term(&mut self) -> Parse<Pre> {
        let start = self.span();
        match self.lexeme() {
            Lexeme::Identifier(id) => {
                self.advance();
                self.resolve(id, start)
            }
            Lexeme::Numeral(digits) => self.overloaded_numeral(digits),
            Lexeme::Decimal(whole, fraction) => self.decimal(whole, fraction),
            Lexeme::String(body) => {
                self.require(*known::STRING_STR, "a string", start)?;
                self.nested(|this| this.deepen(body.len() / 4))?;
                Ok(Pre::new(PreKind::String(unescape(body)), self.advance()))
            }
            Lexeme::Backtick => {
                let ty = self.backticked()?;
                let assumption = Pre::constant(*known::TACTIC_ASSUMPTION, self.span_from(start));
                let value = self.by(assumption, true, start)?;
                Ok(self.node(PreKind::Typed { value, ty }, start))
            }
            _ => match self.notation_start(Group::Term, false) {
                Some(state) => self.notation(state, Group::Term, None, start),
                None if self.at_cut() => Ok(Pre::hole(start)),
                None => Err(self.expected("a term")),
            },
        }
    }

    fn trailing_terms(&mut self, mut left: Pre, start: Span, precedence: u32) -> Parse<Pre> {
        while precedence < self.binding_power() {
            left = self.trailing_term(left, start)?;
            self.deepen(1)?;
        }
        Ok(left)
    }

    fn binding_power(&self) -> u32 {
        match self.lexeme() {
            Lexeme::Token(token) => token.term_precedence,
            Lexeme::Backtick if self.in_backticks => 0,
            Lexeme::Quoted(_) | Lexeme::End => 0,
            _ => MAX_PRECEDENCE,
        }
    }

    fn at_term(&self) -> bool {
        match self.lexeme() {
            Lexeme::Token(_) => self.notation_start(Group::Term, false).is_some(),
            Lexeme::Backtick => !self.in_backticks,
            Lexeme::Quoted(_) | Lexeme::Invalid(_) | Lexeme::Stray(_) | Lexeme::End => false,
            _ => true,
        }
    }

    /// Consumes the present token if `state` has an edge for it. What follows decides between two edges.
    fn next_edge<'n>(&mut self, state: &'n Node) -> Option<(Span, &'n (Step, Arc<Node>))> {
        let Lexeme::Token(token) = self.lexeme() else {
            let shortest = || state.edges.iter().min_by_key(|(_, next)| next.accepted.is_empty());
            return (self.at_cut() && state.accepted.is_empty()).then(|| Some((self.span(), shortest()?)))?;
        };
        let mut edges = state.edges_of(token.symbol);
        let first = edges.next().filter(|_| !token.is_command)?;
        let keyword = self.advance();
        let Some(second) = edges.next() else { return Some((keyword, first)) };
        let (skip, read) = if first.0.action == Action::Skip { (first, second) } else { (second, first) };
        let is_empty_list = matches!(&read.0.action, Action::Fold(fold) if self.at_terminator(fold));
        Some((keyword, if is_empty_list || self.at_term() { read } else { skip }))
    }

    fn operand(&mut self, group: Group, precedence: u32) -> Parse<Pre> {
        if group == Group::Tactic { self.tactic_above(precedence) } else { self.term_above(precedence) }
    }

    fn at_terminator(&self, fold: &Fold) -> bool {
        fold.terminator.is_some_and(|terminator| self.at(terminator.last_text().trim()))
    }

    fn fold_elements(&mut self, group: Group, fold: &Fold) -> Parse<Vec<Pre>> {
        let mut elements = Vec::new();
        if !(self.at_terminator(fold) && fold.initial.is_some()) {
            elements.push(self.operand(group, fold.precedence)?);
            while self.eat(fold.separator.last_text().trim()) {
                elements.push(self.operand(group, fold.precedence)?);
            }
        }
        if let Some(terminator) = fold.terminator {
            self.expect(terminator.last_text().trim())?;
        }
        self.deepen(elements.len())?;
        Ok(elements)
    }

    fn denotation(
        &mut self,
        notation: &Notation,
        operands: &[Operand],
        token: Span,
        whole: Span,
    ) -> Parse<Pre> {
        let mut arguments = SmallVec::<[Pre; 8]>::new();
        let mut exceeded = None;
        let mut expand = |template: &Pre, arguments: &mut SmallVec<[Pre; 8]>, extra: &[Pre]| {
            arguments.extend(extra.iter().cloned());
            let expanded = template::expand(template, arguments, token, whole, &mut self.next_id);
            arguments.truncate(arguments.len() - extra.len());
            if exceeded.is_none() && template::repeats_an_argument(template) {
                let limit = self.options.number(limits::EXPANDED_SIZE);
                exceeded = template::is_larger_than(&expanded, limit).then_some(limit);
            }
            expanded
        };
        let actions =
            notation.steps.iter().map(|step| &step.action).filter(|action| action.yields_argument());
        let left = notation.is_trailing.then_some(&Action::Builtin);
        for (operand, action) in operands.iter().zip(left.into_iter().chain(actions)) {
            let argument = match (operand, action) {
                (Operand::List(elements), Action::Fold(fold)) => {
                    let mut elements = elements.iter().cloned();
                    let mut next = || if fold.is_right { elements.next_back() } else { elements.next() };
                    let initial = fold.initial.as_ref().map(|initial| expand(initial, &mut arguments, &[]));
                    let mut result = initial
                        .or_else(&mut next)
                        .ok_or_else(|| Error::new("this list is empty").at(whole))?;
                    while let Some(element) = next() {
                        result = expand(&fold.combine, &mut arguments, &[element, result]);
                    }
                    result
                }
                (Operand::Scoped(binders, body), Action::Scoped { wrap, is_pi, .. }) => {
                    let abstract_over = if *is_pi { pi_over } else { lambda_over };
                    binders.chunks(1).rfold(body.clone(), |body, binder| {
                        expand(wrap, &mut arguments, &[abstract_over(binder, body)])
                    })
                }
                (Operand::Term(term) | Operand::Scoped(_, term), _) => term.clone(),
                (Operand::List(_), _) => unreachable!("notation that shares a state has the same actions"),
            };
            arguments.push(argument);
        }
        let expanded = expand(&notation.template, &mut arguments, &[]);
        exceeded.map_or(Ok(expanded), |limit| {
            Err(limits::EXPANDED_SIZE
                .exceeded(format!("this notation expands to more than {limit} nodes"))
                .at(whole))
        })
    }

    fn overloaded_numeral(&mut self, digits: &str) -> Parse<Pre> {
        let (value, span) = self.numeral(digits)?;
        let templates = self.scope.grammar.numeral_templates(&value);
        let plain =
            self.require(*known::BIT1, "a numeral", span).map(|()| Pre::new(PreKind::Numeral(value), span));
        if templates.is_empty() {
            return plain;
        }
        let meanings = templates.iter().map(|pre| template::expand(pre, &[], span, span, &mut self.next_id));
        Ok(choice(plain.into_iter().chain(meanings).collect(), span))
    }

    /// A decimal is a fraction in lowest terms.
    fn decimal(&mut self, whole: &str, fraction: &str) -> Parse<Pre> {
        let (mut numerator, span) = self.numeral(&format!("{whole}{fraction}"))?;
        let mut denominator = BigUint::from(10u32).pow(fraction.len() as u32);
        for factor in [2u32, 5] {
            while &numerator % factor == BigUint::ZERO && &denominator % factor == BigUint::ZERO {
                numerator /= factor;
                denominator /= factor;
            }
        }
        let numeral = |value: BigUint| Pre::new(PreKind::Numeral(value), span);
        if denominator == BigUint::from(1u32) {
            return Ok(numeral(numerator));
        }
        Ok(Pre::constant(*known::DIV, span).apps([numeral(numerator), numeral(denominator)]))
    }

    /// Checks that a constant that `form` expands to has been declared.
    pub(crate) fn require(&self, constant: Name, form: &str, span: Span) -> Parse<()> {
        if self.env.contains(constant) {
            return Ok(());
        }
        Err(Error::new(format!("{form} needs '{constant}', which has not been declared")).at(span))
    }
}
