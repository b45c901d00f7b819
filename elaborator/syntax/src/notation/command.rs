//! The commands that declare notation: `notation`, `infixl` and its kin, `reserve` and `precedence`.

use std::sync::Arc;

use elab_core::{Change, DEFAULT_PRIORITY, Error, Pre, PreKind, known};
use elab_kernel::{Mode, Name};

use crate::lex::token::symbol;
use crate::notation::grammar::{Action, Extension, Fold, Group, Node, Notation, Step, argument};
use crate::{
    Binding, GrammarEntry, Lexeme, MAX_PRECEDENCE, Parse, Parser, for_each_level_param, for_each_node,
    without_positions,
};

const DEFAULT_PRECEDENCE: u32 = 1;

/// How far a notation reaches.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reach {
    /// It belongs to its namespace, and overloads other notation.
    Exported,
    /// It ends with its scope, may mention variables, and shadows other notation.
    Local,
}

/// One notation while it is being read.
struct Declaration {
    group: Group,
    reach: Reach,
    priority: u32,
    is_parsing_only: bool,
    /// The tokens that it declares, with their precedences.
    tokens: Vec<(Name, u32)>,
    num_arguments: usize,
}

impl Declaration {
    fn overloads(&self) -> bool {
        self.group == Group::Term && self.reach == Reach::Exported
    }

    fn notation(&self, is_trailing: bool, steps: Vec<Step>, template: Pre) -> Extension {
        let Declaration { group, priority, is_parsing_only, .. } = *self;
        let notation = Notation { group, is_trailing, steps, template, priority, is_parsing_only };
        Extension::Notation { notation: Arc::new(notation), overloads: self.overloads() }
    }
}

impl Parser<'_> {
    pub fn at_notation_command(&self) -> bool {
        self.at("reserve") || self.at("precedence") || is_form(self.token().trim_start_matches("tactic_"))
    }

    /// Reads a whole notation command, from its keyword on. The caller puts the entries in force.
    pub fn notation_command(&mut self, reach: Reach) -> Parse<Vec<GrammarEntry>> {
        let outer = (std::mem::replace(&mut self.scanner.in_notation, true), self.allows_abstract);
        self.allows_abstract = true;
        let entries = self.scoped(|this| this.notation_entries(reach));
        (self.scanner.in_notation, self.allows_abstract) = outer;
        entries
    }

    /// Reads the notation that may stand among binders or in a `let`, and puts it in force.
    pub fn inline_notation(&mut self) -> Parse<bool> {
        if !is_form(self.token()) {
            return Ok(false);
        }
        for entry in self.nested(|this| this.notation_command(Reach::Local))? {
            Arc::make_mut(&mut self.scope.grammar).add(&entry);
        }
        Ok(true)
    }

    fn notation_entries(&mut self, reach: Reach) -> Parse<Vec<GrammarEntry>> {
        let start = self.span();
        let (group, form) = match self.token().strip_prefix("tactic_") {
            Some(form) => (Group::Tactic, form),
            None => (if self.eat("reserve") { Group::Reserved } else { Group::Term }, self.token()),
        };
        if !is_form(form) && form != "precedence" {
            return Err(self.expected("'notation', 'infix', 'infixl', 'infixr', 'prefix' or 'postfix'"));
        }
        self.advance();
        let (priority, tokens) = (DEFAULT_PRIORITY, Vec::new());
        let mut new =
            Declaration { group, reach, priority, is_parsing_only: false, tokens, num_arguments: 0 };
        loop {
            match self.priority()? {
                Some(priority) => new.priority = priority,
                None if self.eat("[parsing_only]") => new.is_parsing_only = true,
                None => break,
            }
        }
        let notation = match form {
            "precedence" => {
                let token = symbol(self.operator_symbol()?.trim());
                self.expect(":")?;
                new.tokens.push((token, self.precedence()?));
                None
            }
            "notation" => Some(self.general_notation(&mut new)?),
            _ => Some(self.operator(form, &mut new)?),
        };
        let is_forbidden = |text: &str| text.starts_with('(') || text.ends_with(')') || text.contains(',');
        if let Some((token, _)) = new.tokens.iter().find(|(token, _)| is_forbidden(token.last_text())) {
            let message =
                format!("'{token}' cannot be a token: it starts with '(', ends with ')' or holds ','");
            return Err(Error::new(message).at(self.span_from(start)));
        }
        let in_tactics = group == Group::Tactic;
        let tokens = new.tokens.iter().map(|&(symbol, precedence)| Extension::Token {
            symbol,
            precedence,
            in_tactics,
        });
        Ok(tokens.chain(notation).map(GrammarEntry).collect())
    }

    /// `infixl`, `infixr`, `prefix` or `postfix`.
    fn operator(&mut self, form: &str, new: &mut Declaration) -> Parse<Extension> {
        let (is_quoted, span) = (matches!(self.lexeme(), Lexeme::Quoted(_)), self.span());
        let mut step = Step::new(self.operator_symbol()?, Action::Skip);
        let is_trailing = form != "prefix";
        let reserved = self.scope.grammar.start(Group::Reserved, is_trailing, step.symbol);
        let reserved = reserved.filter(|_| new.group == Group::Term).and_then(|node| node.edges.first());
        let reserved = reserved.map(|(step, _)| step.clone());
        let known = self.token_precedence(step.symbol, new.group);
        let lowering = u32::from(form == "infixr");
        let is_bound = reserved.is_some() && new.reach == Reach::Exported;
        if is_bound && self.at(":") {
            return Err(self.error("this notation is reserved, so its precedence cannot be given again"));
        }
        let precedence = match (self.optional_precedence()?, reserved.as_ref().map(|step| &step.action)) {
            (Some(given), _) => {
                if known.is_none() || is_trailing {
                    new.tokens.push((step.symbol, given));
                }
                given.checked_sub(lowering)
            }
            (None, Some(Action::Term(precedence))) if matches!(form, "prefix" | "infixr") => {
                Some(*precedence)
            }
            (None, _) => known.and_then(|known| known.checked_sub(lowering)),
        };
        let Some(precedence) = precedence else {
            return Err(Error::new(format!(
                "'{0}' needs a positive precedence, as in `{0}`:50",
                step.symbol.last_text()
            ))
            .at(span));
        };
        if form != "postfix" {
            step.action = Action::Term(precedence);
        }
        if let Some(reserved) = reserved {
            if is_bound && reserved.action != step.action {
                return Err(Error::new(format!(
                    "'{}' is reserved for another kind of notation",
                    step.symbol.last_text()
                ))
                .at(span));
            }
            if !is_quoted {
                step.padded = reserved.padded;
            }
        }
        let operands = 0..usize::from(is_trailing) + usize::from(form != "postfix");
        Ok(new.notation(is_trailing, vec![step], self.denoted(new)?.apps(operands.map(argument))))
    }

    fn operator_symbol(&mut self) -> Parse<&'static str> {
        let text = match self.lexeme() {
            Lexeme::Identifier(id) => symbol(&id.to_string()).last_text(),
            Lexeme::Quoted(padded) => symbol(padded).last_text(),
            Lexeme::Token(token) if !token.is_command => token.meaning,
            _ => return Err(self.expected("a symbol")),
        };
        self.take_symbol(text)
    }

    fn take_symbol(&mut self, padded: &'static str) -> Parse<&'static str> {
        if matches!(padded.trim(), "!" | "@") {
            return Err(self.error(format!("'{}' cannot be used in notation", padded.trim())));
        }
        self.advance();
        Ok(padded)
    }

    fn general_notation(&mut self, new: &mut Declaration) -> Parse<Extension> {
        if let Lexeme::Numeral(digits) = self.lexeme() {
            let (value, _) = self.numeral(digits)?;
            let (overloads, is_parsing_only) = (new.overloads(), new.is_parsing_only);
            return Ok(Extension::Numeral {
                value,
                template: self.denoted(new)?,
                overloads,
                is_parsing_only,
            });
        }
        let is_trailing = self.identifier().is_some();
        if is_trailing {
            self.notation_variable(new)?;
        }
        let is_reserving = new.group == Group::Reserved;
        let (mut steps, mut is_new_token) = (Vec::<Step>::new(), false);
        // The states that the steps so far lead to, among existing and among reserved notation.
        let (mut existing, mut reserved) = (None::<Arc<Node>>, None::<Arc<Node>>);
        while steps.is_empty() || !if is_reserving { self.at_end_of_reservation() } else { self.at(":=") } {
            let mut step;
            (step, is_new_token) = self.notation_symbol(new)?;
            if steps.is_empty() {
                let start = |group: Group| self.scope.grammar.start(group, is_trailing, step.symbol).cloned();
                (existing, reserved) = (start(Group::Term), start(Group::Reserved).filter(|_| !is_reserving));
            }
            let edges = || existing.iter().flat_map(|state| state.edges_of(step.symbol));
            let usual =
                edges().find_map(|(step, _)| if let Action::Term(p) = step.action { Some(p) } else { None });
            let usual = usual.unwrap_or(DEFAULT_PRECEDENCE);
            let shape = reserved.as_ref().and_then(|state| state.edges_of(step.symbol).next()).cloned();
            step.action = match &shape {
                Some((shape, _)) => {
                    if !matches!(self.lexeme(), Lexeme::Quoted(_)) {
                        step.padded = shape.padded;
                    }
                    self.reserved_action(&shape.action, step.symbol, usual, new)?
                }
                None => self.action(step.symbol, usual, new)?,
            };
            let follows_binder =
                steps.iter().any(|s| matches!(s.action, Action::Binder(_) | Action::Binders(_)));
            if matches!(step.action, Action::Scoped { .. }) && !follows_binder {
                return Err(self.error("a scoped argument must come after 'binder' or 'binders'"));
            }
            let shared = edges().find(|(old, _)| old.action == step.action).map(|(_, next)| next.clone());
            (existing, reserved) = (shared, shape.map(|(_, next)| next));
            steps.push(step);
            self.deepen(1)?;
        }
        if let ([Step { action: Action::Skip, .. }], true, Some(token)) =
            (&steps[..], is_new_token, new.tokens.last_mut())
        {
            token.1 = MAX_PRECEDENCE;
        }
        Ok(new.notation(is_trailing, steps, self.denoted(new)?))
    }

    fn at_end_of_reservation(&self) -> bool {
        self.at_command() || self.at_end_of_text()
    }

    /// Reads a token of a notation, and says whether it is new and has no precedence given.
    fn notation_symbol(&mut self, new: &mut Declaration) -> Parse<(Step, bool)> {
        let padded = match self.lexeme() {
            Lexeme::Quoted(padded) => symbol(padded).last_text(),
            Lexeme::Token(token) if !token.is_command && token.meaning != ":=" => {
                return Ok((Step::new(self.take_symbol(token.text)?, Action::Skip), false));
            }
            _ => return Err(self.expected("a symbol")),
        };
        let step = Step::new(self.take_symbol(padded)?, Action::Skip);
        let given = self.optional_precedence()?;
        let is_default = given.is_none() && self.token_precedence(step.symbol, new.group).is_none();
        if given.is_some() || is_default {
            new.tokens.push((step.symbol, given.unwrap_or(DEFAULT_PRECEDENCE)));
        }
        Ok((step, is_default))
    }

    /// What follows a token whose action is reserved. Only local notation may depart from it.
    fn reserved_action(
        &mut self,
        shape: &Action,
        token: Name,
        usual: u32,
        new: &mut Declaration,
    ) -> Parse<Action> {
        let fits = match shape {
            Action::Skip => self.eat_word("binders") || self.identifier().is_none(),
            Action::Binder(_) => self.eat_word("binder"),
            Action::Binders(_) => self.eat_word("binders"),
            _ => match self.eat_identifier() {
                Some((name, _)) if !self.at(":") || new.reach == Reach::Local => {
                    let action =
                        if self.at(":") { self.argument_action(token, usual, new)? } else { shape.clone() };
                    self.bind_argument(name, new);
                    return Ok(action);
                }
                _ => false,
            },
        };
        match new.reach {
            _ if fits => Ok(shape.clone()),
            Reach::Local => self.action(token, usual, new),
            Reach::Exported => {
                Err(self.error("this departs from the reserved notation that starts the same way"))
            }
        }
    }

    /// What follows `token`. `usual` is the precedence of an argument for which none is given.
    fn action(&mut self, token: Name, usual: u32, new: &mut Declaration) -> Parse<Action> {
        if self.eat_word("binder") {
            return Ok(Action::Binder(self.optional_precedence()?.unwrap_or(0)));
        }
        if self.eat_word("binders") {
            return Ok(Action::Binders(self.optional_precedence()?.unwrap_or(0)));
        }
        let Some((name, _)) = self.eat_identifier() else { return Ok(Action::Skip) };
        let action = self.argument_action(token, usual, new)?;
        self.bind_argument(name, new);
        Ok(action)
    }

    /// What follows the name of an argument.
    fn argument_action(&mut self, token: Name, usual: u32, new: &mut Declaration) -> Parse<Action> {
        if !self.eat(":") {
            return Ok(Action::Term(usual));
        }
        if matches!(self.lexeme(), Lexeme::Numeral(_)) || self.at_word("max") {
            return self.precedence().map(Action::Term);
        }
        if self.eat_word("prev") {
            let declared =
                new.tokens.iter().find(|(other, _)| *other == token).map(|(_, precedence)| *precedence);
            return Ok(Action::Term(declared.or(self.token_precedence(token, Group::Term)).unwrap_or(0)));
        }
        if self.eat_word("scoped") {
            return Ok(Action::Scoped { precedence: 0, wrap: argument(new.num_arguments), is_pi: false });
        }
        self.expect("(")?;
        let is_right = self.at_word("foldr");
        let action = if self.eat_word("foldl") || self.eat_word("foldr") {
            Action::Fold(Arc::new(self.fold(is_right, new)?))
        } else if self.eat_word("scoped") {
            let precedence = self.optional_precedence()?.unwrap_or(0);
            Action::Scoped { precedence, wrap: self.template_over(1, new)?, is_pi: false }
        } else {
            return Err(self.expected("'foldl', 'foldr' or 'scoped'"));
        };
        self.expect(")").map(|_| action)
    }

    fn fold(&mut self, is_right: bool, new: &mut Declaration) -> Parse<Fold> {
        let precedence = self.optional_precedence()?.unwrap_or(0);
        let separator = self.notation_symbol(new)?.0.padded;
        self.expect("(")?;
        let combine = self.template_over(2, new)?;
        self.expect(")")?;
        let has_initial = !self.at(")") && !matches!(self.lexeme(), Lexeme::Quoted(_));
        let initial = if has_initial { Some(self.template(new)?) } else { None };
        let terminator = if self.at(")") { None } else { Some(self.notation_symbol(new)?.0.padded) };
        Ok(Fold { precedence, separator, terminator, combine, initial, is_right })
    }

    /// Reads `x₁ … xₙ, template`.
    fn template_over(&mut self, count: usize, new: &mut Declaration) -> Parse<Pre> {
        let template = self.scoped(|this| {
            (0..count).try_for_each(|_| this.notation_variable(new))?;
            this.expect(",")?;
            this.template(new)
        })?;
        new.num_arguments -= count;
        Ok(template)
    }

    fn notation_variable(&mut self, new: &mut Declaration) -> Parse<()> {
        self.expect_identifier().map(|(name, _)| self.bind_argument(name, new))
    }

    fn bind_argument(&mut self, name: Name, new: &mut Declaration) {
        self.locals.push(Binding { name, value: argument(new.num_arguments), ty: None });
        new.num_arguments += 1;
    }

    /// Reads `:= template`, which reserved notation does not have.
    fn denoted(&mut self, new: &Declaration) -> Parse<Pre> {
        match new.group {
            Group::Reserved if self.at(":=") => Err(self.error("reserved notation has no ':='")),
            Group::Reserved => Ok(argument(0)),
            _ => self.expect(":=").and_then(|_| self.template(new)),
        }
    }

    fn template(&mut self, new: &Declaration) -> Parse<Pre> {
        let term = self.term()?;
        let mut is_closed = true;
        for_each_node(&term, &mut |node| {
            is_closed &=
                !matches!(node.kind(), PreKind::Local(id, _) if *id < elab_core::LocalId::FIRST_BINDER);
            for_each_level_param(node, &mut |_| is_closed = false);
            is_closed
        });
        if !is_closed && new.reach == Reach::Exported {
            let message =
                "this mentions variables or parameters of a section, so it must be 'local notation'";
            return Err(Error::new(message).at(term.span()));
        }
        Ok(without_positions(&term))
    }

    fn token_precedence(&self, token: Name, group: Group) -> Option<u32> {
        let token = self.scope.grammar.tokens.get(token.last_text())?;
        Some(if group == Group::Tactic { token.tactic_precedence } else { token.term_precedence })
    }

    fn optional_precedence(&mut self) -> Parse<Option<u32>> {
        if self.eat(":") { self.precedence().map(Some) } else { Ok(None) }
    }

    /// A numeral, or a term in which `std.prec` is open.
    fn precedence(&mut self) -> Parse<u32> {
        if let Lexeme::Numeral(_) = self.lexeme() {
            return self.expect_small_number();
        }
        let outer = (self.scope.aliases.clone(), self.scope.grammar.clone());
        if self.env.mode() == Mode::Hott && !self.has(Change::HottNumeralsOverloaded) {
            self.scope.override_notation(*known::NUM);
            self.state.scope.override_names(&self.state.env, *known::NUM);
        }
        self.state.scope.override_names(&self.state.env, *known::STD_PREC);
        let term = self.term_above(MAX_PRECEDENCE);
        (self.scope.aliases, self.scope.grammar) = outer;
        (self.evaluate)(self, &term?)
    }
}

fn is_form(keyword: &str) -> bool {
    matches!(keyword, "notation" | "infix" | "infixl" | "infixr" | "prefix" | "postfix")
}
