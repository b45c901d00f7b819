//! What stands at a place: a term with its type there, or on a tactic the goals.

use std::ops::Range;

use elab_commands::{Answer, Meaning, Question};
use elab_kernel::{Cancellation, Name};

use crate::editing::catalogue::Catalogue;
use crate::editing::reading::Reading;

#[derive(Default)]
pub struct Hover {
    pub range: Option<Range<usize>>,
    /// `term : type` at this place, and then the constant's own statement if that reads differently.
    pub types: Vec<String>,
    pub comment: Option<String>,
    pub goals: Option<Vec<String>>,
}

impl Catalogue {
    pub fn hover(&self, reading: &Reading, offset: usize, stop: &Cancellation) -> Option<Hover> {
        let (command, text) = (reading.command_at(offset)?, reading.text());
        let (mention, site) = (reading.mention_at(offset), command.site_at(text, offset));
        let word = mention.map(|mention| mention.span.range_in(text));
        let answer = if site.is_some() { None } else { reading.ask(Question::Anything, offset, stop) };
        let Answer { range, head, typed, goals, .. } = answer.unwrap_or_default();
        if goals.is_some() {
            return Some(Hover { range: word, goals, ..Hover::default() });
        }
        if word.is_none() && !text[offset..].starts_with(|next: char| !next.is_whitespace()) {
            return None;
        }
        // A name that is no term here, as in a declaration's heading, says more than the term around it.
        let is_at_word =
            range.as_ref().zip(word.as_ref()).is_some_and(|(range, word)| range.start == word.start);
        let (constants, variable): (Vec<Name>, _) = match (site, mention.map(|mention| &mention.meaning)) {
            (Some(site), _) => (vec![site.name], None),
            (None, Some(Meaning::Constants(_))) if is_at_word && head.is_none() => (Vec::new(), None),
            (None, Some(Meaning::Constants(names))) => (
                head.filter(|it| is_at_word && names.contains(it))
                    .map_or_else(|| names.clone(), |it| vec![it]),
                None,
            ),
            (None, Some(Meaning::Binder(id) | Meaning::Variable(id))) if !is_at_word => {
                (Vec::new(), command.section_variables().into_iter().nth(id.0 as usize))
            }
            (None, Some(_)) => (Vec::new(), None),
            (None, None) => {
                let is_symbol = range.clone().is_some_and(|range| !text[range].contains(char::is_whitespace));
                (head.filter(|_| is_symbol).into_iter().collect(), None)
            }
        };
        let is_named = !constants.is_empty() || variable.is_some();
        let typed = typed.filter(|_| is_at_word || word.is_none() || !is_named);
        let range = if typed.is_some() { range } else { word };
        let mut types: Vec<String> =
            typed.into_iter().chain(variable.map(|(name, ty)| format!("{name} : {ty}"))).collect();
        for statement in constants.iter().filter_map(|&name| command.statement(name)) {
            if !types.contains(&statement) {
                types.push(statement);
            }
        }
        let comment = constants.first().and_then(|&name| self.origin(reading, name, stop)?.comment);
        (!types.is_empty()).then_some(Hover { range, types, comment, goals: None })
    }
}
