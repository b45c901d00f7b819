//! The names that can be written in a command, and their types.

use elab_core::{Table, known, payload};
use elab_kernel::{Arena, Name, NamePart, TermBounds, name};
use elab_syntax::{ModuleState, Printer};

use crate::editing::site::ConstantKind;
use crate::job::probe::variables;
use crate::{ParsedCommand, Site};

/// A constant under a name that reaches it from here.
pub struct Spelling {
    pub written: Name,
    pub kind: ConstantKind,
    pub ty: String,
}

impl ParsedCommand {
    /// The constants in whose name some part begins as `typed` does, the nearest first. Each is spelt as shortly as
    /// the open namespaces allow. `with_tactics` adds those that only a tactic may name without their namespace.
    pub fn constants_like(&self, typed: &str, with_tactics: bool, most: usize) -> Vec<Spelling> {
        let Some(state) = self.before.as_ref().map(|it| &it.bookmark.state) else { return Vec::new() };
        let typed: Vec<&str> = typed.split('.').collect();
        let spelt = |name: Name| {
            let tactic = name.strip_prefix(*known::TACTIC).filter(|it| with_tactics && it.is_atomic());
            let parts = name.parts();
            let start = (0..parts.len()).rfind(|&start| begins_as(&parts[start..], &typed))?;
            let suffix =
                |from: usize| parts[from..].iter().fold(Name::ANONYMOUS, |it, &part| it.with_part(part));
            let reaches = |written: Name| {
                Some(written) == tactic
                    || !written.starts_with(name!("private"))
                        && state.scope.constants(&state.env, written).contains(&name)
            };
            let from = (0..=start).rfind(|&from| reaches(suffix(from)))?;
            Some(((from < start, parts.len() - from, suffix(from).to_string()), suffix(from), name))
        };
        let mut found: Vec<_> = state.env.names().filter_map(spelt).collect();
        found.sort();
        let with_type = |(_, written, name)| {
            Some(Spelling { written, kind: ConstantKind::of(&state.env, name), ty: type_of(state, name)? })
        };
        found.into_iter().filter_map(with_type).take(most).collect()
    }

    /// `name : type`, for a constant that is declared by the end of this command.
    pub fn statement(&self, constant: Name) -> Option<String> {
        let ModuleState { env, scope, options, .. } = &self.after.bookmark.state;
        let private =
            env.rows(Table::Private, constant).first().and_then(|row| row.get::<payload::Private>());
        let (name, ty) = (private.map_or(constant, |it| it.written), env.constant(constant)?.ty());
        Some(Arena::with(TermBounds::default(), |arena| {
            Printer::new(arena, env, scope, options).statement(format!("{name} :"), ty)
        }))
    }

    /// The section's variables after this command, with their types. The number of each is its position.
    pub fn section_variables(&self) -> Vec<(Name, String)> {
        let ModuleState { env, scope, options, .. } = &self.after.bookmark.state;
        Arena::with(TermBounds::default(), |arena| {
            let context: Vec<_> =
                self.after.section.variables.iter().map(|variable| variable.local).collect();
            variables(&context, &mut Printer::new(arena, env, scope, options))
        })
    }

    /// The constant that this command declares under the name at `offset`.
    pub fn site_at(&self, text: &str, offset: usize) -> Option<&Site> {
        let start = self.mention_at(text, offset)?.span.range_in(text).start;
        self.sites.iter().find(|site| site.written.is_some() && site.span.range_in(text).start == start)
    }
}

/// Whether `parts` starts with the parts that have been typed, of which the last may be unfinished.
fn begins_as(parts: &[NamePart<'_>], typed: &[&str]) -> bool {
    let fits = |(place, wanted): (usize, &&str)| match parts.get(place) {
        Some(NamePart::Text(text)) if place + 1 == typed.len() => text.starts_with(wanted),
        Some(NamePart::Text(text)) => text == wanted,
        _ => false,
    };
    typed.iter().enumerate().all(fits)
}

fn type_of(ModuleState { env, scope, options, .. }: &ModuleState, constant: Name) -> Option<String> {
    let ty = env.constant(constant)?.ty();
    Some(Arena::with(TermBounds::default(), |arena| Printer::new(arena, env, scope, options).term(ty)))
}
