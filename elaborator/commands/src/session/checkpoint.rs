//! A session between two commands, from which an edited text can be read on.

use elab_kernel::Cancellation;
use elab_syntax::{Bookmark, Parser};

use crate::ModuleInput;
use crate::job::number::evaluate_number;
use crate::module::exports::Namespaces;
use crate::session::namespace::Frame;
use crate::session::section::Section;
use crate::session::{Progress, Session};

/// All that later commands depend on. It holds nothing of what the earlier ones have said or exported.
pub(crate) struct Checkpoint {
    pub bookmark: Bookmark,
    pub section: Section,
    pub frames: Vec<Frame>,
    pub progress: Progress,
    namespaces: Namespaces,
}

impl<'m> Session<'m> {
    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint {
            bookmark: self.parser.bookmark(),
            section: self.section.clone(),
            frames: self.frames.clone(),
            progress: self.progress,
            namespaces: self.namespaces.clone(),
        }
    }

    /// `cancellation` stops the commands from here on, and none before them. Their jobs are not handed out.
    pub fn resume(
        checkpoint: &Checkpoint,
        input: &'m ModuleInput,
        cancellation: Cancellation,
    ) -> Session<'m> {
        let parser = Parser::resume(&input.text, checkpoint.bookmark.clone(), evaluate_number);
        Session {
            section: checkpoint.section.clone(),
            frames: checkpoint.frames.clone(),
            progress: checkpoint.progress,
            cancellation,
            ..Session::of(parser, checkpoint.namespaces.clone(), input, &|_| ())
        }
    }
}
