//! An open document as the editor has it: its text, and the diagnostics that it shows.

use lsp_types::notification::{Notification as _, PublishDiagnostics};
use lsp_types::{
    Diagnostic, PublishDiagnosticsParams, Range, TextDocumentContentChangeEvent, TextDocumentItem,
};
use serde_json::json;

use super::editor;
use crate::server::lines::{Encoding, Lines};
use crate::server::link::{Edition, Progress};

pub struct OpenDocument {
    pub edition: Edition,
    /// Whether the present worker has checked the present text to its end.
    pub is_checked: bool,
    version: i32,
    shown: Vec<Diagnostic>,
    /// Set while a new worker repeats a check that has ended, which the editor need not hear of.
    is_repeating: bool,
}

impl OpenDocument {
    pub fn new(
        TextDocumentItem { uri, language_id, version, text }: TextDocumentItem,
        number: u64,
    ) -> OpenDocument {
        let edition = Edition { uri, number, language: language_id, text };
        OpenDocument { edition, is_checked: false, version, shown: Vec::new(), is_repeating: false }
    }

    pub fn change(
        &mut self,
        changes: Vec<TextDocumentContentChangeEvent>,
        encoding: Encoding,
        version: i32,
        number: u64,
    ) {
        let text = &mut self.edition.text;
        for change in changes {
            let replaced = change.range.map_or(0..text.len(), |Range { start, end }| {
                let lines = Lines::new(text, encoding);
                lines.offset(start.min(end))..lines.offset(start.max(end))
            });
            text.replace_range(replaced, &change.text);
        }
        (self.version, self.edition.number, self.is_checked, self.is_repeating) =
            (version, number, false, false);
    }

    pub fn hand_over(&mut self) {
        self.is_repeating |= std::mem::take(&mut self.is_checked);
    }

    /// A check's last diagnostics are always published, and come before the progress that says that it has ended.
    pub fn show(&mut self, Progress { edition, pending, diagnostics, .. }: Progress) {
        if edition != self.edition.number {
            return;
        }
        self.is_checked = pending.is_empty();
        let are_new = diagnostics.as_ref().is_some_and(|diagnostics| *diagnostics != self.shown);
        let is_repetition = self.is_repeating && !(self.is_checked && are_new);
        self.is_repeating &= !self.is_checked;
        if is_repetition {
            return;
        }
        if let Some(diagnostics) = diagnostics.filter(|_| are_new || self.is_checked) {
            self.publish(diagnostics);
        }
        let processing: Vec<_> = pending.iter().map(|range| json!({ "range": range, "kind": 1 })).collect();
        let document = json!({ "uri": self.edition.uri, "version": self.version });
        editor::notify("$/lean/fileProgress", json!({ "textDocument": document, "processing": processing }));
    }

    /// Ends the check with one error at the start of the text.
    pub fn give_up(&mut self, reason: &str) {
        let severity = Some(lsp_types::DiagnosticSeverity::ERROR);
        let error = Diagnostic { severity, message: reason.to_owned(), ..Diagnostic::default() };
        let (uri, edition) = (self.edition.uri.clone(), self.edition.number);
        self.show(Progress { uri, edition, pending: Vec::new(), diagnostics: Some(vec![error]) });
    }

    pub fn close(mut self) {
        self.publish(Vec::new());
    }

    fn publish(&mut self, diagnostics: Vec<Diagnostic>) {
        self.shown.clone_from(&diagnostics);
        let parameters =
            PublishDiagnosticsParams::new(self.edition.uri.clone(), diagnostics, Some(self.version));
        editor::notify(PublishDiagnostics::METHOD, parameters);
    }
}
