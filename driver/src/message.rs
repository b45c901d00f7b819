//! The forms that a message takes: a line of JSON, a short line, and one with the source underlined.

use std::fmt;

use annotate_snippets::{Level, Renderer, Snippet};
use elab_core::{Diagnostic, Severity};
use serde::Serialize;

use crate::position::{Position, floor_boundary};
use crate::report::Status;
use crate::terminal;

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
}

impl<'m> Message<'m> {
    pub fn new(file: &'m str, Position { line, column, .. }: Position, diagnostic: &'m Diagnostic) -> Self {
        let severity = match diagnostic.severity {
            Severity::Error => "error",
            Severity::Warning => "warning",
            Severity::Info => "info",
        };
        Message { file, line, column, severity, message: &diagnostic.message }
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
    let end = floor_boundary(text, diagnostic.span.end as usize).clamp(start, line_end);
    let level = if diagnostic.severity == Severity::Error { Level::Error } else { Level::Warning };
    let snippet = Snippet::source(&text[line_start..line_end]).line_start(position.line).origin(file);
    let snippet = snippet.annotation(level.span(start - line_start..end - line_start));
    let (title, details) = diagnostic.message.split_once('\n').unwrap_or((&diagnostic.message, ""));
    let renderer = if terminal::is_coloured() { Renderer::styled() } else { Renderer::plain() };
    format!("{}\n{details}", renderer.render(level.title(title).snippet(snippet))).trim_end().to_owned()
        + "\n"
}

impl fmt::Display for Message<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Message { file, line, column, severity, message } = self;
        write!(f, "{file}:{line}:{column}: {severity}: {message}")
    }
}

impl fmt::Display for JsonLine<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&serde_json::to_string(self).map_err(|_| fmt::Error)?)
    }
}
