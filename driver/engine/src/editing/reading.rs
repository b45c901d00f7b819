//! A text as the list of its commands.

use std::ops::Range;
use std::sync::Arc;

use elab_commands::{Answer, Meaning, Mention, ModuleInput, ParsedCommand, Question, Site};
use elab_kernel::{Cancellation, Name};

use super::surroundings::Surroundings;
use crate::project::graph::ModuleId;

/// The commands of a module from its header on, as far as they have been read. Their jobs need not have run.
#[derive(Clone)]
pub struct Reading {
    pub(super) surroundings: Arc<Surroundings>,
    pub(super) module: ModuleId,
    pub(super) input: ModuleInput,
    pub(super) commands: Vec<Arc<ParsedCommand>>,
}

impl Reading {
    pub fn text(&self) -> &Arc<str> {
        &self.input.text
    }

    /// The goals that are open at `offset`, or the one that a `_` or a `sorry` stands for there.
    pub fn goals(&self, offset: usize, stop: &Cancellation) -> Option<Vec<String>> {
        self.ask(Question::Goals, offset, stop)?.goals
    }

    /// The term at `offset`, and the goal that it solves.
    pub fn expected_type(&self, offset: usize, stop: &Cancellation) -> Option<(Range<usize>, String)> {
        let answer = self.ask(Question::ExpectedType, offset, stop)?;
        answer.range.zip(answer.goals?.pop())
    }

    pub(super) fn is_whole(&self) -> bool {
        self.commands.last().is_some_and(|last| last.is_last())
    }

    /// Where the commands that have not been read start.
    pub(super) fn unread(&self) -> usize {
        self.commands.last().map_or(0, |last| last.next)
    }

    pub(super) fn read_next(&self, cancellation: Cancellation) -> ParsedCommand {
        match self.commands.last() {
            Some(last) => last.read_next(&self.input, cancellation),
            None => ParsedCommand::header(&self.input),
        }
    }

    /// What stands between two commands belongs to the first.
    pub(super) fn command_at(&self, offset: usize) -> Option<&Arc<ParsedCommand>> {
        self.commands
            .iter()
            .rfind(|command| command.range.start <= offset && command.range.start < self.text().len())
    }

    pub(super) fn mention_at(&self, offset: usize) -> Option<&Mention> {
        self.command_at(offset)?.mention_at(self.text(), offset)
    }

    pub(super) fn ask(&self, question: Question, offset: usize, stop: &Cancellation) -> Option<Answer> {
        self.command_at(offset)?.ask(&self.input, question, offset, stop)
    }

    pub(super) fn site_of(&self, constant: Name) -> Option<(&ParsedCommand, &Site)> {
        let mut commands = self.commands.iter();
        commands
            .find_map(|command| Some((&**command, command.sites.iter().find(|site| site.name == constant)?)))
    }

    /// The constants that may stand at `offset`: one, unless the command fails before it has chosen an overload.
    pub(super) fn constants_at(&self, offset: usize, stop: &Cancellation) -> Vec<Name> {
        let Some(command) = self.command_at(offset) else { return Vec::new() };
        if let Some(site) = command.site_at(self.text(), offset) {
            return vec![site.name];
        }
        let elaborated = || self.ask(Question::Anything, offset, stop);
        match self.mention_at(offset).map(|mention| &mention.meaning) {
            Some(Meaning::Constants(names)) if names.len() == 1 => names.clone(),
            Some(Meaning::Constants(names)) => {
                let chosen = elaborated().and_then(|it| it.head).filter(|head| names.contains(head));
                chosen.map_or_else(|| names.clone(), |head| vec![head])
            }
            Some(_) => Vec::new(),
            // A symbol stands for the constant that its notation starts with.
            None => {
                let is_symbol = |it: &Range<usize>| {
                    it.contains(&offset) && !self.text()[it.clone()].contains(char::is_whitespace)
                };
                elaborated()
                    .filter(|it| it.range.as_ref().is_some_and(is_symbol))
                    .and_then(|it| it.head)
                    .into_iter()
                    .collect()
            }
        }
    }

    /// Where the variable or hypothesis that `mention` names got its name.
    pub(super) fn binding_of<'r>(&'r self, mention: &'r Mention) -> Option<&'r Mention> {
        let start = |mention: &Mention| mention.span.range_in(self.text()).start;
        let commands = self.commands.iter().rev().skip_while(|command| command.range.start > start(mention));
        let mut earlier =
            commands.flat_map(|it| it.mentions.iter().rev()).skip_while(|it| start(it) > start(mention));
        match mention.meaning {
            Meaning::Variable(id) => earlier.find(|it| it.meaning == Meaning::Binder(id)),
            Meaning::Hypothesis => earlier.find(|it| it.id == mention.id && !it.is_use()),
            Meaning::Binder(_) | Meaning::Label => Some(mention),
            Meaning::Constants(_) => None,
        }
    }
}
