//! A document that is being checked, and what the relay has been told of it.

use std::time::{Duration, Instant};

use elab_core::Severity;
use elab_engine::editing::Document;
use lsp_types::{Diagnostic, DiagnosticSeverity, Uri};

use crate::server::lines::{Encoding, Lines};
use crate::server::link::Progress;

/// A check that ends sooner replaces the diagnostics only once, so that they do not flicker.
pub const REPORT_INTERVAL: Duration = Duration::from_millis(50);

pub struct Checked {
    pub uri: Uri,
    pub edition: u64,
    pub document: Document,
    told: Option<Told>,
}

struct Told {
    generation: u64,
    at: Instant,
    pending: Vec<std::ops::Range<usize>>,
    has_diagnostics: bool,
}

impl Checked {
    pub fn new(uri: Uri, edition: u64, document: Document) -> Checked {
        Checked { uri, edition, document, told: None }
    }

    pub fn is_busy(&self) -> bool {
        self.told.as_ref().is_none_or(|told| !told.pending.is_empty())
    }

    /// What the relay should hear now: the start and the end of a check at once, and in between at intervals.
    pub fn news(&mut self, encoding: Encoding) -> Option<Progress> {
        let standing = self.document.standing();
        let told = self.told.as_ref().filter(|told| told.generation == standing.generation);
        if told.is_some_and(|told| told.pending.is_empty()) {
            return None;
        }
        let pending = standing.pending();
        let can_wait = |told: &Told| {
            told.at.elapsed() < REPORT_INTERVAL || told.has_diagnostics && told.pending == pending
        };
        if !pending.is_empty() && told.is_some_and(can_wait) {
            return None;
        }
        let (lines, has_diagnostics) =
            (Lines::new(&standing.text, encoding), told.is_some() || pending.is_empty());
        let converted = |found: elab_core::Diagnostic| Diagnostic {
            range: lines.range(found.span.range_in(&standing.text)),
            severity: Some(match found.severity {
                Severity::Error => DiagnosticSeverity::ERROR,
                Severity::Warning | Severity::Advice => DiagnosticSeverity::WARNING,
                Severity::Info => DiagnosticSeverity::INFORMATION,
            }),
            source: Some("elab".to_owned()),
            message: found.message,
            ..Diagnostic::default()
        };
        let progress = Progress {
            uri: self.uri.clone(),
            edition: self.edition,
            pending: pending.iter().map(|range| lines.range(range.clone())).collect(),
            diagnostics: has_diagnostics.then(|| standing.diagnostics().into_iter().map(converted).collect()),
        };
        self.told =
            Some(Told { generation: standing.generation, at: Instant::now(), pending, has_diagnostics });
        Some(progress)
    }
}
