//! What a module exports besides declarations: namespaces, attributes and notation.

use std::sync::Arc;

use elab_core::{Env, Fact, Facts};
use elab_kernel::{Mode, Name};
use elab_syntax::{GrammarEntry, Scope};
use serde::{Deserialize, Serialize};

/// They hold no positions. `F` is [`Facts`] while some may be awaited.
#[derive(Serialize, Deserialize)]
pub struct Exports<F = Fact> {
    pub(crate) mode: Mode,
    pub(crate) entries: Vec<Entry<F>>,
}

#[derive(Clone, Serialize, Deserialize)]
pub(crate) enum Entry<F = Facts> {
    Namespace(Name),
    /// It is in force where its namespace is open.
    Scoped(Name, Effect<F>),
}

#[derive(Clone, Serialize, Deserialize)]
pub(crate) enum Effect<F = Facts> {
    Facts(F),
    Grammar(GrammarEntry),
}

/// Every namespace, with the facts that opening it puts in force.
pub(crate) type Namespaces = imbl::GenericHashMap<
    Name,
    imbl::Vector<Facts>,
    rustc_hash::FxBuildHasher,
    imbl::shared_ptr::DefaultSharedPtr,
>;

impl<F> Exports<F> {
    /// With each `F` replaced by any number of `G`s.
    pub(crate) fn flat_map<'e, G, I: IntoIterator<Item = G>>(
        &'e self,
        map: impl Fn(&'e F) -> I,
    ) -> Exports<G> {
        let mut entries = Vec::with_capacity(self.entries.len());
        for entry in &self.entries {
            match *entry {
                Entry::Namespace(name) => entries.push(Entry::Namespace(name)),
                Entry::Scoped(namespace, Effect::Grammar(ref grammar)) => {
                    entries.push(Entry::Scoped(namespace, Effect::Grammar(grammar.clone())));
                }
                Entry::Scoped(namespace, Effect::Facts(ref facts)) => {
                    entries
                        .extend(map(facts).into_iter().map(|it| Entry::Scoped(namespace, Effect::Facts(it))));
                }
            }
        }
        Exports { mode: self.mode, entries }
    }
}

impl From<Fact> for Effect {
    fn from(fact: Fact) -> Effect {
        Effect::Facts(Facts::One(fact))
    }
}

impl Effect {
    pub fn apply_all(effects: impl IntoIterator<Item = Effect>, env: &mut Env, scope: &mut Scope) {
        env.add_facts(effects.into_iter().filter_map(|effect| match effect {
            Effect::Facts(facts) => Some(facts),
            Effect::Grammar(entry) => {
                Arc::make_mut(&mut scope.grammar).add(&entry);
                None
            }
        }));
    }

    /// Keeps it for when `namespace` is opened.
    pub fn file(&self, namespace: Name, namespaces: &mut Namespaces, scope: &mut Scope) {
        match self {
            Effect::Facts(facts) => namespaces.entry(namespace).or_default().push_back(facts.clone()),
            Effect::Grammar(entry) => scope.record_notation(namespace, entry.clone()),
        }
    }
}
