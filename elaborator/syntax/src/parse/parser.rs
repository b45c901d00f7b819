//! The parser's state, and the small steps from which every production is built.

use std::borrow::Cow;
use std::ops::{Deref, DerefMut};

use elab_core::{Change, Env, Error, LocalId, Options, Pre, PreBinder, PreKind, Span, limits};
use elab_kernel::{BinderInfo, Name, NamePart, name};
use rustc_hash::FxHashMap;

use crate::lex::scanner::{Lexeme, Scanner, unescape};
use crate::names::mention::Meaning;
use crate::names::scope::Scope;
use crate::names::unknown::LostNames;

/// The result of work on the module's own thread, whose errors hold no scratch terms.
pub type Parse<T> = Result<T, Error<'static>>;

/// Elaborates a term of type `num` and reduces it to a number, for precedences and priorities.
pub type Evaluator = fn(&Parser<'_>, &Pre) -> Parse<u32>;

/// What the commands so far have set up for the next one. A clone shares all but the section's variables.
#[derive(Clone)]
pub struct ModuleState {
    pub env: Env,
    pub options: Options,
    pub scope: Scope,
    /// Section variables, references that supply section parameters, and binders; innermost last.
    pub locals: Vec<Binding>,
    /// The universe parameters in scope, oldest first.
    pub levels: Vec<Name>,
    /// How many instance binders have been named `_inst_N` in this scope.
    pub anonymous_instances: u32,
}

impl ModuleState {
    pub fn new(env: Env, scope: Scope, options: Options) -> ModuleState {
        ModuleState { env, options, scope, locals: Vec::new(), levels: Vec::new(), anonymous_instances: 0 }
    }

    /// Whether the dialect has seen this change.
    pub fn has(&self, change: Change) -> bool {
        self.options.dialect.has(change)
    }

    /// Goes back to the state at the start of a namespace or section, and keeps what was declared since.
    pub fn restore_scope(&mut self, outer: ModuleState) {
        let ModuleState { mut env, mut scope, options, .. } = std::mem::replace(self, outer);
        if !self.has(Change::ScopedOptions) {
            self.options = options;
        }
        env.restore_scope(&self.env);
        scope.restore(self.scope.clone());
        (self.env, self.scope) = (env, scope);
    }
}

/// Reads one module. The commands keep its state up to date.
pub struct Parser<'t> {
    pub state: ModuleState,
    pub unresolved: Unresolved,
    /// Whether `abstract … end` may occur.
    pub allows_abstract: bool,
    /// Where `sorry` stood, until a command takes these.
    pub sorries: Vec<Span>,
    /// What the user should hear of, until a command takes it.
    pub advice: Vec<(Span, String)>,
    /// If it is set, it gains what the identifiers stand for, by their places in `identifiers_read`.
    pub meanings: Option<FxHashMap<usize, Meaning>>,
    /// Whether holes and closing tokens are made up at the end of the text, so that a half-written proof can run.
    pub completes_text: bool,
    pub(crate) lost: LostNames,
    /// Those of the present command.
    pub(crate) identifiers_read: Vec<(Name, Span)>,
    pub(crate) evaluate: Evaluator,
    pub(crate) scanner: Scanner<'t>,
    pub(crate) next_id: LocalId,
    pub(crate) in_backticks: bool,
    /// The variables of the pattern being read, and the length of `locals` at its start.
    pub(crate) pattern: Option<(Vec<PreBinder>, usize)>,
    pub(super) lexeme: Lexeme<'t>,
    pub(super) span: Span,
    pub(super) previous: Span,
    /// The depth of the node being read, and of the deepest node below it so far.
    depth: u32,
    deepest: u32,
    max_depth: u32,
}

/// A local name and the preterm that it stands for.
#[derive(Clone)]
pub struct Binding {
    pub name: Name,
    pub value: Pre,
    /// The type, if the value is a variable.
    pub ty: Option<Pre>,
}

/// What an identifier that names nothing becomes.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Unresolved {
    Error,
    /// A constant of the present namespace, which is about to be declared.
    Constant,
    /// A hypothesis, for a tactic to look up.
    Hypothesis,
}

impl Deref for Parser<'_> {
    type Target = ModuleState;

    fn deref(&self) -> &ModuleState {
        &self.state
    }
}

impl DerefMut for Parser<'_> {
    fn deref_mut(&mut self) -> &mut ModuleState {
        &mut self.state
    }
}

impl<'t> Parser<'t> {
    pub fn new(text: &'t str, state: ModuleState, evaluate: Evaluator) -> Parser<'t> {
        let mut parser = Parser {
            scanner: Scanner::new(text, state.options.dialect),
            state,
            unresolved: Unresolved::Error,
            allows_abstract: false,
            sorries: Vec::new(),
            advice: Vec::new(),
            meanings: None,
            completes_text: false,
            lost: LostNames::default(),
            identifiers_read: Vec::new(),
            evaluate,
            next_id: LocalId::FIRST_BINDER,
            in_backticks: false,
            pattern: None,
            lexeme: Lexeme::End,
            span: Span::default(),
            previous: Span::default(),
            depth: 0,
            deepest: 0,
            max_depth: limits::NESTING.default,
        };
        parser.advance();
        parser
    }

    /// Makes the next command's preterms independent of the commands before it.
    pub fn start_command(&mut self) {
        (self.next_id, self.depth, self.deepest) = (LocalId::FIRST_BINDER, 0, 0);
        self.identifiers_read.clear();
        self.max_depth = self.options.number(limits::NESTING);
        (self.unresolved, self.allows_abstract) = (Unresolved::Error, false);
    }

    pub fn lexeme(&self) -> Lexeme<'t> {
        self.lexeme
    }

    /// The span of the present lexeme.
    pub fn span(&self) -> Span {
        self.span
    }

    /// From `start` to the end of the last lexeme that was consumed.
    pub fn span_from(&self, start: Span) -> Span {
        let [start, last] = [start, self.previous].map(|span| span.range_in(self.scanner.text()));
        Span::new(start.start..last.end.max(start.end))
    }

    /// The text from the start of `span` to the end of the file.
    pub(crate) fn text_from(&self, span: Span) -> &'t str {
        &self.scanner.text()[span.range_in(self.scanner.text()).start..]
    }

    /// Whether both cover the same text.
    pub(crate) fn coincide(&self, a: Span, b: Span) -> bool {
        a.range_in(self.scanner.text()) == b.range_in(self.scanner.text())
    }

    /// Consumes the present lexeme, and gives its span.
    pub fn advance(&mut self) -> Span {
        let consumed = self.span;
        self.identifiers_read.extend(self.identifier().map(|id| (id, consumed)));
        self.previous = consumed;
        (self.lexeme, self.span) = self.scanner.scan(&self.state.scope.grammar.tokens);
        consumed
    }

    /// The meaning of the present token, or the empty string at any other lexeme.
    #[inline]
    pub fn token(&self) -> &'static str {
        if let Lexeme::Token(token) = &self.lexeme { token.meaning } else { "" }
    }

    #[inline]
    pub fn at(&self, token: &str) -> bool {
        self.token() == token
    }

    /// Whether the present lexeme is `word`, as a token or as an identifier.
    pub fn at_word(&self, word: &str) -> bool {
        self.at(word) || self.identifier().is_some_and(|id| id.is_atomic() && id.last_text() == word)
    }

    pub fn at_command(&self) -> bool {
        matches!(self.lexeme, Lexeme::Token(token) if token.is_command)
    }

    pub fn at_end_of_text(&self) -> bool {
        matches!(self.lexeme, Lexeme::End)
    }

    /// Whether what is missing here is to be [made up](Parser::completes_text).
    pub(crate) fn at_cut(&self) -> bool {
        self.completes_text && self.at_end_of_text()
    }

    pub fn at_end_of_command(&self) -> bool {
        self.at_command() || self.at_end_of_text() || self.at(".")
    }

    /// The present lexeme, if it is an identifier.
    pub fn identifier(&self) -> Option<Name> {
        if let Lexeme::Identifier(id) = self.lexeme { Some(id) } else { None }
    }

    /// Consumes `token` if it is there.
    #[inline]
    pub fn eat(&mut self, token: &str) -> bool {
        self.at(token).then(|| self.advance()).is_some()
    }

    pub fn eat_word(&mut self, word: &str) -> bool {
        self.at_word(word).then(|| self.advance()).is_some()
    }

    pub fn eat_identifier(&mut self) -> Option<(Name, Span)> {
        Some((self.identifier()?, self.advance()))
    }

    pub fn eat_string(&mut self) -> Option<String> {
        let Lexeme::String(body) = self.lexeme else { return None };
        self.advance();
        Some(unescape(body))
    }

    pub fn expect(&mut self, token: &str) -> Parse<Span> {
        if self.at(token) || self.at_cut() {
            Ok(self.advance())
        } else {
            Err(self.expected(&format!("'{token}'")))
        }
    }

    pub fn expect_identifier(&mut self) -> Parse<(Name, Span)> {
        self.eat_identifier().ok_or_else(|| self.expected("an identifier"))
    }

    pub fn expect_atomic_identifier(&mut self) -> Parse<(Name, Span)> {
        match self.identifier() {
            Some(id) if !id.is_atomic() => Err(self.expected("an identifier without dots")),
            _ => self.expect_identifier(),
        }
    }

    /// The name that a command declares.
    pub fn expect_new_name(&mut self) -> Parse<(Name, Span)> {
        let (id, span) = self.expect_identifier()?;
        let is_reserved = |part: &NamePart| matches!(part, NamePart::Text(text) if text.starts_with('_'));
        if self.has(Change::ReservedUnderscore) && id.parts().iter().any(is_reserved) {
            return Err(Error::new(format!("'{id}' cannot be declared: a leading '_' is reserved")).at(span));
        }
        Ok((id, span))
    }

    pub fn expect_small_number(&mut self) -> Parse<u32> {
        let Lexeme::Numeral(digits) = self.lexeme else { return Err(self.expected("a number")) };
        let number = digits.parse().map_err(|_| self.error("this number does not fit in 32 bits"))?;
        self.advance();
        Ok(number)
    }

    pub fn expect_end_of_command(&self) -> Parse<()> {
        if self.at_end_of_command() { Ok(()) } else { Err(self.expected("the end of the command")) }
    }

    /// One or more items, with commas between them.
    pub fn comma_separated<T>(&mut self, mut item: impl FnMut(&mut Self) -> Parse<T>) -> Parse<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.eat(",") {
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// An error at the present lexeme. At the end of the file it is right after the last one, where more is needed.
    pub fn error(&self, message: impl Into<Cow<'static, str>>) -> Error<'static> {
        let end = self.previous.range_in(self.scanner.text()).end;
        Error::new(message).at(if self.at_end_of_text() { Span::new(end..end) } else { self.span })
    }

    /// The error for finding the present lexeme in place of `wanted`.
    pub fn expected(&self, wanted: &str) -> Error<'static> {
        let found = &self.scanner.text()[self.span.range_in(self.scanner.text())];
        match self.lexeme {
            Lexeme::Invalid(reason) => self.error(reason),
            Lexeme::Stray(character) => self.stray_character(character),
            Lexeme::End => self.error(format!("expected {wanted}, but the file ends")),
            _ if self.at_lua_block() => {
                self.error("Lua blocks, '(* … *)', are not supported; a comment is '/- … -/'")
            }
            _ => self.error(format!("expected {wanted}, found '{found:.40}'")),
        }
    }

    fn at_lua_block(&self) -> bool {
        let before = &self.scanner.text()[..self.span.range_in(self.scanner.text()).start];
        self.token() == "(*" && before.trim_end_matches(' ').chars().next_back().is_none_or(|it| it == '\n')
    }

    /// Skips to the next command, past attributes and past the `end`s of the terms on the way.
    pub fn skip_to_command(&mut self) {
        let mut open_terms = 0usize;
        loop {
            match self.token() {
                "begin" | "match" | "abstract" => open_terms += 1,
                "end" if open_terms > 0 => open_terms -= 1,
                "(*" if self.at_lua_block() => self.scanner.skip_past("*)"),
                token if self.at_command() && !token.starts_with('[') || self.at_end_of_text() => return,
                _ => {}
            }
            self.advance();
        }
    }

    /// Runs `parse`, and then forgets the locals, universe parameters and notation that it added.
    pub fn scoped<T>(&mut self, parse: impl FnOnce(&mut Self) -> T) -> T {
        let (locals, levels, instances) = (self.locals.len(), self.levels.len(), self.anonymous_instances);
        let grammar = self.scope.grammar.clone();
        let result = parse(self);
        self.locals.truncate(locals);
        self.levels.truncate(levels);
        (self.anonymous_instances, self.scope.grammar) = (instances, grammar);
        result
    }

    pub fn with_unresolved<T>(&mut self, unresolved: Unresolved, parse: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.unresolved, unresolved);
        let result = parse(self);
        self.unresolved = outer;
        result
    }

    /// A binder with a new number. It is not yet in scope.
    pub fn new_binder(&mut self, name: Name, ty: Pre, info: BinderInfo) -> PreBinder {
        let id = self.new_id();
        self.note_meaning(name, || Meaning::Binder(id));
        PreBinder { id, name, ty, info, is_hidden: false }
    }

    /// Brings `binder` into scope.
    pub fn bind(&mut self, binder: &PreBinder) {
        let value = Pre::new(PreKind::Local(binder.id, binder.name), self.span);
        self.locals.push(Binding { name: binder.name, value, ty: Some(binder.ty.clone()) });
    }

    pub fn local(&self, name: Name) -> Option<&Binding> {
        self.locals.iter().rfind(|binding| binding.name == name)
    }

    pub fn anonymous_instance_name(&mut self) -> Name {
        self.anonymous_instances += 1;
        name!("_inst").with_index(self.anonymous_instances as usize)
    }

    pub(crate) fn new_id(&mut self) -> LocalId {
        self.next_id.advance()
    }

    /// A node that reaches from `start` to here.
    pub(crate) fn node(&self, kind: PreKind, start: Span) -> Pre {
        Pre::new(kind, self.span_from(start))
    }

    /// Reads a subtree, within the limit that keeps every later recursion off the end of the stack.
    pub(crate) fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parse<T>) -> Parse<T> {
        self.depth += 1;
        let siblings = std::mem::replace(&mut self.deepest, self.depth);
        let result = self.deepen(0).and_then(|()| parse(self));
        self.depth -= 1;
        self.deepest = self.deepest.max(siblings);
        result
    }

    /// Accounts for `count` nodes that a loop puts above the subtree being read.
    pub(crate) fn deepen(&mut self, count: usize) -> Parse<()> {
        self.deepest = self.deepest.saturating_add(u32::try_from(count).unwrap_or(u32::MAX));
        if self.deepest <= self.max_depth {
            return Ok(());
        }
        Err(limits::NESTING
            .exceeded(format!("this is nested more than {} deep", self.max_depth))
            .at(self.span))
    }

    /// Checks that `count` binders could stand here, before so many are in scope that finding one is slow.
    pub(crate) fn admit_binders(&mut self, count: usize) -> Parse<()> {
        self.nested(|this| this.deepen(count))
    }

    /// Reads a form that `end` closes. After an error it skips that `end`, lest it close a section.
    pub(crate) fn closed_by_end<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parse<T>) -> Parse<T> {
        let result = parse(self);
        if result.is_err() {
            self.skip_to_command();
            self.eat("end");
        }
        result
    }
}
