//! What gives identifiers and symbols their meaning: namespaces, aliases and notation. It is persistent.

use std::sync::Arc;

use elab_core::{Env, HelperIndex, Table};
use elab_kernel::{Name, name};
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::{Grammar, GrammarEntry};

pub(crate) type Map<K, V> = imbl::GenericHashMap<K, V, FxBuildHasher, imbl::shared_ptr::DefaultSharedPtr>;

/// Full names by what follows a namespace in them.
type Members = Map<Name, Name>;

/// The members that one module adds, by namespace.
pub struct Roster(FxHashMap<Name, Members>);

/// The namespaces, aliases and notation in force.
#[derive(Clone)]
pub struct Scope {
    pub grammar: Arc<Grammar>,
    pub aliases: Aliases,
    /// The namespaces that have been entered and not ended, outermost first.
    pub namespaces: Arc<Vec<Name>>,
    /// For the printer: how many section parameters a constant is given when it is named.
    pub fixed_parameters: Map<Name, usize>,
    /// For hints: the variables and parameters of the sections that are open.
    pub section_variables: imbl::Vector<Name>,
    members: Map<Name, Members>,
    notation: Map<Name, imbl::Vector<GrammarEntry>>,
}

/// Short names for constants. Opening a namespace only keeps a snapshot of its members.
#[derive(Clone, Default)]
pub struct Aliases {
    /// Each with the value of `count` when it was made.
    single: Map<Name, Vec<(u32, Name)>>,
    opened: Arc<Vec<Arc<Opened>>>,
    count: u32,
}

struct Opened {
    number: u32,
    namespace: Name,
    members: Members,
    helpers: HelperIndex,
    /// What `open … as` puts before each name.
    prefix: Name,
    hidden: Vec<Name>,
    /// Whether its names shadow older aliases, instead of overloading them.
    overrides: bool,
}

impl Default for Scope {
    fn default() -> Scope {
        Scope {
            grammar: Grammar::builtin(),
            aliases: Aliases::default(),
            namespaces: Arc::default(),
            fixed_parameters: Map::default(),
            section_variables: imbl::Vector::new(),
            members: Map::default(),
            notation: Map::default(),
        }
    }
}

impl Scope {
    pub fn namespace(&self) -> Name {
        self.namespaces.last().copied().unwrap_or_default()
    }

    pub(crate) fn is_entered_or_opened(&self, namespace: Name) -> bool {
        self.namespaces.contains(&namespace) || self.aliases.opened.iter().any(|it| it.namespace == namespace)
    }

    /// Goes back to `outer`, and keeps the members and notation that have been filed since.
    pub fn restore(&mut self, outer: Scope) {
        let (members, notation) = (std::mem::take(&mut self.members), std::mem::take(&mut self.notation));
        *self = Scope { members, notation, ..outer };
    }

    /// Makes a new constant a member of each namespace that its name starts with.
    pub fn add_member(&mut self, name: Name) {
        for (namespace, short) in memberships(name) {
            self.members.entry(namespace).or_default().insert(short, name);
        }
    }

    /// As [`Scope::add_member`], for all of a module. A namespace that it begins is shared, and not copied.
    pub fn add_members(&mut self, roster: &Roster) {
        for (&namespace, added) in &roster.0 {
            let extend =
                |members: &mut Members| members.extend(added.iter().map(|(short, full)| (*short, *full)));
            self.members.entry(namespace).and_modify(extend).or_insert_with(|| added.clone());
        }
    }

    /// Has the members of `other` in place of its own.
    pub fn take_members(&mut self, other: Scope) {
        self.members = other.members;
    }

    /// The short and full names of the constants in `namespace`, sorted.
    pub fn members_of(&self, env: &Env, namespace: Name) -> Vec<(Name, Name)> {
        env.note_listing();
        let members = self.members.get(&namespace).into_iter().flatten();
        let mut members: Vec<(Name, Name)> = members.map(|(short, full)| (*short, *full)).collect();
        members.extend(helpers_in(env.helpers(), namespace));
        members.sort();
        members
    }

    /// Files `entry` under `namespace`, without putting it in force.
    pub fn record_notation(&mut self, namespace: Name, entry: GrammarEntry) {
        self.notation.entry(namespace).or_default().push_back(entry);
    }

    /// Oldest first.
    pub fn notation_of(&self, namespace: Name) -> imbl::Vector<GrammarEntry> {
        self.notation.get(&namespace).cloned().unwrap_or_default()
    }

    /// Makes the present members of `namespace`, but for `hidden`, known as `prefix.member`.
    pub fn open_names(&mut self, env: &Env, namespace: Name, prefix: Name, hidden: Vec<Name>) {
        self.open(env, namespace, prefix, hidden, false);
    }

    /// Lets the members of `namespace` shadow other aliases.
    pub fn override_names(&mut self, env: &Env, namespace: Name) {
        self.open(env, namespace, Name::ANONYMOUS, Vec::new(), true);
    }

    /// Lets the notation of `namespace` shadow other notation. False if it has none.
    pub fn override_notation(&mut self, namespace: Name) -> bool {
        let entries = self.notation_of(namespace);
        let grammar = Arc::make_mut(&mut self.grammar);
        entries.iter().rev().for_each(|entry| grammar.replace(entry));
        !entries.is_empty()
    }

    /// The constants that `id` may stand for: the one at the root first, and then the newest alias.
    pub fn constants(&self, env: &Env, id: Name) -> Vec<Name> {
        env.note_sought(id);
        let is_visible = |full: Name| !id.is_atomic() || env.rows(Table::Protected, full).is_empty();
        for &namespace in self.namespaces.iter().rev() {
            match member(self.members.get(&namespace), env.helpers(), namespace, id) {
                Some(full) if is_visible(full) => return vec![full],
                _ => {}
            }
        }
        let rooted = id.strip_prefix(name!("_root_")).unwrap_or(id);
        if !id.is_atomic() && env.contains(rooted) {
            return vec![rooted];
        }
        let mut found: Vec<Name> = env.contains(id).then_some(id).into_iter().collect();
        let mut aliases = self.aliases.single.get(&id).cloned().unwrap_or_default();
        for opened in self.aliases.opened.iter().rev() {
            let Some(full) = opened.member(id).filter(|&full| is_visible(full)) else { continue };
            aliases.push((opened.number, full));
            if opened.overrides {
                aliases.retain(|(number, _)| *number >= opened.number);
                break;
            }
        }
        aliases.sort_unstable_by_key(|(number, _)| std::cmp::Reverse(*number));
        for (_, full) in aliases {
            if !found.contains(&full) {
                found.push(full);
            }
        }
        found
    }

    /// Every alias with the constants that it may stand for, sorted.
    pub fn all_aliases(&self, env: &Env) -> Vec<(Name, Vec<Name>)> {
        env.note_listing();
        let opened = self.aliases.opened.iter();
        let opened = opened.flat_map(|opened| {
            let helpers = helpers_in(&opened.helpers, opened.namespace).map(|(short, _)| short);
            opened.members.keys().copied().chain(helpers).map(|short| opened.prefix.join(short))
        });
        let mut aliases: Vec<Name> = opened.chain(self.aliases.single.keys().copied()).collect();
        aliases.sort();
        aliases.dedup();
        let meanings = aliases.into_iter().map(|alias| (alias, self.constants(env, alias)));
        meanings.filter(|(_, constants)| !constants.is_empty()).collect()
    }

    /// The global universe that `id` stands for.
    pub(crate) fn universe(&self, env: &Env, id: Name) -> Option<Name> {
        let entered = self.namespaces.iter().rev().map(|namespace| namespace.join(id));
        let opened = self.aliases.opened.iter().rev();
        let opened = opened.filter_map(|opened| Some(opened.namespace.join(id.strip_prefix(opened.prefix)?)));
        entered.chain([id]).chain(opened).find(|&full| !env.rows(Table::Universe, full).is_empty())
    }

    fn open(&mut self, env: &Env, namespace: Name, prefix: Name, hidden: Vec<Name>, overrides: bool) {
        let members = self.members.get(&namespace).cloned().unwrap_or_default();
        self.aliases.count += 1;
        let (number, helpers) = (self.aliases.count, env.helpers().clone());
        let opened = Opened { number, namespace, members, helpers, prefix, hidden, overrides };
        Arc::make_mut(&mut self.aliases.opened).push(Arc::new(opened));
    }
}

impl FromIterator<Name> for Roster {
    fn from_iter<I: IntoIterator<Item = Name>>(names: I) -> Roster {
        let mut roster = FxHashMap::<Name, Members>::default();
        for name in names {
            for (namespace, short) in memberships(name) {
                roster.entry(namespace).or_default().insert(short, name);
            }
        }
        Roster(roster)
    }
}

/// Each namespace that `name` starts with, and what follows it.
fn memberships(name: Name) -> impl Iterator<Item = (Name, Name)> {
    let innermost = if name.starts_with(name!("private")) { Name::ANONYMOUS } else { name.prefix() };
    let namespaces = std::iter::successors(Some(innermost), |namespace| Some(namespace.prefix()));
    namespaces.take_while(|it| !it.is_anonymous()).filter_map(move |it| Some((it, name.strip_prefix(it)?)))
}

fn member(members: Option<&Members>, helpers: &HelperIndex, namespace: Name, short: Name) -> Option<Name> {
    members.and_then(|it| it.get(&short)).copied().or_else(|| Some(helpers.find(namespace, short)?.0))
}

/// Their short and full names.
fn helpers_in(helpers: &HelperIndex, namespace: Name) -> impl Iterator<Item = (Name, Name)> {
    let with_short = move |full| Some((memberships(full).find(|&(own, _)| own == namespace)?.1, full));
    helpers.names(namespace).filter_map(with_short)
}

impl Aliases {
    pub fn add(&mut self, alias: Name, constant: Name) {
        self.count += 1;
        self.single.entry(alias).or_default().push((self.count, constant));
    }
}

impl Opened {
    fn member(&self, id: Name) -> Option<Name> {
        let short = if self.prefix.is_anonymous() { id } else { id.strip_prefix(self.prefix)? };
        member(Some(&self.members), &self.helpers, self.namespace, short)
            .filter(|_| !self.hidden.contains(&short))
    }
}
