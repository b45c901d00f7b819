//! The loop over a module's commands, and those that are too small for a file.

pub mod attribute;
pub mod definition;
pub mod inductive;
pub mod keyword;
pub mod migrate;
pub mod open;
pub mod print;
pub mod query;
pub mod structure;
pub mod variable;

use elab_core::{Change, Dialect, Error, Severity, Slot, Span, known, limits};
use elab_kernel::{enable_hits, enable_quotients};
use elab_syntax::{Parse, Reach};

use crate::command::definition::{DefinitionKind, Modifiers, Visibility};
use crate::command::keyword::Keyword;
use crate::command::variable::Assumption;
use crate::module::exports::Effect;
use crate::module::header::parse_header;
use crate::session::Session;

const MAX_FRAMES: usize = 256;

impl Session<'_> {
    pub fn run_commands(&mut self) {
        parse_header(&mut self.parser);
        while !self.progress.has_ended {
            self.run_next_command();
        }
    }

    /// After an error it skips to the next command, and gives the error's place.
    pub fn run_next_command(&mut self) -> Option<Span> {
        self.parser.start_command();
        self.command = self.parser.span();
        let keyword = Keyword::of(self.parser.token());
        if self.parser.at_end_of_text() || self.cancellation.is_cancelled() {
            let unclosed = self.frames.last().map(|frame| frame.unclosed(&self.parser));
            self.end_module(unclosed);
            return None;
        }
        if keyword == Some(Keyword::Exit) {
            let message = "'exit' leaves the rest of the file unchecked".to_owned();
            self.say(Severity::Warning, self.command, message);
            self.end_module(None);
            return None;
        }
        let error = self.run_command(keyword).err();
        error.iter().for_each(|error| self.recover(keyword, error));
        if error.is_some() && self.progress.failures >= self.parser.options.number(limits::ERRORS) {
            let error = limits::ERRORS.exceeded("too many errors; the rest of the file is not checked");
            self.end_module(Some(error.at(self.parser.span())));
        } else if self.frames.len() > MAX_FRAMES {
            self.end_module(Some(Error::new(format!(
                "namespaces and sections nest more than {MAX_FRAMES} deep"
            ))));
        } else {
            self.admit_sorries();
            for (span, advice) in std::mem::take(&mut self.parser.advice) {
                self.say(Severity::Advice, span, advice);
            }
        }
        error.map(|error| error.span().unwrap_or(self.command))
    }

    fn end_module(&mut self, error: Option<Error<'static>>) {
        error.iter().for_each(|error| _ = self.report(error));
        self.progress.has_ended = true;
    }

    fn recover(&mut self, keyword: Option<Keyword>, error: &Error<'static>) {
        let reported = self.report(error);
        self.progress.failures += 1;
        if keyword.and_then(Assumption::of).is_some() {
            self.parser.lose_all_names(error.span(), reported);
        }
        self.parser.skip_to_command();
        match keyword {
            Some(keyword) if keyword.starts_definition() => self.parser.lose_first_name(reported),
            Some(Keyword::Inductive | Keyword::Structure) => self.parser.lose_type(reported),
            _ => {}
        }
    }

    fn run_command(&mut self, keyword: Option<Keyword>) -> Parse<()> {
        if self.parser.at_notation_command() {
            return self.notation(Reach::Exported);
        }
        if self.parser.eat(".") {
            return Ok(());
        }
        if !self.parser.at_command() {
            return Err(self.parser.unknown_command());
        }
        if keyword.is_some_and(Keyword::starts_definition) {
            return self.modified_declaration();
        }
        let word = self.parser.token();
        self.parser.advance();
        if let Some((assumption, is_plural)) = keyword.and_then(Assumption::of) {
            return self.assumptions(assumption, is_plural, false);
        }
        match keyword {
            Some(Keyword::Example) => self.definition(DefinitionKind::Example, Modifiers::default()),
            Some(Keyword::Inductive) => self.inductive(),
            Some(Keyword::Structure) => self.structure(),
            Some(Keyword::Universe) => self.universe(),
            Some(Keyword::Universes) => self.universes(false),
            Some(Keyword::Include) => self.include(true),
            Some(Keyword::Omit) => self.include(false),
            Some(Keyword::Namespace) => self.begin_namespace(),
            Some(Keyword::Section) => self.begin_section(),
            Some(Keyword::End) => self.end_scope(),
            Some(Keyword::Open) => self.open(Reach::Local),
            Some(Keyword::Export) => self.open(Reach::Exported),
            Some(Keyword::Override) => self.override_namespaces(),
            Some(Keyword::Migrate) => self.migrate(),
            Some(Keyword::Attribute) => self.attribute(Reach::Exported),
            Some(Keyword::TacticHint) => self.tactic_hint(),
            Some(Keyword::Check) => self.check(),
            Some(Keyword::Eval) => self.eval(),
            Some(Keyword::Print) => self.print(),
            Some(Keyword::FindDecl) => self.find_declarations(),
            Some(Keyword::Help) => self.help(),
            Some(Keyword::Local) => self.local(),
            Some(Keyword::Reveal) => self.reveal(),
            Some(Keyword::SetOption) => {
                self.parser.option_setting().map(|(name, value)| self.parser.options.set(&name, value))
            }
            Some(Keyword::InitQuotient) => self.enable_builtins(false),
            Some(Keyword::InitHits) => self.enable_builtins(true),
            Some(Keyword::EraseCache) => self.parser.expect_identifier().map(drop),
            Some(Keyword::Import | Keyword::Prelude) => {
                Err(Error::new(format!("'{word}' must stand at the start of the file")))
            }
            _ if word.starts_with('[') => Err(Error::new("this attribute belongs to no declaration")),
            _ => Err(Error::new(format!("the command '{word}' is not supported"))),
        }
    }

    fn modified_declaration(&mut self) -> Parse<()> {
        let mut modifiers =
            Modifiers { is_noncomputable: self.parser.eat("noncomputable"), ..Modifiers::default() };
        if modifiers.is_noncomputable && self.parser.eat_word("theory") {
            self.progress.ignores_computability = true;
            return Ok(());
        }
        if self.parser.eat("private") {
            modifiers.visibility = Visibility::Private;
        } else if self.parser.eat("protected") {
            modifiers.visibility = Visibility::Protected;
        }
        modifiers.is_noncomputable = modifiers.is_noncomputable || self.parser.eat("noncomputable");
        let is_protected = modifiers.visibility == Visibility::Protected && !modifiers.is_noncomputable;
        let kind = match Keyword::of(self.parser.token()) {
            Some(Keyword::Definition) => DefinitionKind::Definition,
            Some(Keyword::Abbreviation) => DefinitionKind::Abbreviation(Reach::Exported),
            Some(Keyword::Theorem) => DefinitionKind::Theorem,
            other => {
                let assumed = other.and_then(Assumption::of).filter(|(it, _)| is_protected && !it.is_local());
                let (assumption, is_plural) = assumed
                    .ok_or_else(|| self.parser.expected("'definition', 'abbreviation' or 'theorem'"))?;
                self.parser.advance();
                return self.assumptions(assumption, is_plural, true);
            }
        };
        self.parser.advance();
        self.definition(kind, modifiers)
    }

    fn local(&mut self) -> Parse<()> {
        if self.parser.eat("attribute") {
            self.attribute(Reach::Local)
        } else if self.parser.eat("abbreviation") {
            let modifiers = Modifiers { visibility: Visibility::Private, is_noncomputable: false };
            self.definition(DefinitionKind::Abbreviation(Reach::Local), modifiers)
        } else {
            self.notation(Reach::Local)
        }
    }

    fn notation(&mut self, reach: Reach) -> Parse<()> {
        let entries = self.parser.notation_command(reach)?;
        self.add_effects(entries.into_iter().map(Effect::Grammar), self.namespace(), reach);
        Ok(())
    }

    fn reveal(&mut self) -> Parse<()> {
        for (name, _) in self.parser.expect_constants()? {
            if let Some(slot) = self.parser.env.slot(name).filter(|slot| !slot.is_revealed).cloned() {
                self.parser.env.insert(name, Slot { is_revealed: true, ..slot });
            }
        }
        Ok(())
    }

    fn enable_builtins(&mut self, are_hits: bool) -> Parse<()> {
        let is_declared = |name| self.parser.env.contains(name);
        let former = known::in_dialect(*known::TRUNC_INDEX, Dialect::FIRST, is_declared);
        if are_hits && !is_declared(*known::TRUNC_INDEX) && is_declared(former) {
            self.parser.require_before(Change::TruncIndexAtRoot, &format!("'{former}'"), self.command)?;
        }
        self.with_cx(|cx| {
            let enabled =
                if are_hits { enable_hits(cx.arena, &cx.env) } else { enable_quotients(cx.arena, &cx.env) };
            enabled?.into_iter().for_each(|(recursor, receipt)| cx.add_constants(&[recursor], receipt));
            Ok(())
        })
    }
}
