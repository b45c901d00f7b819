//! Running one command again, with an observer at one place of it.

use std::sync::{Arc, OnceLock};

use elab_core::Span;
use elab_kernel::{Cancellation, continues_identifier};
use elab_solver::Cursor;
use elab_syntax::Meaning;

use crate::job::probe::Probe;
use crate::session::Session;
use crate::{Answer, ModuleInput, ParsedCommand, Question};

/// How often a command that does not parse is cut shorter before it is given up.
const MOST_CUTS: usize = 24;

impl ParsedCommand {
    /// What the command's jobs find at `offset`. A command that does not parse is cut off at its error, and what it
    /// lacks is made up. Beyond the cut, the goals are those at the cut.
    pub fn ask(
        &self,
        input: &ModuleInput,
        question: Question,
        offset: usize,
        stop: &Cancellation,
    ) -> Option<Answer> {
        let cut = self.failure.map(|span| span.range_in(&input.text).start);
        if cut.is_none() && offset > self.range.end {
            return None;
        }
        self.ask_until(input, cut, question, offset, stop)
    }

    /// As [`ParsedCommand::ask`] for the variables at `offset`, whatever the text has from there on.
    pub fn ask_context(&self, input: &ModuleInput, offset: usize, stop: &Cancellation) -> Option<Answer> {
        let text: Arc<str> = format!("{}_", &input.text[..offset]).into();
        let cut = Some(text.len());
        self.ask_until(&ModuleInput { text, ..input.clone() }, cut, Question::Context, offset, stop)
    }

    fn ask_until(
        &self,
        input: &ModuleInput,
        mut cut: Option<usize>,
        question: Question,
        offset: usize,
        stop: &Cancellation,
    ) -> Option<Answer> {
        let binder = self.mention_at(&input.text, offset).and_then(|mention| match mention.meaning {
            Meaning::Binder(id) if question == Question::Anything => Some((id, mention.span)),
            _ => None,
        });
        for _ in 0..MOST_CUTS {
            let text: Arc<str> = cut.map_or_else(|| input.text.clone(), |cut| input.text[..cut].into());
            let is_beyond = offset > text.len() && !matches!(question, Question::Goals | Question::Context);
            if is_beyond || text.len() <= self.range.start || stop.is_cancelled() {
                break;
            }
            let cursor = Cursor { text: text.clone(), offset: offset.min(text.len()), binder };
            let probe = Arc::new(Probe { cursor, question, answer: OnceLock::new() });
            let input = ModuleInput { text: text.clone(), memory: None, ..input.clone() };
            let failure = self.run_with(&probe, &input, cut.is_some(), stop)?;
            match (probe.answer.get(), failure) {
                (None, Some(span)) => cut = Some(span.range_in(&text).start.min(start_of_last_word(&text))),
                (answer, _) => return answer.cloned(),
            }
        }
        None
    }

    /// Gives the place of the error that cut the command short, if one did.
    fn run_with(
        &self,
        probe: &Arc<Probe>,
        input: &ModuleInput,
        is_cut: bool,
        stop: &Cancellation,
    ) -> Option<Option<Span>> {
        let mut session = Session::resume(self.before.as_ref()?, input, stop.clone());
        (session.probe, session.parser.completes_text) = (Some(probe.clone()), is_cut);
        let failure = session.run_guarded(Session::run_next_command)?;
        session.findings.jobs.iter().for_each(|(_, job)| _ = job.get());
        Some(failure)
    }
}

fn start_of_last_word(text: &str) -> usize {
    let text = text.trim_end();
    let before_word = text.trim_end_matches(continues_identifier).len();
    before_word.min(text.char_indices().next_back().map_or(0, |(start, _)| start))
}
