//! The commands that ask about terms: `check`, `eval`, `find_decl` and `help`. Each answer is a job.

use elab_core::{OptionValue, Pre, Result, Severity, Table, option};
use elab_kernel::{Expr, Name};
use elab_solver::{Cx, TopLevel, Unfold};
use elab_syntax::{Parse, Printer};

use crate::session::Session;

const COMMAND_SUMMARY: &str = "\
declarations: definition, abbreviation, theorem, example, inductive, structure, constant(s), axiom(s)
assumptions:  universe(s), variable(s), parameter(s), include, omit
scopes:       namespace, section, end, open, export, override
notation:     notation, infix, infixl, infixr, prefix, postfix, reserve, precedence, tactic_notation, local
settings:     attribute, set_option, reveal, tactic_hint, noncomputable theory
questions:    check, eval, print, find_decl, help
other:        exit, init_quotient, init_hits";

/// A term with the section variables and universes around it.
struct Question {
    term: Pre,
    context: Vec<Expr<'static>>,
    levels: Vec<Name>,
}

impl Question {
    /// Holes that stay unfilled are no error.
    fn elaborate<'a>(&self, cx: &Cx<'a>) -> Result<'a, Expr<'a>> {
        let request = TopLevel {
            context: &self.context,
            taken_level_names: &self.levels,
            allow_holes: true,
            ..TopLevel::default()
        };
        Ok(cx.elaborate_term(request, &self.term)?.term)
    }
}

impl Session<'_> {
    pub fn check(&mut self) -> Parse<()> {
        let question = self.question()?;
        self.answer(move |cx, printer| {
            cx.marks_written_forms.set(true);
            let term = cx.replace(question.elaborate(cx)?, |part, _| {
                part.as_const().filter(|&(name, _)| cx.env.has(Table::Abbreviation, name))?;
                cx.unfold_head(part)
            });
            Ok(printer.typed(term, cx.check(Unfold::All, term)?))
        })
    }

    pub fn eval(&mut self) -> Parse<()> {
        let stops_at_head = self.parser.eat("[whnf]");
        let question = self.question()?;
        self.answer(move |cx, printer| {
            let term = question.elaborate(cx)?;
            let value = if stops_at_head { cx.whnf_with(Unfold::All, term) } else { cx.normalize(term) };
            Ok(printer.term(value))
        })
    }

    /// `find_decl pattern, +part, -part`: the declarations whose conclusion matches, filtered by name.
    pub fn find_declarations(&mut self) -> Parse<()> {
        let question = self.question()?;
        let mut filters = Vec::new();
        while self.parser.eat(",") {
            let is_wanted = self.parser.eat("+") || !self.parser.eat("-");
            filters.push((self.parser.expect_identifier()?.0.to_string(), is_wanted));
        }
        let passes = |name: &Name| {
            filters.iter().all(|(part, is_wanted)| name.to_string().contains(part) == *is_wanted)
        };
        let mut names: Vec<Name> = self.parser.env.names().filter(passes).collect();
        names.sort();
        self.answer(move |cx, printer| {
            let (assignable, mut options) = (cx.meta_mark(), cx.options());
            options.set(option::ELABORATOR_IGNORE_INSTANCES.name, OptionValue::Bool(true));
            let pattern = cx.with_options(options, || question.elaborate(cx))?;
            let mut lines = Vec::new();
            for name in names {
                let Ok(constant) = cx.get(name) else { continue };
                let (start, mut ty) = (cx.checkpoint(), cx.infer(cx.fresh_constant(name)?)?);
                while let Some(binder) = ty.as_pi() {
                    ty = cx.instantiate(binder.body, &[cx.fresh_meta(&[], Some(binder.domain))]);
                }
                if !ty.is_flex() && cx.unify_eagerly(Unfold::Nothing, assignable, pattern, ty) {
                    lines.push(printer.headed(format!("{} :", printer.full_name(name)), constant.ty()));
                }
                cx.rollback(start);
            }
            Ok(listing(lines))
        })
    }

    pub fn help(&mut self) -> Parse<()> {
        let text = if self.parser.eat_word("options") {
            listing(option::all().map(|(name, kind)| format!("{name} ({kind:?})")).collect())
        } else if self.parser.eat_word("commands") {
            COMMAND_SUMMARY.to_owned()
        } else {
            "'help options' lists the options, and 'help commands' the commands".to_owned()
        };
        self.inform(text)
    }

    pub fn inform(&mut self, text: String) -> Parse<()> {
        self.say(Severity::Info, self.command, text);
        Ok(())
    }

    /// Spawns a job whose text becomes a message at the present command.
    pub fn answer(
        &mut self,
        text: impl for<'a> FnOnce(&Cx<'a>, &mut Printer<'_, 'a>) -> Result<'a, String> + Send + 'static,
    ) -> Parse<()> {
        let (snapshot, span) = (self.snapshot(), self.command);
        let job = self.defer(span, move || {
            snapshot.run_job(span, |cx, output| {
                let hole_names = |hole| cx.hole_name(hole);
                let printer = Printer::new(cx.arena, &snapshot.env, &snapshot.scope, &snapshot.options);
                let message = text(cx, &mut printer.naming_holes(&hole_names))?;
                // Reduction that met a limit has only stopped short, and its result would be wrong.
                cx.check_limits()?;
                output.messages.say(Severity::Info, span, message);
                Ok(())
            })
        });
        self.spawn(job.task(), &[]);
        Ok(())
    }

    fn question(&mut self) -> Parse<Question> {
        let term = self.parser.scoped(|parser| parser.term())?;
        Ok(Question { term, context: self.all_variables(), levels: self.parser.levels.clone() })
    }
}

pub(crate) fn listing(lines: Vec<String>) -> String {
    if lines.is_empty() { "(none)".to_owned() } else { lines.join("\n") }
}
