//! One command of a text, with the state after it. An edit keeps the commands that have not looked at it.

use std::ops::Range;
use std::sync::Arc;

use elab_core::Span;
use elab_kernel::{Cancellation, Name};
use elab_syntax::Mention;

use crate::editing::site::{Site, sites};
use crate::module::header::parse_header;
use crate::module::interface::Loaded;
use crate::session::Session;
use crate::session::checkpoint::Checkpoint;
use crate::{Findings, ModuleInput};

/// A command that has been read. Its jobs run when they are spawned or needed. The header and the end of the text count too.
pub struct ParsedCommand {
    /// From its first lexeme to its last.
    pub range: Range<usize>,
    /// Where the next one starts.
    pub next: usize,
    pub mentions: Vec<Mention>,
    pub sites: Vec<Site>,
    pub findings: Findings,
    /// It stops this command's jobs, and no others.
    pub cancellation: Cancellation,
    /// The header has none.
    pub(super) before: Option<Arc<Checkpoint>>,
    pub(super) after: Arc<Checkpoint>,
    /// The place of the error that cut it short.
    pub(super) failure: Option<Span>,
}

impl ParsedCommand {
    pub fn header(input: &ModuleInput) -> ParsedCommand {
        let mut session = Session::new(input, &|_| (), Loaded::new(input.mode, &input.imports));
        parse_header(&mut session.parser);
        ParsedCommand::of(session, input, None, None)
    }

    /// The command after this one in `input`, whose text may differ from its own beyond [`ParsedCommand::extent`].
    pub fn read_next(&self, input: &ModuleInput, cancellation: Cancellation) -> ParsedCommand {
        let mut session = Session::resume(&self.after, input, cancellation);
        session.parser.meanings = Some(Default::default());
        let failure = session.run_guarded(Session::run_next_command).flatten();
        ParsedCommand::of(session, input, Some(self.after.clone()), failure)
    }

    /// How many bytes at the start of the text it depends on.
    pub fn extent(&self) -> usize {
        self.after.bookmark.extent
    }

    pub fn is_last(&self) -> bool {
        self.after.progress.has_ended
    }

    /// How many namespaces and sections are open after it.
    pub fn depth(&self) -> usize {
        self.after.frames.len()
    }

    /// The name of the namespace or section that it opens, which for a section may be anonymous.
    pub fn opens(&self) -> Option<Name> {
        Some(self.after.frames.get(self.before.as_ref()?.frames.len())?.header)
    }

    pub fn mention_at(&self, text: &str, offset: usize) -> Option<&Mention> {
        let range = |mention: &Mention| mention.span.range_in(text);
        self.mentions.iter().rfind(|it| range(it).start <= offset).filter(|it| offset <= range(it).end)
    }

    fn of(
        mut session: Session<'_>,
        input: &ModuleInput,
        before: Option<Arc<Checkpoint>>,
        failure: Option<Span>,
    ) -> ParsedCommand {
        let (after, mentions) = (Arc::new(session.checkpoint()), session.parser.take_mentions());
        let first = before.as_ref().map(|it| it.bookmark.next()).unwrap_or_default();
        ParsedCommand {
            range: session.parser.span_from(first).range_in(&input.text),
            next: after.bookmark.next().range_in(&input.text).start,
            sites: sites(&session.parser.env, &session.declarations, &mentions, first),
            mentions,
            findings: session.findings,
            cancellation: session.cancellation,
            before,
            after,
            failure,
        }
    }
}
