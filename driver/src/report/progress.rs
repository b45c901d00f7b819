//! What the user sees of a build: progress, diagnostics in order, and the closing summary.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Display;
use std::io::IsTerminal;
use std::sync::Arc;
use std::time::Instant;

use cpu_time::ProcessTime;
use crossbeam::channel::Receiver;
use elab_core::{Diagnostic, Severity, Span};
use elab_engine::{
    Advice, Built, Event, ImportGraph, Module, ModuleId, ModuleReport, Position, Project, Status,
};
use indicatif::{ProgressBar, ProgressStyle};

use super::message::{JsonLine, Message, with_source_line};
use super::{dialect, terminal};
use crate::cli::build::{BuildOptions, MessageFormat};

pub struct Reporter<'c> {
    call: &'c BuildOptions,
    began: Instant,
    bar: ProgressBar,
    graph: Arc<ImportGraph>,
}

impl<'c> Reporter<'c> {
    pub fn start(call: &'c BuildOptions) -> Reporter<'c> {
        let graph = Arc::default();
        Reporter { call, began: Instant::now(), bar: ProgressBar::hidden(), graph }
    }

    /// Modules are shown in the graph's order, whichever finishes first, so that the output is always the same.
    pub fn follow(&mut self, events: Receiver<Event>) {
        let (mut waiting, mut shown, mut notices) = (BTreeMap::new(), 0, BTreeSet::new());
        for event in events {
            match event {
                Event::Planned(graph) => self.plan(graph),
                Event::Advice(advice) => self.show_advice(advice),
                Event::Started(id) => self.bar.set_message(self.graph.modules[id].label.clone()),
                Event::Notice(text) if notices.insert(text.clone()) => self.tell(format!("warning: {text}")),
                Event::Notice(_) => {}
                Event::Objection(id, error) => {
                    let module = &self.graph.modules[id];
                    self.show_diagnostic(module, Position::START.moved_to(&module.text, error.span), &error);
                }
                Event::Finished(id, report) => {
                    self.bar.inc(1);
                    waiting.insert(id, report);
                    while let Some((id, report)) = waiting.remove_entry(&ModuleId::from(shown)) {
                        self.show_module(&self.graph.modules[id], &report);
                        shown += 1;
                    }
                }
            }
        }
        self.bar.finish_and_clear();
    }

    fn plan(&mut self, graph: Arc<ImportGraph>) {
        if self.call.message_format == MessageFormat::Human && !self.call.dry_run {
            let style = ProgressStyle::with_template("{bar:30} {pos}/{len} {wide_msg}")
                .unwrap_or(ProgressStyle::default_bar());
            self.bar = ProgressBar::new(graph.modules.len() as u64).with_style(style);
        }
        self.graph = graph;
    }

    /// Prints the summary.
    pub fn finish(self, project: &Project, built: &Built) {
        let (tally, success) = (&built.tally, built.succeeded);
        if self.call.deny_warnings && tally.warnings > 0 {
            self.tell("error: warnings are denied in this build");
        }
        if self.call.deny_sorry && tally.uses_sorry {
            self.tell("error: 'sorry' is denied in this build");
        }
        dialect::doubt(project, built).into_iter().for_each(|note| self.tell(note));
        self.emit(&JsonLine::Finished { success });
        self.tell(format!(
            "{} in {:.2} s ({:.2} s CPU). Modules: {} built, {} cached, {} failed, {} skipped. \
             Declarations: {} elaborated, {} reused. Errors: {}. Warnings: {}.{}",
            if success { "Finished" } else { "Failed" },
            self.began.elapsed().as_secs_f64(),
            ProcessTime::now().as_duration().as_secs_f64(),
            tally.modules(Status::Built),
            tally.modules(Status::Cached),
            tally.modules(Status::Failed),
            tally.modules(Status::Skipped),
            tally.elaborated,
            tally.reused,
            tally.errors,
            tally.warnings,
            dialect::in_summary(project, built),
        ));
    }

    /// Shows the modules that a dry run did not find in the cache, with their causes.
    pub fn finish_dry_run(self, stale: &[(ModuleId, String)]) {
        for (id, cause) in stale {
            let file = &self.graph.modules[*id].label;
            match self.call.message_format {
                MessageFormat::Json => self.emit(&JsonLine::Stale { file, cause }),
                _ => self.print(format!("{file}: {cause}")),
            }
        }
        self.emit(&JsonLine::Finished { success: stale.is_empty() });
        self.tell(match stale.len() {
            0 => "Everything is up to date.".to_owned(),
            stale => format!("Up to {stale} of {} modules would be rebuilt.", self.graph.modules.len()),
        });
    }

    fn show_module(&self, module: &Module, report: &ModuleReport) {
        let mut position = Position::START;
        for diagnostic in &report.diagnostics {
            position = position.moved_to(&module.text, diagnostic.span);
            self.show_diagnostic(module, position, diagnostic);
        }
        let ModuleReport { status, elaborated, reused, .. } = *report;
        let cause = report.cause.as_deref();
        self.emit(&JsonLine::Module { file: &module.label, status, elaborated, reused, cause });
        if let Some(cause) = cause.filter(|_| self.call.message_format != MessageFormat::Json) {
            self.print(format!("{}: {cause} ({elaborated} elaborated, {reused} reused)", module.label));
        }
        let is_logged = self.call.message_format == MessageFormat::Human && !std::io::stderr().is_terminal();
        if is_logged && status != Status::Cached {
            self.tell(format!(
                "{:>7} {}",
                ["built", "cached", "failed", "skipped"][status as usize],
                module.label
            ));
        }
    }

    fn show_diagnostic(&self, module: &Module, position: Position, diagnostic: &Diagnostic) {
        let message = Message::new(&module.label, position, diagnostic);
        match self.call.message_format {
            MessageFormat::Json => self.print(JsonLine::Diagnostic(message)),
            _ if diagnostic.severity == Severity::Info => self.print(message),
            MessageFormat::Short => self.tell(message),
            MessageFormat::Human => {
                self.tell(with_source_line(&module.label, &module.text, position, diagnostic))
            }
        }
    }

    fn show_advice(&self, Advice { file, position, message }: Advice) {
        let diagnostic = Diagnostic { severity: Severity::Advice, span: Span::default(), message };
        let message = Message::new(&file, position, &diagnostic);
        match self.call.message_format {
            MessageFormat::Json => self.print(JsonLine::Diagnostic(message)),
            _ => self.tell(message),
        }
    }

    fn emit(&self, line: &JsonLine<'_>) {
        if self.call.message_format == MessageFormat::Json {
            self.print(line);
        }
    }

    fn print(&self, line: impl Display) {
        self.bar.suspend(|| terminal::print(line));
    }

    fn tell(&self, line: impl Display) {
        self.bar.suspend(|| terminal::tell(line));
    }
}
