//! The forms of the core language that start with a keyword, and what they are sugar for.

use elab_core::{
    ArgMode, Change, Error, LocalId, ObtainPattern, Pre, PreBinder, PreInstance, PreKind, PreLevel, Sight,
    Span, known, lambda_over, option, pi_over,
};
use elab_kernel::{BinderInfo, Name, name};

use crate::{Binding, MAX_PRECEDENCE, Meaning, Parse, Parser};

const BRANCH_PRECEDENCE: u32 = 45;
/// `@`, `@@` and `!` bind more tightly than any postfix operator.
const MARKER_PRECEDENCE: u32 = MAX_PRECEDENCE * MAX_PRECEDENCE;

/// `(value : ty)`. Each overload gets the type, so that the type can choose among them.
pub(crate) fn ascribe(value: &Pre, ty: &Pre, span: Span) -> Pre {
    let kind = match value.kind() {
        PreKind::Choice(all) => PreKind::Choice(all.iter().map(|value| ascribe(value, ty, span)).collect()),
        _ => PreKind::Typed { value: value.clone(), ty: ty.clone() },
    };
    Pre::new(kind, span)
}

impl Parser<'_> {
    /// The rest of the form whose keyword, at `start`, has been consumed.
    pub(crate) fn builtin_term(&mut self, keyword: &str, start: Span) -> Parse<Pre> {
        match keyword {
            "_" => Ok(Pre::hole(start)),
            "Type" => self.sort(start),
            "@" => self.marked_application(ArgMode::Explicit, start),
            "@@" => self.marked_application(ArgMode::HigherOrderExplicit, start),
            "!" => self.marked_application(ArgMode::Consume, start),
            "by" | "begin" => {
                let tactic = if keyword == "by" { self.tactic() } else { self.block("end", start) }?;
                let written = self.text_from(start).strip_prefix(keyword);
                self.by(tactic, written.is_some_and(|rest| rest.starts_with('+')), start)
            }
            "proof" => self.term_until("qed").and_then(|proof| self.by_exact(proof, start)),
            "#tactic" => self.tactic(),
            "have" | "assert" => self.have(None, keyword == "assert", start),
            "show" => self.show(start),
            "suppose" => self.suppose(),
            "suffices" => self.suffices(start),
            "obtain" => self.obtain(start),
            "using" => self.using(start),
            "let" => self.scoped(|this| this.let_declaration(start)),
            "if" => self.conditional(start),
            "calc" => self.calc(start),
            "match" => self.closed_by_end(|this| this.match_expression(start)),
            "abstract" => self.closed_by_end(|this| this.abstract_definition(start)),
            "#" => self.term_in_namespace(),
            "{|" => self.structure_instance("|}", start),
            "⦃" => self.structure_instance("⦄", start),
            "?(" => self.term_until(")").map(|term| self.node(PreKind::Inaccessible(term), start)),
            "⌞" => self.term_until("⌟").map(|term| self.node(PreKind::Inaccessible(term), start)),
            "(:" => self.term_until(":)").map(|term| self.node(PreKind::PatternHint(term), start)),
            "sorry" => {
                self.sorries.push(start);
                Ok(Pre::constant(name!("sorry"), start))
            }
            _ => Err(Error::new("marking a decreasing argument with '↓' is not supported").at(start)),
        }
    }

    pub(crate) fn term_until(&mut self, closing: &str) -> Parse<Pre> {
        let term = self.term()?;
        self.expect(closing).map(|_| term)
    }

    /// `is_plus` is for `by+`, and for the forms that were sugar for it.
    pub(crate) fn by(&mut self, tactic: Pre, is_plus: bool, start: Span) -> Parse<Pre> {
        self.require(*known::TACTIC_AND_THEN, "a tactic", start)?;
        let sight = if is_plus && !self.has(Change::NoByPlus) { Sight::All } else { Sight::Visible };
        let id = self.new_id();
        Ok(self.node(PreKind::By(id, tactic, sight), start))
    }

    /// Reads `h : p`, or `p`, which is then called `this`.
    pub(crate) fn hypothesis(&mut self) -> Parse<(Name, Pre)> {
        self.named_term(":").map(|(name, ty)| (name.unwrap_or(name!("this")), ty))
    }

    /// Makes `name` stand for `value`, until the end of the enclosing scope.
    pub(crate) fn define_local(&mut self, name: Name, value: Pre) -> LocalId {
        let (id, span) = (self.new_id(), value.span());
        self.note_meaning(name, || Meaning::Binder(id));
        self.locals.push(Binding { name, value: Pre::new(PreKind::LetValue(id, value), span), ty: None });
        id
    }

    fn by_exact(&mut self, term: Pre, start: Span) -> Parse<Pre> {
        self.by(Pre::constant(*known::TACTIC_EXACT, start).app(term), true, start)
    }

    fn sort(&mut self, start: Span) -> Parse<Pre> {
        let mut level = PreLevel::Hole;
        if self.eat(".{") {
            level = self.level(0)?;
            self.expect("}")?;
        }
        Ok(self.node(PreKind::Sort(level), start))
    }

    fn marked_application(&mut self, mode: ArgMode, start: Span) -> Parse<Pre> {
        let term = self.term_above(MARKER_PRECEDENCE)?;
        let mark = |term: &Pre| self.node(PreKind::WithArgs(mode, term.clone()), start);
        Ok(match term.kind() {
            PreKind::Choice(all) => self.node(PreKind::Choice(all.iter().map(mark).collect()), start),
            _ => mark(&term),
        })
    }

    /// `λ name : ty, body`, where `body` reads the body.
    fn lambda(&mut self, name: Name, ty: Pre, body: impl FnOnce(&mut Self) -> Parse<Pre>) -> Parse<Pre> {
        self.scoped(|this| {
            let binder = this.bound(name, ty, BinderInfo::Explicit);
            Ok(lambda_over(&[binder], body(this)?))
        })
    }

    /// What follows the comma of `have p,` or `show p,`.
    fn justification(&mut self) -> Parse<Pre> {
        match self.token() {
            "from" => self.expect("from").and_then(|_| self.term()),
            keyword @ ("proof" | "begin" | "by") => {
                let start = self.advance();
                self.builtin_term(keyword, start)
            }
            "using" => {
                let start = self.advance();
                self.require_before(Change::VisibleHave, "'using' in this place", start)?;
                self.using(start)
            }
            _ if self.at_cut() => self.term(),
            _ => Err(self.expected("'from', 'by', 'begin' or 'proof'")),
        }
    }

    /// `have h : p, from a, b` is `(λ h : p, b) a`. After `then`, `previous` is passed to the proof.
    fn have(&mut self, previous: Option<&PreBinder>, is_assert: bool, start: Span) -> Parse<Pre> {
        let (name, ty, is_marked) = self.marked_hypothesis()?;
        let is_hidden = !is_assert && !is_marked && !self.has(Change::VisibleHave);
        let proof = if self.at("|") && previous.is_none() {
            self.local_equations(name, ty.clone())?
        } else {
            self.expect(",")?;
            match previous {
                Some(previous) => {
                    let copy = PreBinder { id: self.new_id(), ..previous.clone() };
                    let proof = self.scoped(|this| {
                        this.bind(&copy);
                        this.justification()
                    })?;
                    lambda_over(&[copy], proof)
                        .app(Pre::new(PreKind::Local(previous.id, previous.name), start))
                }
                None => self.justification()?,
            }
        };
        self.expect(",")?;
        let function = self.scoped(|this| -> Parse<Pre> {
            let binder = PreBinder { is_hidden, ..this.bound(name, ty, BinderInfo::Explicit) };
            let then = this.span();
            let mut body = if this.eat("then") {
                let is_assert = this.eat("assert");
                if !is_assert {
                    this.expect("have")?;
                }
                this.nested(|this| this.have(Some(&binder), is_assert, then))?
            } else {
                this.term()?
            };
            if this.has(Change::HaveIsCheckpoint) && this.options.flag(option::PARSER_CHECKPOINT_HAVE) {
                body = this.node(PreKind::Checkpoint(body), then);
            }
            Ok(this.node(PreKind::Lambda(binder, body), start))
        })?;
        Ok(self.node(PreKind::App(function, proof), start))
    }

    /// As [`Parser::hypothesis`], and whether `[visible]` stands after the name or in its place.
    fn marked_hypothesis(&mut self) -> Parse<(Name, Pre, bool)> {
        let first = self.eat_identifier();
        let is_marked = self.at("[visible]");
        if is_marked {
            self.require_before(Change::NoVisibleMark, "[visible]", self.span())?;
            self.advance();
        }
        let (name, ty) = match first {
            Some((name, _)) if is_marked || self.at(":") => {
                (name, self.expect(":").and_then(|_| self.term())?)
            }
            Some((id, span)) => (name!("this"), self.term_after_identifier(id, span)?),
            None => (name!("this"), self.term()?),
        };
        Ok((name, ty, is_marked))
    }

    /// `show p, from a` is `(λ this : p, this) a`.
    fn show(&mut self, start: Span) -> Parse<Pre> {
        let ty = self.term()?;
        if self.at("|") {
            return self.local_equations(name!("this"), ty);
        }
        self.expect(",")?;
        let proof = self.justification()?;
        let binder = self.new_binder(name!("this"), ty, BinderInfo::Explicit);
        let variable = Pre::new(PreKind::Local(binder.id, binder.name), start);
        Ok(self.node(PreKind::App(lambda_over(&[binder], variable), proof), start))
    }

    fn suppose(&mut self) -> Parse<Pre> {
        let (name, ty) = self.hypothesis()?;
        self.expect(",")?;
        self.lambda(name, ty, Self::term)
    }

    /// `suffices h : p, from a, b` is `(λ h : p, a) b`.
    fn suffices(&mut self, start: Span) -> Parse<Pre> {
        let (name, ty) = self.hypothesis()?;
        self.expect(",")?;
        let function = self.lambda(name, ty, Self::justification)?;
        self.expect(",")?;
        let rest = self.term()?;
        Ok(self.node(PreKind::App(function, rest), start))
    }

    /// An `obtain` runs as a tactic, so that the type of its source is known by then.
    fn obtain(&mut self, start: Span) -> Parse<Pre> {
        let mut binders = Vec::new();
        let pattern = self.obtain_pattern(&mut binders)?;
        self.expect(",")?;
        self.expect("from")?;
        let source = self.term_until(",")?;
        let body = self.scoped(|this| {
            binders.iter().for_each(|binder| this.bind(binder));
            this.term()
        })?;
        let body = lambda_over(&binders, body);
        let take_apart = |this: &mut Self, source: Pre| {
            let obtain = this.node(PreKind::Obtain { pattern: Box::new(pattern), source, body }, start);
            this.by_exact(obtain, start)
        };
        if matches!(source.kind(), PreKind::Const(..) | PreKind::Local(..)) {
            return take_apart(self, source);
        }
        let binder = self.new_binder(name!("H_obtain_from"), Pre::hole(start), BinderInfo::Explicit);
        let body = take_apart(self, Pre::new(PreKind::Local(binder.id, binder.name), source.span()))?;
        Ok(self.node(PreKind::App(lambda_over(&[binder], body), source), start))
    }

    fn obtain_pattern(&mut self, binders: &mut Vec<PreBinder>) -> Parse<ObtainPattern> {
        self.scoped(|this| {
            let mut parts = Vec::new();
            while parts.is_empty() || !this.at(",") && !this.at("]") {
                if this.eat("[") {
                    parts.push(this.nested(|this| this.obtain_pattern(binders))?);
                    this.expect("]")?;
                } else {
                    let leaves = this.some_binders(0, true)?;
                    parts.extend(leaves.iter().map(|_| ObtainPattern::Leaf));
                    binders.extend(leaves);
                }
            }
            Ok(ObtainPattern::Tuple(parts))
        })
    }

    /// `using h, a` is `(λ h, a) h`, which makes a section variable or a hidden hypothesis visible to the tactics in `a`.
    fn using(&mut self, start: Span) -> Parse<Pre> {
        if self.eat(",") {
            if self.at("from") {
                self.require_before(Change::NoVisibleMark, "'from' after 'using'", self.span())?;
            }
            return if self.has(Change::NoVisibleMark) { self.term() } else { self.justification() };
        }
        let (id, span) = self.expect_identifier()?;
        let variable = self.resolve(id, span)?;
        if !matches!(variable.kind(), PreKind::Local(..)) {
            return Err(Error::new(format!("'using' takes variables, and '{id}' is not one")).at(span));
        }
        let ty = self.local(id).and_then(|binding| binding.ty.clone()).unwrap_or_else(|| Pre::hole(span));
        let function = self.lambda(id, ty, |this| this.nested(|this| this.using(start)))?;
        Ok(self.node(PreKind::App(function, variable), start))
    }

    fn let_declaration(&mut self, start: Span) -> Parse<Pre> {
        if self.inline_notation()? {
            return self.let_body(start);
        }
        let (name, _) = self.expect_atomic_identifier()?;
        // It never had an effect here, since the value is substituted.
        while self.at("[visible]") {
            self.require_before(Change::NoVisibleMark, "[visible]", self.span())?;
            self.advance();
        }
        let value = self.scoped(|this| -> Parse<Pre> {
            let binders = this.optional_binders()?;
            let ty = if this.eat(":") { Some(pi_over(&binders, this.term()?)) } else { None };
            this.expect(":=")?;
            let value = lambda_over(&binders, this.term()?);
            Ok(ty.map(|ty| ascribe(&value, &ty, value.span())).unwrap_or(value))
        })?;
        let id = self.define_local(name, value.clone());
        let body = self.let_body(start)?;
        Ok(self.node(PreKind::Let { id, name, value, body }, start))
    }

    fn let_body(&mut self, start: Span) -> Parse<Pre> {
        if self.eat(",") {
            return self.nested(|this| this.let_declaration(start));
        }
        self.expect("in")?;
        self.term()
    }

    /// `if c then a else b` is `ite`, and `if h : c then a else b` is `dite`.
    fn conditional(&mut self, start: Span) -> Parse<Pre> {
        let (name, condition) = self.named_term(":")?;
        let function = if name.is_some() { *known::DITE } else { *known::ITE };
        self.require(function, "'if'", start)?;
        let negation = Pre::constant(*known::NOT, start).app(condition.clone());
        let mut result = Pre::constant(function, start).app(condition.clone());
        for (keyword, known) in [("then", condition), ("else", negation)] {
            self.expect(keyword)?;
            let branch = |this: &mut Self| this.term_above(BRANCH_PRECEDENCE);
            result = result.app(match name {
                Some(name) => self.lambda(name, known, branch)?,
                None => branch(self)?,
            });
        }
        Ok(result)
    }

    fn abstract_definition(&mut self, start: Span) -> Parse<Pre> {
        if !self.allows_abstract {
            return Err(Error::new("'abstract' can only be used in the value of a definition").at(start));
        }
        let name = if self.eat("as") { Some(self.expect_identifier()?.0) } else { None };
        let attributes = Box::new(self.attributes()?);
        let body = self.term_until("end")?;
        Ok(self.node(PreKind::Abstract { name, attributes, body }, start))
    }

    /// `#namespace term`.
    fn term_in_namespace(&mut self) -> Parse<Pre> {
        let Some(namespace) = self.identifier() else { return Err(self.expected("a namespace")) };
        let outer = self.scope.clone();
        if !self.scope.override_notation(namespace) {
            return Err(self.error(format!("there is no namespace '{namespace}' with notation")));
        }
        self.state.scope.override_names(&self.state.env, namespace);
        self.advance();
        let term = self.term();
        self.scope = outer;
        term
    }

    fn structure_instance(&mut self, closing: &str, start: Span) -> Parse<Pre> {
        // In a pattern too, the structure's name is no new variable.
        let pattern = self.pattern.take();
        let structure = self.term();
        self.pattern = pattern;
        let structure = structure?;
        let (mut fields, mut sources) = (Vec::new(), Vec::new());
        while self.eat(",") {
            match self.named_term(":=")? {
                (Some(field), value) => fields.push((field, value)),
                (None, source) => sources.push(source),
            }
        }
        self.expect(closing)?;
        Ok(self.node(PreKind::StructureInstance(Box::new(PreInstance { structure, fields, sources })), start))
    }
}
