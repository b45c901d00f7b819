//! What the user sees of a build: progress, diagnostics in order, and the closing summary.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Display;
use std::io::IsTerminal;
use std::time::Instant;

use cpu_time::ProcessTime;
use crossbeam::channel::Receiver;
use elab_core::{Diagnostic, Severity};
use indicatif::{ProgressBar, ProgressStyle};
use serde::Serialize;

use crate::cli::{BuildOptions, MessageFormat};
use crate::graph::{ImportGraph, Module, ModuleId};
use crate::message::{JsonLine, Message, with_source_line};
use crate::position::Position;
use crate::terminal;

pub enum Event {
    Started(ModuleId),
    Finished(ModuleId, ModuleReport),
    /// An error that is found once all modules have ended. It fails the build, and not the module.
    Objection(ModuleId, Diagnostic),
    /// Trouble with the cache or the machine that the build gets around. Each text is shown once.
    Notice(String),
    /// The summary of `--timings`.
    Timings(String),
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Status {
    Built,
    Cached,
    Failed,
    Skipped,
}

pub struct ModuleReport {
    pub status: Status,
    pub diagnostics: Vec<Diagnostic>,
    pub uses_sorry: bool,
    pub elaborated: usize,
    pub reused: usize,
    /// Why it was not taken from the cache, if that was asked.
    pub cause: Option<String>,
}

impl ModuleReport {
    pub fn new(status: Status) -> ModuleReport {
        ModuleReport {
            status,
            diagnostics: Vec::new(),
            uses_sorry: false,
            elaborated: 0,
            reused: 0,
            cause: None,
        }
    }
}

pub struct Reporter<'c> {
    call: &'c BuildOptions,
    began: Instant,
    bar: ProgressBar,
    modules: BTreeMap<Status, usize>,
    elaborated: usize,
    reused: usize,
    errors: usize,
    warnings: usize,
    uses_sorry: bool,
}

impl<'c> Reporter<'c> {
    pub fn start(call: &'c BuildOptions) -> Reporter<'c> {
        let (began, bar) = (Instant::now(), ProgressBar::hidden());
        Reporter {
            call,
            began,
            bar,
            modules: BTreeMap::new(),
            elaborated: 0,
            reused: 0,
            errors: 0,
            warnings: 0,
            uses_sorry: false,
        }
    }

    /// Modules are shown in the graph's order, whichever finishes first, so that the output is always the same.
    pub fn follow(&mut self, graph: &ImportGraph, events: Receiver<Event>) {
        if self.call.message_format == MessageFormat::Human {
            let style = ProgressStyle::with_template("{bar:30} {pos}/{len} {wide_msg}")
                .unwrap_or(ProgressStyle::default_bar());
            self.bar = ProgressBar::new(graph.modules.len() as u64).with_style(style);
        }
        let (mut waiting, mut next, mut notices) = (BTreeMap::new(), 0, BTreeSet::new());
        for event in events {
            match event {
                Event::Started(id) => self.bar.set_message(graph.modules[id].label.clone()),
                Event::Notice(text) if notices.insert(text.clone()) => self.warn(&text),
                Event::Notice(_) => {}
                Event::Objection(id, error) => {
                    let module = &graph.modules[id];
                    self.show_diagnostic(module, Position::START.moved_to(&module.text, error.span), &error);
                }
                Event::Timings(summary) => summary.lines().for_each(|line| self.tell(line)),
                Event::Finished(id, report) => {
                    self.bar.inc(1);
                    waiting.insert(id, report);
                    while let Some(report) = waiting.remove(&next) {
                        self.show_module(&graph.modules[next], &report);
                        next += 1;
                    }
                }
            }
        }
        self.bar.finish_and_clear();
    }

    /// Prints the summary, and says whether the build succeeded.
    pub fn finish(self) -> bool {
        let count = |status| self.modules.get(&status).copied().unwrap_or_default();
        let denials = [
            (self.call.deny_warnings && self.warnings > 0, "warnings are"),
            (self.call.deny_sorry && self.uses_sorry, "'sorry' is"),
        ];
        let denials: Vec<_> = denials.into_iter().filter(|(applies, _)| *applies).collect();
        denials.iter().for_each(|(_, what)| self.tell(format!("error: {what} denied in this build")));
        let success = count(Status::Failed) + count(Status::Skipped) + self.errors == 0 && denials.is_empty();
        self.emit(&JsonLine::Finished { success });
        self.tell(format!(
            "{} in {:.2} s ({:.2} s CPU). Modules: {} built, {} cached, {} failed, {} skipped. \
             Declarations: {} elaborated, {} reused. Errors: {}. Warnings: {}.",
            if success { "Finished" } else { "Failed" },
            self.began.elapsed().as_secs_f64(),
            ProcessTime::now().as_duration().as_secs_f64(),
            count(Status::Built),
            count(Status::Cached),
            count(Status::Failed),
            count(Status::Skipped),
            self.elaborated,
            self.reused,
            self.errors,
            self.warnings,
        ));
        success
    }

    /// Tells of trouble that is not the sources' fault, and that `--deny-warnings` does not count.
    pub fn warn(&self, text: &str) {
        self.tell(format!("warning: {text}"));
    }

    /// Shows a module that a dry run did not find in the cache.
    pub fn show_stale(&self, module: &Module, cause: &str) {
        match self.call.message_format {
            MessageFormat::Json => self.emit(&JsonLine::Stale { file: &module.label, cause }),
            _ => self.print(format!("{}: {cause}", module.label)),
        }
    }

    pub fn finish_dry_run(&self, stale: usize, modules: usize) {
        self.emit(&JsonLine::Finished { success: stale == 0 });
        self.tell(match stale {
            0 => "Everything is up to date.".to_owned(),
            _ => format!("Up to {stale} of {modules} modules would be rebuilt."),
        });
    }

    fn show_module(&mut self, module: &Module, report: &ModuleReport) {
        let mut position = Position::START;
        for diagnostic in &report.diagnostics {
            position = position.moved_to(&module.text, diagnostic.span);
            self.show_diagnostic(module, position, diagnostic);
        }
        let ModuleReport { status, elaborated, reused, .. } = *report;
        *self.modules.entry(status).or_default() += 1;
        self.elaborated += elaborated;
        self.reused += reused;
        self.uses_sorry |= report.uses_sorry;
        let cause = report.cause.as_deref();
        self.emit(&JsonLine::Module { file: &module.label, status, elaborated, reused, cause });
        if let Some(cause) = cause.filter(|_| self.call.message_format != MessageFormat::Json) {
            self.print(format!("{}: {cause} ({elaborated} elaborated, {reused} reused)", module.label));
        }
        if self.call.message_format == MessageFormat::Human && !std::io::stderr().is_terminal() {
            self.tell(format!(
                "{:>7} {}",
                ["built", "cached", "failed", "skipped"][status as usize],
                module.label
            ));
        }
    }

    fn show_diagnostic(&mut self, module: &Module, position: Position, diagnostic: &Diagnostic) {
        self.errors += usize::from(diagnostic.severity == Severity::Error);
        self.warnings += usize::from(diagnostic.severity == Severity::Warning);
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
