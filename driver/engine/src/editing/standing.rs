//! How far the check of a document has got, and what it has found.

use std::ops::Range;
use std::sync::Arc;

use elab_commands::Findings;
use elab_core::Diagnostic;

use super::plan::Plan;
use super::reading::Reading;
use crate::project::graph::ModuleId;

/// A document at one moment.
#[derive(Clone)]
pub struct Standing {
    /// It changes whenever the text or its surroundings do.
    pub generation: u64,
    pub text: Arc<str>,
    /// On the header, the imports or the project.
    pub(super) complaints: Vec<Diagnostic>,
    pub(super) stage: Stage,
}

#[derive(Clone)]
pub(super) enum Stage {
    /// Its imports are being built.
    Planned(Arc<Plan>, ModuleId),
    Reading(Reading),
    /// The complaints say why it cannot be read.
    Refused,
}

impl Standing {
    /// The parts of the text that are still being checked, in order. The check has ended when there are none.
    pub fn pending(&self) -> Vec<Range<usize>> {
        let (reading, whole) = match &self.stage {
            Stage::Planned(..) => return std::iter::once(0..self.text.len()).collect(),
            Stage::Reading(reading) => (reading, self.text.len()),
            Stage::Refused => return Vec::new(),
        };
        let running = reading.commands.iter().filter(|command| !command.findings.have_ended());
        let unread = (!reading.is_whole()).then(|| reading.unread()..whole);
        let mut pending: Vec<Range<usize>> = Vec::new();
        for range in running.map(|command| command.range.start..command.next).chain(unread) {
            match pending.last_mut().filter(|last| last.end == range.start) {
                Some(last) => last.end = range.end,
                None => pending.push(range),
            }
        }
        pending
    }

    /// Those of the jobs that have ended. Once nothing is pending, they are what a build would give.
    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        let Stage::Reading(reading) = &self.stage else { return self.complaints.clone() };
        let mut findings = Findings::default();
        reading.commands.iter().for_each(|command| findings.extend(&command.findings));
        let own = if reading.is_whole() && findings.have_ended() {
            reading.surroundings.verdict(reading.module, &self.text, &findings)
        } else {
            findings.diagnostics_so_far(&self.text)
        };
        [&self.complaints[..], &own].concat()
    }
}
