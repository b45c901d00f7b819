//! The loop over a module's commands, and those that are too small for a file.

pub mod attribute;
pub mod definition;
pub mod inductive;
pub mod open;
pub mod print;
pub mod query;
pub mod structure;
pub mod variable;

use elab_core::{Error, Severity, Slot, limits};
use elab_kernel::{enable_hits, enable_quotients};
use elab_syntax::{Parse, Reach};

use crate::command::definition::{DefinitionKind, Modifiers, Visibility};
use crate::command::variable::Assumption;
use crate::module::header::parse_header;
use crate::module::interface::Effect;
use crate::session::Session;

const MAX_FRAMES: usize = 256;

impl Session<'_> {
    /// After an error, goes on with the next command.
    pub fn run_commands(&mut self) {
        parse_header(&mut self.parser);
        let mut failures = 0;
        while !self.parser.at_end_of_text() && !self.is_cancelled() {
            self.parser.start_command();
            self.command = self.parser.span();
            if self.parser.at("exit") {
                let message = "'exit' leaves the rest of the file unchecked".to_owned();
                return self.say(Severity::Warning, self.command, message);
            }
            let keyword = self.parser.token();
            if let Err(error) = self.run_command() {
                self.recover(keyword, &error);
                failures += 1;
                if failures >= self.parser.options.limit(limits::ERRORS) {
                    let error =
                        limits::ERRORS.exceeded("too many errors; the rest of the file is not checked");
                    self.report(&error.at(self.parser.span()));
                    return;
                }
            }
            if self.frames.len() > MAX_FRAMES {
                let message = format!("namespaces and sections nest more than {MAX_FRAMES} deep");
                return self.say(Severity::Error, self.command, message);
            }
            self.admit_sorries();
        }
        if let Some(error) = self.frames.last().map(|frame| frame.unclosed(self.parser.span())) {
            self.report(&error);
        }
    }

    fn recover(&mut self, keyword: &str, error: &Error<'static>) {
        let reported = self.report(error);
        if matches!(keyword.trim_end_matches('s'), "variable" | "parameter" | "constant" | "axiom") {
            self.parser.lose_all_names(error.span(), reported);
        }
        self.parser.skip_to_command();
        match keyword {
            "private" | "protected" | "noncomputable" | "definition" | "abbreviation" | "theorem" => {
                self.parser.lose_first_name(reported)
            }
            "inductive" | "structure" => self.parser.lose_type(reported),
            _ => {}
        }
    }

    fn run_command(&mut self) -> Parse<()> {
        if self.parser.at_notation_command() {
            return self.notation(Reach::Exported);
        }
        if self.parser.eat(".") {
            return Ok(());
        }
        if !self.parser.at_command() {
            return Err(self.parser.unknown_command());
        }
        let keyword = self.parser.token();
        if matches!(
            keyword,
            "private" | "protected" | "noncomputable" | "definition" | "abbreviation" | "theorem"
        ) {
            return self.modified_declaration();
        }
        self.parser.advance();
        match keyword {
            "example" => self.definition(DefinitionKind::Example, Modifiers::default()),
            "inductive" => self.inductive(),
            "structure" => self.structure(),
            "variable" | "variables" | "parameter" | "parameters" | "constant" | "constants" | "axiom"
            | "axioms" => self.assumptions(Assumption::of(keyword), keyword.ends_with('s'), false),
            "universe" => self.universe(),
            "universes" => self.universes(false),
            "include" | "omit" => self.include(keyword == "include"),
            "namespace" => self.begin_namespace(),
            "section" => self.begin_section(),
            "end" => self.end_scope(),
            "open" => self.open(Reach::Local),
            "export" => self.open(Reach::Exported),
            "override" => self.override_namespaces(),
            "attribute" => self.attribute(Reach::Exported),
            "tactic_hint" => self.tactic_hint(),
            "check" => self.check(),
            "eval" => self.eval(),
            "print" => self.print(),
            "find_decl" => self.find_declarations(),
            "help" => self.help(),
            "local" => self.local(),
            "reveal" => self.reveal(),
            "set_option" => {
                self.parser.option_setting().map(|(name, value)| self.parser.options.set(&name, value))
            }
            "init_quotient" | "init_hits" => self.enable_builtins(keyword == "init_hits"),
            "#erase_cache" => self.parser.expect_identifier().map(drop),
            "import" | "prelude" => {
                Err(Error::new(format!("'{keyword}' must stand at the start of the file")))
            }
            _ if keyword.starts_with('[') => Err(Error::new("this attribute belongs to no declaration")),
            _ => Err(Error::new(format!("the command '{keyword}' is not supported"))),
        }
    }

    fn modified_declaration(&mut self) -> Parse<()> {
        let mut modifiers =
            Modifiers { is_noncomputable: self.parser.eat("noncomputable"), ..Modifiers::default() };
        if modifiers.is_noncomputable && self.parser.eat_word("theory") {
            self.ignores_computability = true;
            return Ok(());
        }
        if self.parser.eat("private") {
            modifiers.visibility = Visibility::Private;
        } else if self.parser.eat("protected") {
            modifiers.visibility = Visibility::Protected;
        }
        modifiers.is_noncomputable = modifiers.is_noncomputable || self.parser.eat("noncomputable");
        let is_protected = modifiers.visibility == Visibility::Protected && !modifiers.is_noncomputable;
        let kind = match self.parser.token() {
            "definition" => DefinitionKind::Definition,
            "abbreviation" => DefinitionKind::Abbreviation(Reach::Exported),
            "theorem" => DefinitionKind::Theorem,
            keyword @ ("constant" | "constants" | "axiom" | "axioms") if is_protected => {
                self.parser.advance();
                return self.assumptions(Assumption::of(keyword), keyword.ends_with('s'), true);
            }
            _ => return Err(self.parser.expected("'definition', 'abbreviation' or 'theorem'")),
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
        for entry in self.parser.notation_command(reach)? {
            self.add_effect(Effect::Grammar(entry), self.namespace(), reach);
        }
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
        self.with_cx(|cx| {
            let enabled =
                if are_hits { enable_hits(cx.arena, &cx.env) } else { enable_quotients(cx.arena, &cx.env) };
            enabled?.into_iter().for_each(|(recursor, receipt)| cx.add_constants(&[recursor], receipt));
            Ok(())
        })
    }
}
