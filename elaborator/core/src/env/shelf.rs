//! Where an environment keeps its rows.
//!
//! Most attributes are applied by jobs, so their rows are not known when the next command is read. Those go on shelves
//! that are filled only when something looks at them. A task then waits for the attributes of the kinds that it uses,
//! and for no others.

use std::cmp::Reverse;
use std::sync::Arc;

use elab_kernel::Name;
use enumset::{EnumSet, EnumSetType};
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use crate::env::filed;
use crate::env::helpers::is_composition;
use crate::profile::Phase;
use crate::{Deferred, Fact, Layered, Output, Row, Rows, Table, TableSet};

/// What can be added to the tables.
#[derive(Clone)]
pub enum Facts {
    One(Fact),
    Awaited(Arc<Awaited>),
}

/// The facts that a job is yet to give for some tables.
pub struct Awaited {
    job: Deferred<Output>,
    tables: TableSet,
}

#[derive(EnumSetType)]
enum Shelf {
    Instances,
    InstanceGraph,
    DerivedInstances,
    Coercions,
    Relations,
    Recursors,
    Automation,
    /// What `esimp` may unfold.
    Unfolding,
    /// The reducibility of compositions.
    Reducibility,
    /// What else is known of compositions. It alone outlasts a scope.
    Compositions,
}

#[derive(Clone, Default)]
struct RowMap(Layered<(Table, Name), Rows>);

/// All the rows of an environment. It is persistent.
#[derive(Clone)]
pub(super) struct Tables {
    /// Rows that hold until the end of the section or namespace.
    scoped: RowMap,
    permanent: RowMap,
    shelves: Arc<[Deferred<RowMap>; EnumSet::<Shelf>::variant_count() as usize]>,
}

impl Facts {
    /// What `job` gives for `tables`, as far as those are on shelves.
    pub fn awaited(job: &Deferred<Output>, tables: TableSet) -> Option<Facts> {
        (!tables.is_empty()).then(|| Facts::Awaited(Arc::new(Awaited { job: job.clone(), tables })))
    }

    pub fn tables(&self) -> TableSet {
        match self {
            Facts::One(fact) => fact.table.into(),
            Facts::Awaited(awaited) => awaited.tables,
        }
    }

    /// Those that are for one of `tables`.
    pub fn among(&self, tables: TableSet) -> Option<Facts> {
        match self {
            _ if tables.is_superset(self.tables()) => Some(self.clone()),
            Facts::One(_) => None,
            Facts::Awaited(awaited) => Facts::awaited(&awaited.job, awaited.tables & tables),
        }
    }

    /// It waits for the job, if there is one.
    pub fn each(&self) -> impl Iterator<Item = Fact> {
        let facts = match self {
            Facts::One(fact) => std::slice::from_ref(fact),
            Facts::Awaited(awaited) => &awaited.job.get().facts,
        };
        facts.iter().copied().filter(move |fact| match self {
            Facts::One(_) => true,
            Facts::Awaited(it) => it.tables.contains(fact.table) && Shelf::of(fact.table, fact.key).is_some(),
        })
    }
}

impl Shelf {
    /// `None` for the rows that are always at hand, since the parser or nearly every task needs them.
    #[inline]
    fn of(table: Table, key: Name) -> Option<Shelf> {
        let is_at_hand = matches!(table, Table::Reducibility | Table::Protected) && !is_composition(key);
        Shelf::for_some_of(table).filter(|_| !is_at_hand)
    }

    #[inline]
    fn for_some_of(table: Table) -> Option<Shelf> {
        use Table::*;
        Some(match table {
            Instance => Shelf::Instances,
            Unfold | UnfoldFull | Constructor => Shelf::Unfolding,
            InstanceEdge => Shelf::InstanceGraph,
            DerivedInstance => Shelf::DerivedInstances,
            CoercionEdge | Coercion => Shelf::Coercions,
            Relation | Refl | Symm | Subst | Trans => Shelf::Relations,
            UserRecursor => Shelf::Recursors,
            Simp | SimpPattern | Congr | Defeq | Light | Forward | NoPattern | Intro | IntroEager | Elim => {
                Shelf::Automation
            }
            Reducibility => Shelf::Reducibility,
            Composition | Protected => Shelf::Compositions,
            _ => return None,
        })
    }
}

impl Default for Tables {
    fn default() -> Tables {
        let shelves = Arc::new(std::array::from_fn(|_| Deferred::ready(RowMap::default())));
        Tables { scoped: RowMap::default(), permanent: RowMap::default(), shelves }
    }
}

impl Tables {
    #[inline]
    pub fn get(&self, table: Table, key: Name) -> Option<&Rows> {
        let map = match Shelf::of(table, key) {
            Some(shelf) => self.shelves[shelf as usize].get(),
            None if table.is_scoped() => &self.scoped,
            None => &self.permanent,
        };
        filed::may_hold(table, key).then(|| map.0.get(&(table, key)))?
    }

    /// In no particular order.
    pub fn keys(&self, table: Table) -> impl Iterator<Item = Name> {
        let shelf = Shelf::for_some_of(table).map(|shelf| self.shelves[shelf as usize].get());
        let all = [&self.scoped, &self.permanent].into_iter().chain(shelf).flat_map(|map| map.0.keys());
        all.filter(move |&(own, _)| own == table).map(|(_, key)| key)
    }

    /// Many at once cost much less than one by one.
    pub fn add(&mut self, all: impl IntoIterator<Item = Facts>) {
        let (mut scoped, mut permanent) = (Vec::new(), Vec::new());
        let mut shelved: [Vec<Facts>; EnumSet::<Shelf>::variant_count() as usize] = Default::default();
        for facts in all {
            match facts {
                Facts::One(fact) => match Shelf::of(fact.table, fact.key) {
                    Some(shelf) => shelved[shelf as usize].push(facts),
                    None if fact.table.is_scoped() => scoped.push(fact),
                    None => permanent.push(fact),
                },
                Facts::Awaited(ref awaited) => {
                    let shelves: EnumSet<Shelf> =
                        awaited.tables.iter().filter_map(Shelf::for_some_of).collect();
                    shelves.iter().for_each(|shelf| shelved[shelf as usize].push(facts.clone()));
                }
            }
        }
        self.scoped.add(&scoped);
        self.permanent.add(&permanent);
        for (shelf, facts) in EnumSet::<Shelf>::all().iter().zip(shelved).filter(|(_, it)| !it.is_empty()) {
            self.shelve(shelf, facts);
        }
    }

    /// Goes back to the scoped rows of `outer`.
    pub fn restore_scope(&mut self, outer: &Tables) {
        let lasting = self.shelves[Shelf::Compositions as usize].clone();
        (self.scoped, self.shelves) = (outer.scoped.clone(), outer.shelves.clone());
        Arc::make_mut(&mut self.shelves)[Shelf::Compositions as usize] = lasting;
    }

    fn shelve(&mut self, shelf: Shelf, additions: Vec<Facts>) {
        let place = &mut Arc::make_mut(&mut self.shelves)[shelf as usize];
        let before = place.clone();
        *place = Deferred::chore(move || {
            let _phase = Phase::Importing.enter();
            let mut map = before.get().clone();
            // If nothing else has it, the map is changed in place.
            drop(before);
            let facts = additions.iter().flat_map(Facts::each);
            map.add(&facts.filter(|it| Shelf::of(it.table, it.key) == Some(shelf)).collect::<Vec<_>>());
            map
        });
    }
}

impl RowMap {
    /// Each row takes the place of an older one for the same name under the same key.
    fn add(&mut self, facts: &[Fact]) {
        let mut lists = FxHashMap::<_, List>::with_capacity_and_hasher(facts.len(), FxBuildHasher);
        facts.iter().rev().for_each(|fact| lists.entry((fact.table, fact.key)).or_default().push(fact.row));
        lists.retain(|place, list| {
            let old = self.0.get(place).map_or(&[][..], |rows| rows);
            merge(list, old);
            // A namespace is often opened again, which changes nothing.
            list.len() != old.len() || list.iter().zip(old).any(|(a, b)| !std::ptr::eq(*a, *b))
        });
        self.0.expect(lists.len());
        for ((table, key), list) in lists {
            filed::note(table, key);
            self.0.insert(
                (table, key),
                if let [row] = list[..] { Rows::One([row]) } else { Rows::Shared(list[..].into()) },
            );
        }
    }
}

type List = SmallVec<[&'static Row; 2]>;

/// Adds the `old` rows to those of `list`, where the newest is first, and puts all in the order of [`Rows`].
fn merge(list: &mut List, old: &[&'static Row]) {
    if let ([_], []) = (&list[..], old) {
        return;
    }
    let mut names = SmallVec::<[Name; 32]>::new();
    list.retain(|row| (!names.contains(&row.name)).then(|| names.push(row.name)).is_some());
    list.extend(old.iter().copied().filter(|row| !names.contains(&row.name)));
    list.sort_by_key(|row| Reverse(row.priority));
}
