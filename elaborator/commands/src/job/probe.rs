//! An editor's question about one place, which a job answers as it runs.

use std::ops::Range;
use std::sync::OnceLock;

use elab_kernel::{Expr, Name};
use elab_solver::{Cursor, Cx, SeenGoals, SeenTerm};
use elab_syntax::Printer;

/// A term that takes more bytes to write is not repeated beside its type.
const LONGEST_ECHO: usize = 60;

/// What is to be printed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Question {
    /// The term and its type, or on a tactic its goals.
    Anything,
    /// The open goals, or at `_` and `sorry` the one that is left open there.
    Goals,
    /// The type that the term must have, as a goal.
    ExpectedType,
    /// The variables in scope.
    Context,
}

/// What stands at the place, as text.
#[derive(Clone, Default)]
pub struct Answer {
    /// Of the term. Goals of tactics have none.
    pub range: Option<Range<usize>>,
    /// The constant that the term starts with.
    pub head: Option<Name>,
    /// `term : type`.
    pub typed: Option<String>,
    pub goals: Option<Vec<String>>,
    /// With their types, oldest first.
    pub variables: Vec<(Name, String)>,
}

pub(crate) struct Probe {
    pub cursor: Cursor,
    pub question: Question,
    /// That of the first job which has one.
    pub answer: OnceLock<Answer>,
}

impl Probe {
    /// Answers from what the job has seen, if it has come by the place.
    pub fn conclude<'a>(&self, cx: &Cx<'a>, printer: &mut Printer<'_, 'a>) {
        let (term, goals) = (cx.seen_term(), cx.seen_goals());
        let answer = match (term.filter(|term| self.is_about(term, goals.as_ref())), goals) {
            (Some(term), _) => self.of_term(&term, printer),
            (None, Some(SeenGoals { goals, .. })) if self.question == Question::Context => {
                let context = goals.first().map(|goal| goal.hypotheses()).unwrap_or_default();
                Answer { variables: variables(&context, printer), ..Answer::default() }
            }
            (None, Some(SeenGoals { goals, .. })) if self.question != Question::ExpectedType => {
                let printed = goals.iter().map(|goal| printer.sequent(&goal.hypotheses(), goal.ty));
                Answer { goals: Some(printed.collect()), ..Answer::default() }
            }
            _ => return,
        };
        self.answer.get_or_init(|| answer);
    }

    /// A term that holds the tactics at the cursor says less than their goals do.
    fn is_about(&self, term: &SeenTerm<'_>, goals: Option<&SeenGoals<'_>>) -> bool {
        let written = |span: elab_core::Span| &self.cursor.text[span.range_in(&self.cursor.text)];
        match self.question {
            Question::Goals => matches!(written(term.span), "_" | "sorry"),
            _ => goals.is_none_or(|goals| written(term.span).len() < written(goals.within).len()),
        }
    }

    fn of_term<'a>(&self, seen: &SeenTerm<'a>, printer: &mut Printer<'_, 'a>) -> Answer {
        let range = seen.span.range_in(&self.cursor.text);
        let mut answer =
            Answer { range: Some(range.clone()), head: seen.term.head_name(), ..Answer::default() };
        match self.question {
            Question::Anything if range.len() > LONGEST_ECHO => {
                answer.typed = Some(printer.headed("… :".to_owned(), seen.ty));
            }
            Question::Anything => answer.typed = Some(printer.typed(seen.term, seen.ty)),
            Question::Goals | Question::ExpectedType => {
                answer.goals = Some(vec![printer.sequent(&seen.context, seen.ty)]);
            }
            Question::Context => answer.variables = variables(&seen.context, printer),
        }
        answer
    }
}

pub(crate) fn variables<'a>(context: &[Expr<'a>], printer: &mut Printer<'_, 'a>) -> Vec<(Name, String)> {
    context.iter().map(|variable| (variable.local().name, printer.term(variable.local().ty))).collect()
}
