//! The names that an unknown one may have been meant for: misspelt, or lacking an `open`.

use elab_core::{Env, known, offer_alike, offer_in_order, slips};
use elab_kernel::{Name, name};

use crate::Scope;
use crate::notation::grammar::TACTIC_FORMS;

/// What it counts against a name that it differs by a slip, that it needs a qualifier though its namespace is
/// entered or opened, or that its namespace is neither.
const SLIP: usize = 2;
const NEARBY: usize = 1;
const ELSEWHERE: usize = 3;
/// A shorter name is one slip away from too much of a library.
const LEAST_TO_SEEK_MISSPELT_ELSEWHERE: usize = 5;

/// All that a name could refer to.
pub(crate) struct Surroundings<'s> {
    pub env: &'s Env,
    pub scope: &'s Scope,
    pub locals: &'s [Name],
}

impl Surroundings<'_> {
    /// The end of the message on the unknown `id`, with the likeliest names first.
    pub fn offer(&self, id: Name) -> String {
        let written = id.to_string();
        let locals = self.locals.iter().map(Name::to_string);
        let mut found: Vec<_> =
            locals.filter_map(|local| Some((SLIP * distance(&written, &local)?, local))).collect();
        found.extend(self.env.names().filter_map(|constant| self.rated(&written, constant)));
        found.retain(|(_, name)| *name != written);
        found.sort_by_cached_key(|(cost, name)| (*cost, name.len(), name.clone()));
        let least = found.first().map_or(0, |(cost, _)| *cost);
        let mut likely = Vec::new();
        for (_, name) in found.iter().take_while(|(cost, _)| *cost <= least + 1) {
            likely.extend((!likely.contains(&name)).then_some(name));
        }
        offer_in_order(likely)
    }

    /// How to write `constant` here, if an end of its name is like `written`, and how far-fetched that is.
    fn rated(&self, written: &str, constant: Name) -> Option<(usize, String)> {
        let rate = |(namespace, short): (Name, String)| {
            let slips = distance(written, &short)?;
            if self.scope.constants(self.env, constant.strip_prefix(namespace)?).contains(&constant) {
                return Some((SLIP * slips, short));
            }
            let is_nearby = self.scope.is_entered_or_opened(namespace);
            let is_plausible =
                is_nearby || slips == 0 || slips == 1 && written.len() >= LEAST_TO_SEEK_MISSPELT_ELSEWHERE;
            let cost = SLIP * slips + if is_nearby { NEARBY } else { ELSEWHERE };
            (is_plausible && !constant.starts_with(name!("private"))).then(|| (cost, self.shortest(constant)))
        };
        ends(constant).take_while(|(_, short)| short.len() <= 2 * written.len()).filter_map(rate).min()
    }

    fn shortest(&self, constant: Name) -> String {
        let means_it = |short: &Name| self.scope.constants(self.env, *short) == [constant];
        let mut shorter = ends(constant).filter_map(|(namespace, _)| constant.strip_prefix(namespace));
        shorter.find(means_it).unwrap_or(constant).to_string()
    }
}

pub(crate) fn offer_tactics(scope: &Scope, env: &Env, id: Name) -> String {
    let constants = scope.members_of(env, *known::TACTIC).into_iter().map(|(short, _)| short.last_text());
    offer_alike(id, constants.chain(TACTIC_FORMS.split_whitespace()))
}

/// Each way to cut `name` into a namespace and the rest, from the shortest rest on.
fn ends(name: Name) -> impl Iterator<Item = (Name, String)> {
    std::iter::successors(Some((name.prefix(), name.last_text().to_owned())), |(namespace, rest)| {
        (!namespace.is_anonymous()).then(|| (namespace.prefix(), format!("{}.{rest}", namespace.last_text())))
    })
}

/// The slips between two names. `_` for `.` is none, and a namespace that they share allows no more of them.
fn distance(mut written: &str, mut known: &str) -> Option<usize> {
    while let (Some((a, written_rest)), Some((b, known_rest))) =
        (written.split_once('.'), known.split_once('.'))
        && a == b
    {
        (written, known) = (written_rest, known_rest);
    }
    slips(&written.replace('.', "_"), &known.replace('.', "_"))
}
