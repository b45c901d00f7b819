//! The forms that a message takes: a line of JSON, a short line, and one with the source underlined.

use std::fmt;

use annotate_snippets::{Level, Renderer, Snippet};
use elab_core::{Diagnostic, Severity};
use elab_engine::{Position, Status, floor_boundary};
use serde::Serialize;

use super::terminal;

/// How much of a source line is worth showing on either side of the culprit's start.
const MAX_EXCERPT: usize = 1000;

/// A line of `--message-format json`.
#[derive(Serialize)]
#[serde(tag = "reason", rename_all = "lowercase")]
pub enum JsonLine<'m> {
    Diagnostic(Message<'m>),
    Module {
        file: &'m str,
        status: Status,
        elaborated: usize,
        reused: usize,
        #[serde(skip_serializing_if = "Option::is_none")]
        cause: Option<&'m str>,
    },
    Stale {
        file: &'m str,
        cause: &'m str,
    },
    Finished {
        success: bool,
    },
    Axiom {
        name: &'m str,
        #[serde(rename = "type")]
        ty: &'m str,
        /// The file that declares it. `sorry` has none.
        module: Option<&'m str>,
    },
    Checked {
        success: bool,
    },
}

/// A diagnostic at its place. Displayed, it is the short form.
#[derive(Serialize)]
pub struct Message<'m> {
    file: &'m str,
    line: usize,
    column: usize,
    severity: &'static str,
    message: &'m str,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    advice: bool,
}

impl<'m> Message<'m> {
    pub fn new(file: &'m str, Position { line, column, .. }: Position, diagnostic: &'m Diagnostic) -> Self {
        let severity = match diagnostic.severity {
            Severity::Error => "error",
            Severity::Warning | Severity::Advice => "warning",
            Severity::Info => "info",
        };
        let advice = diagnostic.severity == Severity::Advice;
        Message { file, line, column, severity, message: &diagnostic.message, advice }
    }
}

/// The first line of the message, the first line of the culprit underlined, and then the rest of the message.
pub fn with_source_line(file: &str, text: &str, position: Position, diagnostic: &Diagnostic) -> String {
    if position.column > MAX_EXCERPT {
        return Message::new(file, position, diagnostic).to_string();
    }
    let (start, excerpt_end) = (position.offset, floor_boundary(text, position.offset + MAX_EXCERPT));
    let line_start = text[..start].rfind('\n').map_or(0, |newline| newline + 1);
    let line_end = text[start..excerpt_end].find('\n').map_or(excerpt_end, |newline| start + newline);
    let end = diagnostic.span.range_in(text).end.clamp(start, line_end);
    let level = if diagnostic.severity == Severity::Error { Level::Error } else { Level::Warning };
    let [before, culprit, after, file, message] =
        [&text[line_start..start], &text[start..end], &text[end..line_end], file, &diagnostic.message]
            .map(terminal::harmless);
    // An empty line would be shown as none, and at 1:1.
    let (line, underlined) =
        (format!("{:1}", format!("{before}{culprit}{after}")), before.len()..before.len() + culprit.len());
    let snippet =
        Snippet::source(&line).line_start(position.line).origin(&file).annotation(level.span(underlined));
    let (title, details) = message.split_once('\n').unwrap_or((&message, ""));
    let renderer = if terminal::is_coloured() { Renderer::styled() } else { Renderer::plain() };
    format!("{}\n{details}", renderer.render(level.title(title).snippet(snippet))).trim_end().to_owned()
        + "\n"
}

impl fmt::Display for Message<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Message { file, line, column, severity, message, .. } = self;
        f.write_str(&terminal::harmless(&format!("{file}:{line}:{column}: {severity}: {message}")))
    }
}

impl fmt::Display for JsonLine<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&serde_json::to_string(self).map_err(|_| fmt::Error)?)
    }
}
