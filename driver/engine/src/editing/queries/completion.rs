//! The names that could go on from what has been typed.

use std::ops::Range;

use elab_commands::ConstantKind;
use elab_kernel::{Cancellation, continues_identifier};

use crate::editing::reading::Reading;

/// Each has its type printed. An editor asks again as more is typed.
const MOST_CONSTANTS: usize = 100;

pub struct Completion {
    pub name: String,
    pub kind: CompletionKind,
    pub ty: String,
}

#[derive(Clone, Copy)]
pub enum CompletionKind {
    Variable,
    Constant(ConstantKind),
}

impl Reading {
    /// The start of a name that ends at `offset`, and the names in scope that may replace it, the nearest first.
    pub fn completions(&self, offset: usize, stop: &Cancellation) -> (Range<usize>, Vec<Completion>) {
        let before = &self.text()[..offset];
        let start = before.trim_end_matches(|last| continues_identifier(last) || last == '.').len();
        let (typed, range) = (&before[start..], start..offset);
        // At the very start of a command, the name belongs to the one before, which lacks its end.
        let Some(command) = self.command_at(start.saturating_sub(1)) else { return (range, Vec::new()) };
        let context = command.ask_context(&self.input, start, stop);
        let may_be_tactic = context.as_ref().is_some_and(|context| context.range.is_none());
        let variables = command.section_variables().into_iter().chain(context.unwrap_or_default().variables);
        let mut completions: Vec<Completion> = Vec::new();
        for (name, ty) in variables.rev().map(|(name, ty)| (name.to_string(), ty)) {
            if name.starts_with(typed)
                && !name.starts_with('_')
                && completions.iter().all(|it| it.name != name)
            {
                completions.push(Completion { name, kind: CompletionKind::Variable, ty });
            }
        }
        completions.extend(command.constants_like(typed, may_be_tactic, MOST_CONSTANTS).into_iter().map(
            |it| Completion {
                name: it.written.to_string(),
                kind: CompletionKind::Constant(it.kind),
                ty: it.ty,
            },
        ));
        (range, completions)
    }
}
