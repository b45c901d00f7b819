//! The environment at one point of one module. It is persistent, so each task keeps a snapshot.

pub mod attribute;
mod filed;
pub mod helpers;
pub mod layered;
pub mod lookups;
pub mod payload;
pub mod reader;
pub mod shared;
pub mod shelf;
pub mod table;

use std::collections::BTreeSet;
use std::sync::Arc;

use elab_kernel::{Constant, Environment, Expr, Mode, Name, Proof, frozen};
use parking_lot::Mutex;
use serde::{Deserialize, Deserializer, Serialize};

use crate::env::lookups::Searches;
use crate::env::shelf::Tables;
use crate::{
    Absence, Deferred, Facts, HelperIndex, Helpers, Layered, Lookups, Pre, Reported, Row, Rows, Table,
};

/// A checked declaration, with what the elaborator learnt about it.
#[derive(Debug, Serialize, Deserialize)]
pub struct Declared {
    #[serde(deserialize_with = "leaked")]
    pub constant: &'static Constant,
    pub is_noncomputable: bool,
    /// Set if it only has the type of a definition that failed. What fails with it is not reported again.
    #[serde(skip)]
    pub stands_in_for: Option<Reported>,
    /// For a definition of a tactic, its value as syntax: quoted arguments never reach the kernel.
    pub tactic_syntax: Option<Pre>,
    /// The type with its `(: :)` pattern hints, if it has any: those never reach the kernel either.
    pub hinted_type: Option<Expr<'static>>,
}

impl Declared {
    pub fn new(constant: &'static Constant) -> Declared {
        Declared {
            constant,
            is_noncomputable: false,
            stands_in_for: None,
            tactic_syntax: None,
            hinted_type: None,
        }
    }

    pub fn plain(constant: &'static Constant) -> &'static Declared {
        frozen::keep(Declared::new(constant))
    }
}

fn leaked<'de, D: Deserializer<'de>>(deserializer: D) -> Result<&'static Constant, D::Error> {
    Ok(frozen::keep(Constant::deserialize(deserializer)?))
}

/// A reserved name, with the cells that its jobs fill.
#[derive(Clone)]
pub struct Slot {
    pub declared: Deferred<Result<&'static Declared, Absence>>,
    /// Only a theorem has one.
    pub proof: Option<ProofCell>,
    /// A theorem is opaque in its own module until `reveal`.
    pub is_revealed: bool,
    pub role: Role,
    /// The constant that its type ends in as it is written, if that is known. Elaboration may put another there.
    pub written_head: Option<Name>,
}

/// Where a theorem's proof will be once its job has run.
pub type ProofCell = Deferred<Result<Proof, Absence>>;

/// What must be known of a declaration before its job has run, or its stored form is decoded.
#[derive(Clone, Copy, PartialEq, Eq, Debug, Serialize, Deserialize)]
pub enum Role {
    Plain,
    /// The parser asks this of the identifiers in patterns.
    Constructor,
    /// A built-in eliminator with its rule. Importing it replaces the axiom of its name.
    BuiltinRule,
}

impl Role {
    pub fn of(constant: &Constant) -> Role {
        match constant.as_recursor() {
            Some(recursor) if recursor.is_builtin => Role::BuiltinRule,
            _ if constant.as_constructor().is_some() => Role::Constructor,
            _ => Role::Plain,
        }
    }
}

impl Slot {
    pub fn ready(declared: &'static Declared, proof: Option<Proof>) -> Slot {
        Slot {
            declared: Deferred::ready(Ok(declared)),
            proof: proof.map(|proof| Deferred::ready(Ok(proof))),
            is_revealed: true,
            role: Role::of(declared.constant),
            written_head: None,
        }
    }
}

/// Tasks read it only through a [`Reader`](crate::Reader), which records what they read.
#[derive(Clone)]
pub struct Env {
    mode: Mode,
    slots: Slots,
    imported: Arc<Slots>,
    tables: Tables,
    /// Shared by all the snapshots of one module. `None` while its imports are loaded.
    reliance: Option<Arc<Mutex<Reliance>>>,
}

#[derive(Clone, Default)]
struct Slots {
    reserved: Layered<Name, &'static Slot>,
    helpers: HelperIndex,
}

impl Slots {
    #[inline]
    fn get(&self, name: Name) -> Option<&Slot> {
        self.reserved.get(&name).copied().or_else(|| Some(&self.helpers.find(Name::ANONYMOUS, name)?.1))
    }
}

/// What a module relies on in its imports, beside their interfaces as a whole.
#[derive(Default)]
struct Reliance {
    unfolded: BTreeSet<Name>,
    searches: Searches,
}

impl Env {
    pub fn new(mode: Mode) -> Env {
        let (slots, imported, tables) = Default::default();
        Env { mode, slots, imported, tables, reliance: None }
    }

    pub fn mode(&self) -> Mode {
        self.mode
    }

    pub fn slot(&self, name: Name) -> Option<&Slot> {
        let slot = self.slots.get(name);
        if slot.is_none() {
            self.note_sought(name);
        }
        slot
    }

    /// Notes that the module would notice a new constant whose name ends as this one does.
    pub fn note_sought(&self, name: Name) {
        self.rely(|reliance| reliance.searches.add(name));
    }

    /// Notes that the module would notice any new constant.
    pub fn note_listing(&self) {
        self.rely(|reliance| reliance.searches.has_listed = true);
    }

    /// What anything in this module has sought so far.
    pub fn lookups(&self) -> Lookups {
        self.rely(|reliance| reliance.searches.lookups()).unwrap_or(Lookups::All)
    }

    fn rely<T>(&self, access: impl FnOnce(&mut Reliance) -> T) -> Option<T> {
        Some(access(&mut self.reliance.as_ref()?.lock()))
    }

    /// Whether the name is taken. This waits only for a job that may declare it as a helper.
    pub fn contains(&self, name: Name) -> bool {
        self.slot(name).is_some()
    }

    /// Notes that the names reserved so far come from other modules.
    pub fn finish_imports(&mut self) {
        self.imported = Arc::new(self.slots.clone());
        self.reliance = Some(Arc::default());
    }

    pub fn is_imported(&self, name: Name) -> bool {
        self.imported.get(name).is_some()
    }

    /// Prepares for importing about this many declarations. It only affects speed.
    pub fn expect_imports(&mut self, declarations: usize) {
        self.slots.reserved.expect(declarations);
    }

    /// Waits for the declaration, or elaborates it.
    pub fn constant(&self, name: Name) -> Option<&'static Constant> {
        self.slot(name)?.declared.get().ok().map(|declared| declared.constant)
    }

    /// Waits for the proof, revealed or not, and notes that the module depends on it.
    pub fn proof(&self, name: Name) -> Option<Proof> {
        self.proof_or_absence(name)?.ok()
    }

    pub(crate) fn proof_or_absence(&self, name: Name) -> Option<Result<Proof, Absence>> {
        let proof = self.slot(name)?.proof.as_ref()?;
        if self.is_imported(name) {
            self.rely(|reliance| reliance.unfolded.insert(name));
        }
        Some(*proof.get())
    }

    /// The imported theorems whose proofs anything in this module has looked at so far, sorted.
    pub fn unfolded_imports(&self) -> Vec<Name> {
        self.rely(|reliance| reliance.unfolded.iter().copied().collect()).unwrap_or_default()
    }

    /// Every name, in no particular order.
    pub fn names(&self) -> impl Iterator<Item = Name> + '_ {
        self.note_listing();
        self.slots.reserved.keys().chain(self.slots.helpers.names(Name::ANONYMOUS))
    }

    /// Reserves `name`, or replaces its slot.
    pub fn insert(&mut self, name: Name, slot: Slot) {
        self.share(name, frozen::keep(slot));
    }

    /// As [`Env::insert`], for a slot that many environments hold.
    pub fn share(&mut self, name: Name, slot: &'static Slot) {
        self.slots.reserved.insert(name, slot);
    }

    /// Has the names of `other` in place of its own.
    pub fn take_names(&mut self, other: Env) {
        self.slots = other.slots;
    }

    pub fn add_helpers(&mut self, helpers: &Helpers) {
        self.slots.helpers.add(helpers);
    }

    /// Those that are not among the reserved names.
    pub fn helpers(&self) -> &HelperIndex {
        &self.slots.helpers
    }

    /// The rows under `key`: highest priority first, and among equals the newest.
    pub fn rows(&self, table: Table, key: Name) -> &[&'static Row] {
        self.shared_rows(table, key).map_or(&[], |rows| rows)
    }

    /// As [`Env::rows`], as the list that snapshots share.
    #[inline]
    pub fn shared_rows(&self, table: Table, key: Name) -> Option<&Rows> {
        self.tables.get(table, key)
    }

    /// The keys of a table, sorted. It scans every table, so it is for `print` and not for tasks.
    pub fn keys(&self, table: Table) -> Vec<Name> {
        let mut keys: Vec<Name> = self.tables.keys(table).collect();
        keys.sort();
        keys
    }

    /// Adds rows, each in place of an older one for the same name under the same key. This never waits.
    pub fn add_facts(&mut self, facts: impl IntoIterator<Item = Facts>) {
        self.tables.add(facts);
    }

    /// Goes back to the scoped rows of `outer`, and keeps the declarations made since.
    pub fn restore_scope(&mut self, outer: &Env) {
        self.tables.restore_scope(&outer.tables);
    }
}

/// For the kernel outside any job. What is read in this way is not recorded.
impl Environment for Env {
    fn mode(&self) -> Mode {
        self.mode
    }

    fn find(&self, name: Name) -> Option<&'static Constant> {
        self.constant(name)
    }

    fn proof(&self, name: Name) -> Option<Proof> {
        self.slot(name).filter(|slot| slot.is_revealed).and_then(|_| Env::proof(self, name))
    }

    fn has_universe(&self, name: Name) -> bool {
        !self.rows(Table::Universe, name).is_empty()
    }
}
